package io.nearmiss.core.engine.gapped.seed;

/**
 * Looks many k-mers up in a table of flanks. Each step is a loop of its own, in which many cache
 * misses overlap. One thread at a time.
 */
final class BucketSearch {
  /** The entries in a cache line. */
  private static final int LINE = 16;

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
    fetch(count);
    return test.select(entries, flanks, starts, ends, count, passing);
  }

  private void fetch(int count) {
    for (int i = 0; i < count; i++) {
      starts[i] = bounds[keys[i]];
      ends[i] = bounds[keys[i] + 1];
    }
    int touched = 0;
    for (int i = 0; i < count; i++) {
      int start = starts[i];
      int longer = start + LINE - ends[i] >> 31 & LINE;
      touched += entries[start] + entries[start + LINE - 1] + entries[start + longer + LINE - 1];
    }
    // Only so that the loads are not optimised away.
    passing[0] = touched;
  }
}
