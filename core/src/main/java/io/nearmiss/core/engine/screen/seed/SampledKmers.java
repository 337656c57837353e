package io.nearmiss.core.engine.screen.seed;

/** A block of sampled tuples. Tables take them by the block, so that cache misses overlap. */
public final class SampledKmers {
  /** The most offsets in a block. Each gives two samples at most. */
  static final int BLOCK = 4096;

  /** Whether these are looked up in a table rather than stored in one. */
  final boolean areProbes;

  final int[] buckets = new int[2 * BLOCK];
  final long[] flanks = new long[2 * BLOCK];

  /** The offset in the stretch, shifted left by one; bit 0 says that the tuple was turned round. */
  final int[] places = new int[2 * BLOCK];

  int size;

  SampledKmers(boolean areProbes) {
    this.areProbes = areProbes;
  }

  void add(int bucket, long flank, int place) {
    buckets[size] = bucket;
    flanks[size] = flank;
    places[size++] = place;
  }
}
