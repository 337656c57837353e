package io.nearmiss.core.align.edit;

import static io.nearmiss.core.sequence.EightBytes.WORDS;

import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.sequence.Alphabet;

/** Measures runs of matching {@link Alphabet} codes along a diagonal, eight letters at a step. */
public final class MatchRuns {
  private final Alphabet alphabet;

  public MatchRuns(Alphabet alphabet) {
    this.alphabet = alphabet;
  }

  /** How many letters match from these offsets on, up to a limit. */
  public int ahead(byte[] a, int aFrom, byte[] b, int bFrom, int limit) {
    int run = 0;
    for (; run + 8 <= limit; run += 8) {
      long differing = differing(a, aFrom + run, b, bFrom + run);
      if (differing != 0) {
        return run + (Long.numberOfTrailingZeros(differing) >>> 3);
      }
    }
    while (run < limit && alphabet.matches(a[aFrom + run], b[bFrom + run])) {
      run++;
    }
    return run;
  }

  /** How many letters match just before these offsets, up to a limit. */
  public int behind(byte[] a, int aTo, byte[] b, int bTo, int limit) {
    int run = 0;
    for (; run + 8 <= limit; run += 8) {
      long differing = differing(a, aTo - run - 8, b, bTo - run - 8);
      if (differing != 0) {
        return run + (Long.numberOfLeadingZeros(differing) >>> 3);
      }
    }
    while (run < limit && alphabet.matches(a[aTo - run - 1], b[bTo - run - 1])) {
      run++;
    }
    return run;
  }

  /**
   * Appends the gapless alignment of two stretches to a CIGAR and returns its mismatches. It gives
   * up, with the CIGAR unfinished, as soon as they pass the limit.
   */
  public int gapless(byte[] a, int aFrom, byte[] b, int bFrom, int length, int limit, Cigar cigar) {
    int mismatches = 0;
    for (int at = 0; at < length && mismatches <= limit; at++) {
      int run = ahead(a, aFrom + at, b, bFrom + at, length - at);
      cigar.add(Cigar.MATCH, run);
      at += run;
      if (at < length) {
        cigar.add(Cigar.MISMATCH, 1);
        mismatches++;
      }
    }
    return mismatches;
  }

  /** A word whose byte i is non-zero where letters i mismatch. */
  private long differing(byte[] a, int aAt, byte[] b, int bAt) {
    long x = (long) WORDS.get(a, aAt);
    long y = (long) WORDS.get(b, bAt);
    return alphabet == Alphabet.DNA
        ? ~((x & y) + 0x7f7f7f7f7f7f7f7fL) & 0x8080808080808080L
        : x ^ y;
  }
}
