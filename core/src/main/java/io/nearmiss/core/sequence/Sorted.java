package io.nearmiss.core.sequence;

import java.util.function.IntPredicate;

/** Searching and thinning of values that are in order. */
public final class Sorted {
  private Sorted() {}

  /** The first of {@code [from, to)} that passes, or {@code to}. All after it must pass too. */
  public static int firstWhere(int from, int to, IntPredicate passes) {
    int low = from;
    for (int high = to; low < high; ) {
      int middle = (low + high) >>> 1;
      if (passes.test(middle)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** Keeps one of each of the first {@code size} values, and returns how many they are. */
  public static int dropRepeats(long[] values, int size) {
    int kept = Math.min(1, size);
    for (int i = 1; i < size; i++) {
      values[kept] = values[i];
      kept += values[i] != values[kept - 1] ? 1 : 0;
    }
    return kept;
  }
}
