package io.nearmiss.core.align.sweep;

import io.nearmiss.core.align.scoring.Codes;
import io.nearmiss.core.align.scoring.Score;
import io.nearmiss.core.align.scoring.ScoreTable;
import io.nearmiss.core.backend.Backend;
import org.jspecify.annotations.Nullable;

/** Cuts a table into tiles that fit the cache, and gives each to a kernel that cannot overflow. */
public final class TileGrid implements Sweep {
  public static final int TILE_WIDTH = 1536;

  /** A multiple of every vector's lanes. */
  static final int WIDTH_UNIT = 16;

  /** Tiles whose scores could pass this go to the kernel that works in longs. */
  static final int INT_LIMIT = 1 << 28;

  public static final Score NOTHING = new Score(0, 0, 0);

  /** Vector code is slow until it is compiled, which a job smaller than this would not repay. */
  private static final long SMALL_JOB_CELLS = 20_000_000;

  private final ScoreTable table;
  private final TileKernel scalar;
  private final boolean vectorsAllowed;
  private @Nullable TileKernel vector;
  private long cellsBeforeVectors;

  public TileGrid(ScoreTable table, Backend backend) {
    this.table = table;
    scalar = new ScalarTileKernel(table);
    vectorsAllowed = backend.usesVectors();
    cellsBeforeVectors = backend.usesVectors(false) ? 0 : SMALL_JOB_CELLS;
  }

  @Override
  public Edge down(byte[] rows, byte[] columns, Edge top, Goal goal) {
    Edge row = top.widened(columns.length + 1, table);
    Edge side = Edge.alongGap(row.gaps()[0], rows.length, table.insertion, table.deletion);
    cover(rows, columns, row, side, false, false);
    if (rows.length > 0) {
      row.gaps()[0] = row.scores()[0];
    }
    return row;
  }

  /** The best local score. Memory follows the rows, and only a stretch of the columns. */
  public Score bestLocal(byte[] rows, byte[] columns) {
    Edge side = Edge.free(rows.length, table.deletion);
    Score best = NOTHING;
    for (int from = 0, to; from < columns.length; from = to) {
      to = from + Math.min(columns.length - from, 64 * TILE_WIDTH);
      Edge top = Edge.free(to - from + 1, table.insertion);
      byte[] stretch = Codes.slice(columns, from, to);
      best = best.or(cover(rows, stretch, top, side, true, to < columns.length).moved(0, from));
    }
    return best;
  }

  /**
   * Computes a block between its boundaries.
   *
   * @param top the row above, from the corner on; becomes the last row
   * @param side the column on the left; becomes the last column if {@code keepSide}
   * @return the best cell of a local block, or {@link #NOTHING}
   */
  public Score cover(
      byte[] rows, byte[] columns, Edge top, Edge side, boolean local, boolean keepSide) {
    Score best = NOTHING;
    if (rows.length == 0) {
      return best;
    }
    cellsBeforeVectors -= Math.min(cellsBeforeVectors, (long) rows.length * columns.length);
    // No path gains or loses more than a step a letter on its way in from the boundaries.
    long drift = ((long) rows.length + columns.length + 2 * WIDTH_UNIT) * table.largestStep;
    boolean fitsInts = Math.max(magnitude(top), magnitude(side)) + drift < INT_LIMIT;
    long corner = top.scores()[0];
    top.scores()[0] = side.scores()[rows.length - 1];
    for (int from = 0, to; from < columns.length; from = to) {
      int width = Math.min(TILE_WIDTH, columns.length - from);
      if (keepSide && width > WIDTH_UNIT) {
        width -= width % WIDTH_UNIT;
      }
      to = from + width;
      long nextCorner = top.scores()[to];
      TileKernel kernel = fitsInts && width >= WIDTH_UNIT ? fastest() : scalar;
      best = kernel.compute(new Tile(rows, columns, from, to, top, side, corner, local), best);
      corner = nextCorner;
    }
    return best;
  }

  private TileKernel fastest() {
    if (!vectorsAllowed || cellsBeforeVectors > 0) {
      return scalar;
    }
    if (vector == null) {
      vector = new VectorTileKernel(table);
    }
    return vector;
  }

  private static long magnitude(Edge edge) {
    long largest = 0;
    for (long score : edge.scores()) {
      largest = Math.max(largest, Math.abs(score));
    }
    return largest;
  }
}
