package io.nearmiss.core.engine.locate.filter;

/**
 * Advances one probe by {@link Hints#GROUP} steps in all the stripes of a block, one stripe a bit.
 * Each call writes {@link Stripes#WORDS} flags, set for the stripes that matched at any of them.
 *
 * <p>Edits are Myers' recurrence taken a cell at a time. A cell knows whether it is one above or
 * below the cell over it ({@code pv}, {@code mv}) and the cell left of it ({@code ph}, {@code mh}),
 * and whether it {@code rose} from the cell diagonally before it. That is five operations on three
 * inputs, whatever k is. The bottom row's gains and losses drive a counter.
 *
 * <p>Mismatches are summed by carry-save adders in a four-bit counter that starts at {@code 15 - k}
 * and fails the stripe when it overflows.
 *
 * <p>The calls are short so that the JIT compiler gets to them early.
 */
interface LaneKernel {
  int MAX_MISMATCHES = 15;

  /**
   * Counts edits.
   *
   * @param at the first step's index in the planes
   * @param state words for each row's pv, then its mv, then for each bit of the counter
   */
  void edits(
      long[] planes, int at, int stride, int[] rows, long[] state, int bits, long[] flags, int to);

  /** Counts mismatches. */
  void mismatches(
      long[] planes, int at, int stride, int[] rows, int[] strict, int k, long[] flags, int to);
}
