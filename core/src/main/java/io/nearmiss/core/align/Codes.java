package io.nearmiss.core.align;

import java.util.Arrays;

/** Stretches of a coded sequence. Copies cost little beside the tables that they span. */
final class Codes {
  private Codes() {}

  static byte[] slice(byte[] codes, int from, int to) {
    return from == 0 && to == codes.length ? codes : Arrays.copyOfRange(codes, from, to);
  }

  static byte[] reversed(byte[] codes, int from, int to) {
    byte[] reversed = new byte[to - from];
    for (int i = 0; i < reversed.length; i++) {
      reversed[i] = codes[to - 1 - i];
    }
    return reversed;
  }
}
