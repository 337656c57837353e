package io.nearmiss.core.engine.locate;

/** Applies the rules of what a hit is to one probe. */
interface Finder {
  /**
   * Reports the hits that start in {@code [from, to)}, and only those; those of one start in order
   * of end. It reads whatever context that takes, so the answer does not depend on the cut.
   */
  void find(Target target, int from, int to);
}
