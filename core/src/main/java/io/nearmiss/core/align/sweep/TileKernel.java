package io.nearmiss.core.align.sweep;

import io.nearmiss.core.align.scoring.Score;

/** Gotoh's recurrence over one tile. One thread at a time. */
interface TileKernel {
  /** Returns the better of {@code best} and, if the tile is local, of its cells. */
  Score compute(Tile tile, Score best);
}
