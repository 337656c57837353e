package io.nearmiss.core.engine.map.seed;

import io.nearmiss.core.index.NeighbourhoodIndex;

/**
 * The tests of {@link SeedHits} in scalar code. Words hold two bits a letter, the first highest.
 */
final class NeighbourhoodTests {
  /** The low bit of every letter. */
  static final long LETTER_FLAGS = 0x5555555555555555L;

  /** The lowest bit of each of the four 16-bit slices of a long. */
  static final long SLICE_ONES = 0x0001000100010001L;

  private NeighbourhoodTests() {}

  /** The flags of the letters that a test compares. */
  static long flags(int test) {
    return NeighbourhoodIndex.prefixMask(SeedHits.length(test)) & LETTER_FLAGS;
  }

  static long differing(long a, long b, long flags) {
    long bits = a ^ b;
    return (bits | bits >>> 1) & flags;
  }

  /**
   * Whether the pattern is within one edit of a prefix of the word. The edit can be put at the
   * first mismatch, so it is enough that every later letter agrees on one of three diagonals.
   */
  static boolean withinOneEdit(long word, long pattern, long flags) {
    long straight = differing(word, pattern, flags);
    long inserted = differing(word >>> 2, pattern, flags);
    long deleted = differing(word << 2, pattern, flags);
    // The bits from each diagonal's last mismatch down; the first mismatch must lie among them.
    long clean =
        (straight ^ (straight - 1)) | (inserted ^ (inserted - 1)) | (~deleted & (deleted - 1));
    return straight <= (clean & Long.MAX_VALUE);
  }

  /** One bit of each letter that a test compares, the first letter in bit 0. */
  static int patternPlane(long pattern, int test, int bit) {
    long letters = Long.reverse(pattern << 2 * SeedHits.skip(test) << bit);
    return (int) Long.compress(letters, LETTER_FLAGS) & 0xffff;
  }

  /**
   * Wu and Manber's row-wise automaton, anchored at the first letter, on up to four words at once
   * (Tran's mflBPR). Bit i of a slice of row d says that i + 1 pattern letters match the letters
   * read within d edits. Tran's table of block masks is replaced by two comparisons of bit planes.
   *
   * @param early each slice's first eight letters, in the layout of a word
   * @param late each slice's next eight
   * @param high the pattern's high {@link #patternPlane}
   * @return bit 0 of each slice whose word has a prefix within the budget of the pattern
   */
  static long automaton(long early, long late, int high, int low, int letters, int budget) {
    long ones = SLICE_ONES;
    long patternHigh = high * ones;
    long patternLow = low * ones;
    long row0 = 0;
    long row1 = ones;
    long row2 = 3 * ones;
    long row3 = 7 * ones;
    long accepted = 0;
    for (int read = 0; read < letters + budget; read++) {
      long striped = (read < 8 ? early : late) >>> 14 - 2 * (read & 7);
      long match =
          ~((striped >>> 1 & ones) * 0xffff ^ patternHigh | (striped & ones) * 0xffff ^ patternLow);
      long moved0 = advance(row0, read <= 0);
      long moved1 = advance(row1, read <= 1);
      long next0 = moved0 & match;
      long next1 = moved1 & match | row0 | moved0 | advance(next0, false);
      long last = next1;
      if (budget > 1) {
        long moved2 = advance(row2, read <= 2);
        long next2 = moved2 & match | row1 | moved1 | advance(next1, false);
        row3 = advance(row3, read <= 3) & match | row2 | moved2 | advance(next2, false);
        row2 = next2;
        last = budget == 2 ? row2 : row3;
      }
      row0 = next0;
      row1 = next1;
      accepted |= last;
    }
    return accepted >>> letters - 1 & ones;
  }

  /** Shifts each slice alone, feeding in a 1 while the row can still pay for the letters read. */
  private static long advance(long row, boolean feed) {
    return row << 1 & ~SLICE_ONES | (feed ? SLICE_ONES : 0);
  }
}
