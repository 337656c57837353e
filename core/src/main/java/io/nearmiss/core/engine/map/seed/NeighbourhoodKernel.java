package io.nearmiss.core.engine.map.seed;

/** Applies the probes' tests to the stored neighbourhoods. One thread at a time. */
public interface NeighbourhoodKernel extends AutoCloseable {
  /** A kernel may write this many values after its last survivor. */
  int OVERRUN = 4;

  /**
   * Writes {@code probe << 32 | offset} for each entry of probes {@code [from, to)} that passes, in
   * any order, and returns their number. The array has room for every entry, and for the overrun.
   */
  int sift(SeedHits probes, int from, int to, long[] survivors);

  @Override
  default void close() {}
}
