package io.nearmiss.core.align.sweep;

import io.nearmiss.core.align.scoring.Score;
import io.nearmiss.core.align.scoring.ScoreTable;

/** A cell at a time, in longs. */
record ScalarTileKernel(ScoreTable table) implements TileKernel {
  @Override
  public Score compute(Tile tile, Score best) {
    Score found = best;
    long diagonal = tile.corner();
    for (int row = 0; row < tile.rows().length; row++) {
      long left = tile.side().scores()[row];
      long peak = computeRow(tile, row, diagonal);
      diagonal = left;
      if (tile.local() && peak > 0 && peak >= found.value()) {
        int end = tile.from() + 1;
        // A deletion from a better cell left of the tile may have raised the peak's own cell.
        while (tile.top().scores()[end] < peak) {
          end++;
        }
        found = found.or(new Score(peak, row + 1, end));
      }
    }
    return found;
  }

  private long computeRow(Tile tile, int row, long corner) {
    int[] pairs = table.against(tile.rows()[row]);
    long[] scores = tile.top().scores();
    long[] gaps = tile.top().gaps();
    long floor = tile.local() ? 0 : Edge.NONE;
    long diagonal = corner;
    long across = tile.side().gaps()[row];
    long peak = Edge.NONE;
    for (int j = tile.from() + 1; j <= tile.to(); j++) {
      long insertion = gaps[j] - table.insertion.extend();
      long deletion = across - table.deletion.extend();
      long paired = diagonal + pairs[tile.columns()[j - 1] & 0xff];
      long notDeleted = Math.max(Math.max(paired, insertion), floor);
      diagonal = scores[j];
      scores[j] = Math.max(notDeleted, deletion);
      gaps[j] = Math.max(scores[j] - table.insertion.surcharge(), insertion);
      across = Math.max(notDeleted - table.deletion.surcharge(), deletion);
      peak = Math.max(peak, notDeleted);
    }
    tile.side().scores()[row] = scores[tile.to()];
    tile.side().gaps()[row] = across;
    return peak;
  }
}
