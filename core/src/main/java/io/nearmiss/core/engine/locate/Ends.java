package io.nearmiss.core.engine.locate;

import io.nearmiss.core.align.pattern.PatternMatcher;
import java.util.Arrays;

/**
 * The ends that a matcher found in a window. They are kept until it has finished, or else the JIT
 * compiler would build the whole alignment code into each matcher's loop.
 */
final class Ends implements PatternMatcher.Sink {
  private int[] pairs = new int[32];
  private int size;

  @Override
  public void end(int end, int distance) {
    if (2 * size == pairs.length) {
      pairs = Arrays.copyOf(pairs, 2 * pairs.length);
    }
    pairs[2 * size] = end;
    pairs[2 * size++ + 1] = distance;
  }

  void clear() {
    size = 0;
  }

  int size() {
    return size;
  }

  /** An end, counted from the window's start. */
  int position(int index) {
    return pairs[2 * index];
  }

  int distance(int index) {
    return pairs[2 * index + 1];
  }
}
