package io.nearmiss.core.engine.screen.seed;

/**
 * The first test of a shared tuple, on the 8 letters before it (bits 0 to 7) and the 8 after (bits
 * 8 to 15): it passes with at most {@code budget} mismatches under one of three masks. Of the whole
 * sampled tuples in a window within k mismatches, at least one passes.
 */
record QuickTest(int left, int middle, int right, int budget) {
  static final int LETTERS = 8;

  static QuickTest of(int window, int k, int tupleLetters, int stride) {
    if (k >= 3 && stride >= tupleLetters) {
      return ofDisjointTuples(k, Math.min(LETTERS, stride));
    }
    int rest = window - tupleLetters;
    return new QuickTest(shared(rest, 2), shared(rest, 1), shared(rest, 0), k);
  }

  /**
   * The window holds k + 1 disjoint tuples. For odd k they form pairs, one of which has at most one
   * mismatch: a whole tuple beside a nearly whole one. For even k one tuple is left over, and if no
   * pair serves, it is whole and its neighbour has two mismatches.
   */
  private static QuickTest ofDisjointTuples(int k, int letters) {
    return new QuickTest(mask(letters, 0), mask(letters, letters), mask(0, letters), 2 - k % 2);
  }

  /**
   * The windows around a tuple fall into thirds by how many of their {@code rest} other letters lie
   * left of it. Gives the letters that all windows of one third hold.
   */
  private static int shared(int rest, int third) {
    int least = third * (rest + 1) / 3;
    int most = Math.max(least, (third + 1) * (rest + 1) / 3 - 1);
    return mask(Math.min(LETTERS, least), Math.min(LETTERS, rest - most));
  }

  private static int mask(int before, int after) {
    return ((1 << (before + after)) - 1) << (LETTERS - before);
  }

  /** Whether it passes just if one side of the tuple does on its own. */
  boolean isBySide() {
    return left >>> LETTERS == 0 && right % (1 << LETTERS) == 0 && (middle & left) == left;
  }

  /** Takes a bit for each mismatch; bits past the 16th do not count. */
  boolean passes(int mismatches) {
    return Integer.bitCount(mismatches & left) <= budget
        || Integer.bitCount(mismatches & right) <= budget
        || Integer.bitCount(mismatches & middle) <= budget;
  }
}
