package io.nearmiss.core.engine.gapped.seed;

/**
 * Looks many k-mers up in a table of flanks. Each step is a loop of its own, in which many cache
 * misses overlap. One thread at a time.
 */
final class BucketSearch {

  // What the caller fills in.
  final int[] keys;
  final int[] flanks;

  /** The numbers of the k-mers that have an entry which passes. */
  final int[] passing;

  // For each such k-mer, the first of those entries and the end of its bucket.
  final int[] starts;
  final int[] ends;

  private final FlankTest test;
  private final int[] bounds;
  private final int[] entries;

  /** Never read. Java has no prefetch, and a load whose value goes nowhere would be dropped. */
  @SuppressWarnings("unused")
  private int touched;

  /** Bucket b holds {@code entries[bounds[b], bounds[b + 1])}. */
  BucketSearch(FlankTest test, int[] bounds, int[] entries, int most) {
    this.test = test;
    this.bounds = bounds;
    this.entries = entries;
    keys = new int[most];
    flanks = new int[most];
    passing = new int[most];
    starts = new int[most];
    ends = new int[most];
  }

  /** Looks up so many k-mers, and says how many are {@link #passing}. */
  int search(int count) {
    for (int i = 0; i < count; i++) {
      starts[i] = bounds[keys[i]];
      ends[i] = bounds[keys[i] + 1];
      passing[i] = i;
    }
    // A line of each bucket at a time, so that no branch depends on a bucket's size.
    for (int open = count; open > 0; open = compact(open)) {
      fetch(open);
      test.skipLine(entries, flanks, starts, ends, passing, open);
    }
    for (int i = 0; i < count; i++) {
      passing[i] = i | starts[i] - ends[i] & Integer.MIN_VALUE;
    }
    return test.select(entries, flanks, starts, ends, compact(count), passing);
  }

  /** Keeps those of so many that have the sign bit, without a branch. */
  private int compact(int count) {
    int size = 0;
    for (int n = 0; n < count; n++) {
      int i = passing[n];
      passing[size] = i & Integer.MAX_VALUE;
      size += i >>> 31;
    }
    return size;
  }

  private void fetch(int count) {
    int sum = 0;
    for (int n = 0; n < count; n++) {
      int start = starts[passing[n]];
      sum += entries[start] + entries[start + FlankTest.LINE - 1];
    }
    touched = sum;
  }
}
