package io.nearmiss.core.input;

import io.nearmiss.core.sequence.ByteRows;
import java.util.Arrays;

/** Collects rows. Unlike {@link ByteRows.Builder}, it keeps an open row when the rest is taken. */
final class RowBuffer {
  /** A larger array is given up after use, so one chromosome does not pin its memory. */
  private static final int KEPT_BYTES = 1 << 24;

  private byte[] bytes = new byte[1024];
  private int[] offsets = new int[64];
  private int rows;
  private int length;

  void append(byte[] source, int from, int to) {
    int at = extend(to - from);
    System.arraycopy(source, from, bytes, at, to - from);
  }

  /** Lengthens the open row, and returns where in {@link #bytes} the caller writes the rest. */
  int extend(int count) {
    if (count > bytes.length - length) {
      int needed = Math.addExact(length, count);
      bytes = Arrays.copyOf(bytes, Math.clamp(2L * bytes.length, needed, ByteRows.MAX_BYTES));
    }
    length += count;
    return length - count;
  }

  void endRow() {
    if (rows + 1 == offsets.length) {
      offsets = Arrays.copyOf(offsets, 2 * offsets.length);
    }
    offsets[++rows] = length;
  }

  byte[] bytes() {
    return bytes;
  }

  int openStart() {
    return offsets[rows];
  }

  int openLength() {
    return length - offsets[rows];
  }

  int length() {
    return length;
  }

  /** Removes and returns the ended rows. */
  ByteRows take() {
    int ended = offsets[rows];
    var taken = new ByteRows(Arrays.copyOf(bytes, ended), Arrays.copyOf(offsets, rows + 1));
    length -= ended;
    rows = 0;
    if (bytes.length > KEPT_BYTES) {
      bytes = Arrays.copyOfRange(bytes, ended, ended + length);
    } else {
      System.arraycopy(bytes, ended, bytes, 0, length);
    }
    return taken;
  }
}
