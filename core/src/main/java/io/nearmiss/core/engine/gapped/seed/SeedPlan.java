package io.nearmiss.core.engine.gapped.seed;

import io.nearmiss.core.search.SearchSpec;

/**
 * Which k-mers of a query are looked up, so that every anchor holds a seed.
 *
 * <p>The k-mers start every {@code stride} letters and do not overlap, and any window holds k / 2 +
 * 1 disjoint pairs of neighbours. So with k edits some pair has at most one. One k-mer of that pair
 * is exact, and the next {@code stride} letters towards the other are within one edit: that is a
 * seed. The reference is indexed at every position, so gaps cannot put the two sides out of step.
 * The plan depends on the window and k alone, which keeps a target's hits independent of the
 * others.
 *
 * @param flank how many of those letters the table holds on each side
 */
public record SeedPlan(int window, int k, int length, int stride, int flank) {
  public static final int MAX_FLANK = 8;

  /** A k-mer and both flanks must fit one unaligned long. */
  private static final int MAX_LENGTH = 12;

  public static SeedPlan of(SearchSpec spec) {
    int window = spec.window();
    int k = spec.maxErrors(0);
    int samples = k == 0 ? 1 : k / 2 * 2 + 2;
    int length = Math.min(MAX_LENGTH, (window + 1) / (samples + 1));
    int stride = (window + 1 - length) / samples;
    return new SeedPlan(window, k, length, stride, k == 0 ? 0 : Math.min(MAX_FLANK, stride));
  }

  /** How many k-mers of a record are looked up on each strand. */
  public int samplesOf(int letters) {
    return letters < window ? 0 : (letters - length) / stride + 1;
  }

  /** The letters of a window outside its seed. */
  public int rest() {
    return window - length;
  }

  /** The letters of a k-mer with a whole flank on each side. */
  int context() {
    return length + 2 * MAX_FLANK;
  }
}
