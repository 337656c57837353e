package io.nearmiss.core.engine.gapped.seed;

import io.nearmiss.core.backend.Backend;

/**
 * Finds the entries that have a flank within one edit of the query's.
 *
 * <p>Up to the first mismatch the two agree. One edit explains the rest if they agree again after
 * that letter, either in step or with one of them moved on by a letter.
 */
public sealed class FlankTest permits VectorFlankTest {
  /** The entries in a cache line. */
  static final int LINE = 16;

  static final int ONES = 0x0001_0001;
  static final int LOW_BITS = 0x5555 * ONES;

  /** Adding this sets the top bit of each half that is not zero. */
  static final int NONZERO = 0x7fff * ONES;

  public final SeedTable table;

  /** In each half, the bits of a flank's letters, and of all but its last. */
  final int mask;

  final int shorterMask;

  FlankTest(SeedTable table) {
    this.table = table;
    int one = (1 << 2 * table.plan.flank()) - 1;
    mask = one * ONES;
    shorterMask = (one >>> 2) * ONES;
  }

  public static FlankTest of(SeedTable table, Backend backend) {
    return backend.usesVectors() ? VectorFlankTest.create(table) : new FlankTest(table);
  }

  /** The first of entries {@code [from, to)} that passes, or {@code to}. */
  public int next(int flanks, int from, int to) {
    int entry = from;
    while (entry < to && !passes(flanks, entry)) {
      entry++;
    }
    return entry;
  }

  /**
   * Keeps each of the {@code selected} i for which any of {@code entries[starts[i], ends[i])}
   * passes, and says how many they are. It moves their starts on to the first that does.
   */
  int select(int[] entries, int[] flanks, int[] starts, int[] ends, int count, int[] selected) {
    int size = 0;
    for (int n = 0; n < count; n++) {
      int i = selected[n];
      while (starts[i] < ends[i] && !agree(flanks[i], entries[starts[i]])) {
        starts[i]++;
      }
      selected[size] = i;
      size += starts[i] < ends[i] ? 1 : 0;
    }
    return size;
  }

  /**
   * May move the start of each {@code open} bucket past a {@link #LINE} of entries that all fail.
   * If the bucket goes on beyond them, it also sets the sign bit in {@code open}.
   */
  void skipLine(int[] entries, int[] flanks, int[] starts, int[] ends, int[] open, int count) {}

  final boolean passes(int query, int entry) {
    return agree(query, table.flanksOf(entry));
  }

  /** Both halves at once. A carry or borrow crosses between them only if the low one passes. */
  private boolean agree(int query, int target) {
    int differences = (query ^ target) & mask;
    int first = differences & ~differences + ONES;
    int fromFirst = ~(((first | first >>> 1) & LOW_BITS) - ONES) & shorterMask;
    int replaced = (differences >>> 2 & fromFirst) + NONZERO;
    int deleted = ((query ^ target >>> 2) & fromFirst) + NONZERO;
    int inserted = ((query >>> 2 ^ target) & fromFirst) + NONZERO;
    return (replaced & deleted & inserted | NONZERO) != -1;
  }
}
