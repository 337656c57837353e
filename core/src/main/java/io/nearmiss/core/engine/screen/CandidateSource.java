package io.nearmiss.core.engine.screen;

import io.nearmiss.core.engine.screen.verify.CellRange;

/** One way to find a tile's candidates. One thread at a time. */
@FunctionalInterface
interface CandidateSource {
  /** Gives the collector every candidate of the rows that it still wants. */
  void collect(CellRange tile, Collector collector);
}
