package io.nearmiss.core.align.sweep;

import io.nearmiss.core.align.scoring.Score;
import io.nearmiss.core.align.scoring.ScoreTable;
import io.nearmiss.core.backend.Species;
import java.util.Arrays;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * Rows in a striped layout of ints: each lane owns a run of consecutive columns, and vector s holds
 * the s-th column of every run.
 *
 * <p>A row is first computed without the deletions that cross from one lane into the next. A prefix
 * maximum over the lanes then gives the deletion that enters each, and the next row applies it as
 * it loads. So a row takes one pass whatever the scores are.
 *
 * <p>The tile's scores must stay within {@link TileGrid#INT_LIMIT}. Its right boundary is valid
 * only if its width is a multiple of {@link TileGrid#WIDTH_UNIT}.
 */
final class VectorTileKernel implements TileKernel {
  private static final VectorSpecies<Integer> INTS = Species.INTS;
  private static final int LANES = INTS.length();
  private static final int LOWEST = -2 * TileGrid.INT_LIMIT;
  private static final VectorMask<Integer> FIRST_LANE = VectorMask.fromLong(INTS, 1);
  private static final VectorShuffle<Integer> BY_1 = shiftBy(1);
  private static final VectorShuffle<Integer> BY_2 = shiftBy(2);
  private static final VectorShuffle<Integer> BY_4 = shiftBy(4);
  private static final VectorShuffle<Integer> BY_8 = shiftBy(8);

  private final ScoreTable table;
  private final int[] scores = new int[TileGrid.TILE_WIDTH];
  private final int[] insertions = new int[TileGrid.TILE_WIDTH];
  private final int[] bestRow = new int[TileGrid.TILE_WIDTH];
  private final int[] stripedCodes = new int[TileGrid.TILE_WIDTH];

  /** By query code, its scores against the tile's columns; made when first needed. */
  private final int[][] profiles = new int[ScoreTable.CODES][0];

  private final boolean[] profiled = new boolean[ScoreTable.CODES];

  /** By lane: the deletions that enter and leave it, its last score and its highest. */
  private final int[] entering = new int[LANES];

  private final int[] leaving = new int[LANES];
  private final int[] lastScores = new int[LANES];
  private final int[] peaks = new int[LANES];

  /** What a deletion pays to cross the lanes of each step of the prefix maximum. */
  private final int[] tolls = new int[4 * LANES];

  private int run;
  private int floor;

  VectorTileKernel(ScoreTable table) {
    this.table = table;
  }

  @Override
  public Score compute(Tile tile, Score best) {
    load(tile);
    long[] sideScores = tile.side().scores();
    long[] sideGaps = tile.side().gaps();
    int extend = table.deletion.extend();
    int wanted = tile.local() ? Math.clamp(best.value(), 1, Integer.MAX_VALUE) : Integer.MAX_VALUE;
    int foundRow = -1;
    int corner = (int) tile.corner();
    for (int row = 0; row < tile.rows().length; row++) {
      if (computeRow(profile(tile.rows()[row]), corner, wanted)) {
        wanted = highestPeak() + 1;
        foundRow = row;
        System.arraycopy(scores, 0, bestRow, 0, run * LANES);
      }
      carryDeletions((int) sideGaps[row] - extend);
      corner = (int) sideScores[row];
      sideScores[row] = lastScores[LANES - 1];
      long across = entering[LANES - 1] - (long) run * extend;
      sideGaps[row] = Math.max(leaving[LANES - 1], across) + extend;
    }
    store(tile);
    if (foundRow < 0) {
      return best;
    }
    int column = 0;
    while (bestRow[column % run * LANES + column / run] != wanted - 1) {
      column++;
    }
    return best.or(new Score(wanted - 1, foundRow + 1, tile.from() + column + 1));
  }

  /** Returns whether a score of the row reaches {@code wanted}. */
  private boolean computeRow(int[] profile, int corner, int wanted) {
    IntVector insertSurcharge = IntVector.broadcast(INTS, table.insertion.surcharge());
    IntVector insertExtend = IntVector.broadcast(INTS, table.insertion.extend());
    IntVector deleteSurcharge = IntVector.broadcast(INTS, table.deletion.surcharge());
    IntVector deleteExtend = IntVector.broadcast(INTS, table.deletion.extend());
    IntVector least = IntVector.broadcast(INTS, floor);
    IntVector owed = IntVector.fromArray(INTS, entering, 0);
    IntVector diagonal =
        IntVector.fromArray(INTS, lastScores, 0).rearrange(BY_1).blend(corner, FIRST_LANE);
    IntVector deletion = IntVector.broadcast(INTS, LOWEST);
    IntVector peak = deletion;
    for (int at = 0, end = run * LANES; at < end; at += LANES) {
      IntVector above = IntVector.fromArray(INTS, scores, at).max(owed);
      IntVector insertion =
          IntVector.fromArray(INTS, insertions, at)
              .max(above.sub(insertSurcharge))
              .sub(insertExtend);
      IntVector notDeleted =
          diagonal.add(IntVector.fromArray(INTS, profile, at)).max(insertion).max(least);
      insertion.intoArray(insertions, at);
      notDeleted.max(deletion).intoArray(scores, at);
      deletion = deletion.max(notDeleted.sub(deleteSurcharge)).sub(deleteExtend);
      peak = peak.max(notDeleted);
      owed = owed.sub(deleteExtend);
      diagonal = above;
    }
    deletion.intoArray(leaving, 0);
    peak.intoArray(peaks, 0);
    return peak.compare(VectorOperators.GE, wanted).anyTrue();
  }

  private int highestPeak() {
    return IntVector.fromArray(INTS, peaks, 0).reduceLanes(VectorOperators.MAX);
  }

  private void carryDeletions(int fromLeft) {
    IntVector in =
        IntVector.fromArray(INTS, leaving, 0).rearrange(BY_1).blend(fromLeft, FIRST_LANE);
    in = in.max(in.rearrange(BY_1).sub(IntVector.fromArray(INTS, tolls, 0)));
    in = in.max(in.rearrange(BY_2).sub(IntVector.fromArray(INTS, tolls, LANES)));
    in = in.max(in.rearrange(BY_4).sub(IntVector.fromArray(INTS, tolls, 2 * LANES)));
    in = in.max(in.rearrange(BY_8).sub(IntVector.fromArray(INTS, tolls, 3 * LANES)));
    in.intoArray(entering, 0);
    IntVector.fromArray(INTS, scores, (run - 1) * LANES)
        .max(in.sub((run - 1) * table.deletion.extend()))
        .intoArray(lastScores, 0);
  }

  /** Columns past the end of the tile pair with nothing, so they never hold the best score. */
  private void load(Tile tile) {
    run = Math.ceilDiv(tile.width(), LANES);
    floor = tile.local() ? 0 : LOWEST;
    for (int lane = 0, column = tile.from(); lane < LANES; lane++) {
      for (int at = lane; at < run * LANES; at += LANES, column++) {
        boolean inside = column < tile.to();
        scores[at] = inside ? (int) tile.top().scores()[column + 1] : -TileGrid.INT_LIMIT;
        insertions[at] = inside ? (int) tile.top().gaps()[column + 1] : -TileGrid.INT_LIMIT;
        stripedCodes[at] = inside ? tile.columns()[column] & 0xff : -1;
      }
      for (int step = 0; step < 4; step++) {
        tolls[step * LANES + lane] = Math.min(lane, 1 << step) * run * table.deletion.extend();
      }
    }
    System.arraycopy(scores, (run - 1) * LANES, lastScores, 0, LANES);
    Arrays.fill(entering, LOWEST);
    Arrays.fill(profiled, false);
  }

  private void store(Tile tile) {
    for (int lane = 0, column = tile.from(); lane < LANES; lane++) {
      for (int s = 0; s < run && column < tile.to(); s++, column++) {
        int at = s * LANES + lane;
        int score = Math.max(scores[at], entering[lane] - s * table.deletion.extend());
        tile.top().scores()[column + 1] = score;
        tile.top().gaps()[column + 1] =
            Math.max(score - table.insertion.surcharge(), insertions[at]);
      }
    }
  }

  private int[] profile(byte queryCode) {
    int code = queryCode & 0xff;
    if (!profiled[code]) {
      profiled[code] = true;
      if (profiles[code].length == 0) {
        profiles[code] = new int[TileGrid.TILE_WIDTH];
      }
      fillProfile(profiles[code], table.against(queryCode));
    }
    return profiles[code];
  }

  private void fillProfile(int[] profile, int[] pairs) {
    for (int at = 0; at < run * LANES; at++) {
      profile[at] = stripedCodes[at] < 0 ? -TileGrid.INT_LIMIT : pairs[stripedCodes[at]];
    }
  }

  private static VectorShuffle<Integer> shiftBy(int lanes) {
    return VectorShuffle.fromOp(INTS, lane -> Math.max(0, lane - lanes));
  }
}
