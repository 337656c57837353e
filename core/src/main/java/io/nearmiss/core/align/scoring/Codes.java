package io.nearmiss.core.align.scoring;

import java.util.Arrays;

/** Stretches of a coded sequence. Copies cost little beside the tables that they span. */
public final class Codes {
  private Codes() {}

  public static byte[] slice(byte[] codes, int from, int to) {
    return from == 0 && to == codes.length ? codes : Arrays.copyOfRange(codes, from, to);
  }

  public static byte[] reversed(byte[] codes, int from, int to) {
    byte[] reversed = new byte[to - from];
    for (int i = 0; i < reversed.length; i++) {
      reversed[i] = codes[to - 1 - i];
    }
    return reversed;
  }
}
