package io.nearmiss.gateway.store;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Writes numbers as unsigned LEB128 and byte strings behind their length. */
public final class Packer {
  private byte[] bytes = new byte[256];
  private int size;

  public Packer number(long value) {
    reserve(10);
    long left = value;
    for (; left >>> 7 != 0; left >>>= 7) {
      bytes[size++] = (byte) (left | 0x80);
    }
    bytes[size++] = (byte) left;
    return this;
  }

  public Packer bytes(byte[] source, int from, int to) {
    number(to - from);
    reserve(to - from);
    System.arraycopy(source, from, bytes, size, to - from);
    size += to - from;
    return this;
  }

  public Packer text(String text) {
    byte[] encoded = text.getBytes(StandardCharsets.UTF_8);
    return bytes(encoded, 0, encoded.length);
  }

  public byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }

  private void reserve(int more) {
    if (size + more > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, size + more));
    }
  }
}
