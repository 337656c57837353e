package io.nearmiss.core.sequence;

import static io.nearmiss.core.sequence.EightBytes.ONES;
import static io.nearmiss.core.sequence.EightBytes.WORDS;

/**
 * Works on eight letters in a long, the first lowest, as if each were A, C, G or T. Bits 1 and 2
 * tell those apart: A is 0x41, C 0x43, G 0x47 and T 0x54.
 */
public final class PlainBases {
  private PlainBases() {}

  public static long upperCased(byte[] letters, int from) {
    return (long) WORDS.get(letters, from) & ~(0x20 * ONES);
  }

  /** Zero only if every letter is one of the four. */
  public static long others(long word) {
    long t = word >>> 2 & ~(word >>> 1) & ONES;
    return word ^ ((word & 0x06 * ONES) | 0x41 * ONES) ^ t * 0x11;
  }

  public static long complement(long word) {
    return word ^ 0x15 * ONES ^ (word >>> 1 & ONES) * 0x11;
  }

  /** Bit 0 of each byte, side by side. */
  public static long pack(long bytes) {
    return (bytes & ONES) * 0x0102040810204080L >>> 56;
  }

  /** 1 in the bytes of G and T. */
  static long high(long word) {
    return word >>> 2 & ONES;
  }

  /** 1 in the bytes of C and T. */
  static long low(long word) {
    return (word >>> 1 ^ word >>> 2) & ONES;
  }
}
