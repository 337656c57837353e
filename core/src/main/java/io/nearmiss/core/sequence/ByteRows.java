package io.nearmiss.core.sequence;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Byte strings laid end to end: row i is {@code bytes[offsets[i], offsets[i + 1])}. */
public record ByteRows(byte[] bytes, int[] offsets) {
  /** The most bytes that fit in one array. */
  public static final int MAX_BYTES = Integer.MAX_VALUE - 16;

  /** So many rows without bytes. */
  public static ByteRows empty(int rows) {
    return new ByteRows(new byte[0], new int[rows + 1]);
  }

  public int size() {
    return offsets.length - 1;
  }

  public int start(int row) {
    return offsets[row];
  }

  public int end(int row) {
    return offsets[row + 1];
  }

  public int length(int row) {
    return offsets[row + 1] - offsets[row];
  }

  public int totalLength() {
    return offsets[size()];
  }

  /** The row that holds the byte at this offset. */
  public int rowAt(int offset) {
    int low = 0;
    for (int high = size() - 1; low < high; ) {
      int middle = (low + high) >>> 1;
      if (end(middle) > offset) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  public String text(int row) {
    return new String(bytes, start(row), length(row), StandardCharsets.UTF_8);
  }

  /** A copy of rows {@code [from, to)}. */
  public ByteRows slice(int from, int to) {
    int[] moved = new int[to - from + 1];
    Arrays.setAll(moved, i -> offsets[from + i] - offsets[from]);
    return new ByteRows(Arrays.copyOfRange(bytes, offsets[from], offsets[to]), moved);
  }

  /** A copy of some rows, in the order given. */
  public ByteRows select(int[] rows) {
    int[] moved = new int[rows.length + 1];
    for (int i = 0; i < rows.length; i++) {
      moved[i + 1] = moved[i] + length(rows[i]);
    }
    byte[] copied = new byte[moved[rows.length]];
    for (int i = 0; i < rows.length && copied.length > 0; i++) {
      System.arraycopy(bytes, start(rows[i]), copied, moved[i], length(rows[i]));
    }
    return new ByteRows(copied, moved);
  }

  /** Collects rows; each is appended in any number of parts and then ended. */
  public static final class Builder {
    /** The array doubles up to this size, and a larger one is given up after use. */
    private static final int KEPT_BYTES = 1 << 23;

    private static final int PIECE_BYTES = 1 << 18;

    private byte[] bytes = new byte[256];
    private int[] offsets = new int[64];
    private int rows;
    private int length;

    /**
     * What follows the full array. Joined once, a chromosome takes less memory than by doubling.
     */
    private final List<byte[]> pieces = new ArrayList<>();

    public Builder append(byte[] source, int from, int to) {
      if (to - from > bytes.length - length && to - from > KEPT_BYTES - length) {
        appendInPieces(source, from, to);
      } else {
        int at = extend(to - from);
        System.arraycopy(source, from, bytes, at, to - from);
      }
      return this;
    }

    public Builder append(String text) {
      byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
      return append(encoded, 0, encoded.length);
    }

    /** Lengthens the open row, and returns where in {@link #bytes} the caller writes the rest. */
    public int extend(int count) {
      if (count > bytes.length - length) {
        join();
        int needed = Math.addExact(length, count);
        bytes = Arrays.copyOf(bytes, Math.clamp(2L * bytes.length, needed, MAX_BYTES));
      }
      length += count;
      return length - count;
    }

    public void endRow() {
      if (rows + 1 == offsets.length) {
        offsets = Arrays.copyOf(offsets, 2 * offsets.length);
      }
      offsets[++rows] = length;
    }

    public byte[] bytes() {
      join();
      return bytes;
    }

    public int openStart() {
      return offsets[rows];
    }

    public int openLength() {
      return length - offsets[rows];
    }

    public int size() {
      return rows;
    }

    /** Bytes held, those of the open row included. */
    public int totalLength() {
      return length;
    }

    /** Removes and returns the ended rows. The open one stays. */
    public ByteRows take() {
      join();
      byte[] all = bytes;
      int ended = offsets[rows];
      boolean handedOver = ended == all.length;
      var taken =
          new ByteRows(
              handedOver ? all : Arrays.copyOf(all, ended), Arrays.copyOf(offsets, rows + 1));
      length -= ended;
      rows = 0;
      if (handedOver || all.length > KEPT_BYTES) {
        bytes = new byte[length];
      }
      System.arraycopy(all, ended, bytes, 0, length);
      return taken;
    }

    private void appendInPieces(byte[] source, int from, int to) {
      if (to - from > MAX_BYTES - length) {
        throw new BadInputException("a record is longer than " + MAX_BYTES + " bytes");
      }
      for (int at = from; at < to; ) {
        int beyond = length - bytes.length;
        if (beyond >= 0 && beyond % PIECE_BYTES == 0) {
          pieces.add(new byte[PIECE_BYTES]);
        }
        byte[] last = beyond < 0 ? bytes : pieces.getLast();
        int used = beyond < 0 ? length : beyond % PIECE_BYTES;
        int count = Math.min(to - at, last.length - used);
        System.arraycopy(source, at, last, used, count);
        at += count;
        length += count;
      }
    }

    private void join() {
      if (pieces.isEmpty()) {
        return;
      }
      int at = bytes.length;
      bytes = Arrays.copyOf(bytes, length);
      for (byte[] piece : pieces) {
        int count = Math.min(PIECE_BYTES, length - at);
        System.arraycopy(piece, 0, bytes, at, count);
        at += count;
      }
      pieces.clear();
    }
  }
}
