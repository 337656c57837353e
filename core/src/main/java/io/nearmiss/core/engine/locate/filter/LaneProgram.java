package io.nearmiss.core.engine.locate.filter;

/**
 * One probe as a lane kernel reads it: offsets into a step of {@link Stripes#planes}.
 *
 * @param shift how far the text has been read, past the probe's start, when a group is flagged
 * @param rows the excerpt's letters. To count mismatches, each also skips to its own step, and they
 *     are padded to a multiple of four with a symbol that never mismatches
 * @param strict letters that must match, skipping likewise; only when counting mismatches
 */
record LaneProgram(int probe, int shift, int[] rows, int[] strict) {
  /**
   * The bits of the signed counter that holds the excerpt's edit distance less {@code errors + 1},
   * so that its sign says whether the excerpt matches.
   */
  int counterBits(int errors) {
    return 33 - Integer.numberOfLeadingZeros(Math.max(errors, rows.length - errors - 1));
  }
}
