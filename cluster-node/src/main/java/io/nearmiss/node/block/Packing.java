package io.nearmiss.node.block;

import io.nearmiss.core.block.Cells;
import io.nearmiss.core.block.Recurrence;
import java.util.Arrays;

/**
 * The bytes in which cells and findings travel and are kept. Numbers are zigzag LEB128, and a cell
 * is written as its difference from the one before, which mostly takes a byte a number.
 */
final class Packing {
  private Packing() {}

  /** Appends to a growing array. */
  static final class Writer implements Recurrence.Findings {
    private byte[] bytes = new byte[256];
    private int size;

    Writer number(long value) {
      reserve(10);
      long left = value << 1 ^ value >> 63;
      for (; left >>> 7 != 0; left >>>= 7) {
        bytes[size++] = (byte) (left | 0x80);
      }
      bytes[size++] = (byte) left;
      return this;
    }

    Writer bytes(byte[] more) {
      number(more.length).reserve(more.length);
      System.arraycopy(more, 0, bytes, size, more.length);
      size += more.length;
      return this;
    }

    Writer cells(Cells cells) {
      number(cells.length());
      differences(cells.values());
      differences(cells.extras());
      return this;
    }

    @Override
    public void found(long row, int column, long value) {
      number(row).number(column).number(value);
    }

    byte[] toBytes() {
      return Arrays.copyOf(bytes, size);
    }

    private void differences(long[] values) {
      long before = 0;
      for (long value : values) {
        number(value - before);
        before = value;
      }
    }

    private void reserve(int more) {
      int needed = Math.addExact(size, more);
      if (needed > bytes.length) {
        bytes = Arrays.copyOf(bytes, Math.max(needed, bytes.length + bytes.length / 2));
      }
    }
  }

  /** Reads in the order of writing. */
  static final class Reader {
    private final byte[] bytes;
    private int at;

    Reader(byte[] bytes) {
      this.bytes = bytes;
    }

    long number() {
      long value = 0;
      for (int shift = 0; ; shift += 7) {
        byte next = bytes[at++];
        value |= (next & 0x7fL) << shift;
        if (next >= 0) {
          return value >>> 1 ^ -(value & 1);
        }
      }
    }

    byte[] bytes() {
      int length = (int) number();
      at += length;
      return Arrays.copyOfRange(bytes, at - length, at);
    }

    Cells cells() {
      var cells = Cells.zeros((int) number());
      sums(cells.values());
      sums(cells.extras());
      return cells;
    }

    /** Takes all that is left as findings. */
    void findings(Recurrence.Findings findings) {
      while (at < bytes.length) {
        findings.found(number(), (int) number(), number());
      }
    }

    private void sums(long[] values) {
      long sum = 0;
      for (int i = 0; i < values.length; i++) {
        sum += number();
        values[i] = sum;
      }
    }
  }
}
