package io.nearmiss.core.window;

/** One way to find a tile's candidates. One thread at a time. */
@FunctionalInterface
interface CandidateSource {
  /** Gives the collector every candidate of the rows that it still wants. */
  void collect(Tile tile, Collector collector);
}
