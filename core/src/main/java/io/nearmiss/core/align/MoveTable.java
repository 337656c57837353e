package io.nearmiss.core.align;

import io.nearmiss.core.align.scoring.Score;
import io.nearmiss.core.align.scoring.ScoreTable;
import io.nearmiss.core.align.sweep.Edge;
import io.nearmiss.core.align.sweep.TileGrid;
import io.nearmiss.core.sequence.BadSettingException;

/**
 * The whole table of the plain dynamic programme, keeping for each cell the moves by which an
 * optimal path can arrive. Moves are bits, and the lowest is the preferred one.
 */
final class MoveTable {
  static final int PAIR = 1;
  static final int INSERT = 2;
  static final int DELETE = 4;
  static final long MAX_CELLS = 200_000_000;

  /** To a path that goes on by that gap, arriving by it is as good as any other way. */
  private static final int INSERT_TIES = 8;

  private static final int DELETE_TIES = 16;

  /** To a path that goes on by that gap, arriving by it is the only good way. */
  private static final int INSERT_WINS = 32;

  private static final int DELETE_WINS = 64;

  /** The cell has the best local score so far. */
  private static final int PEAK = 128;

  private final ScoreTable table;
  private final int width;
  private final byte[] cells;
  private final Edge row;
  private Score peak = TileGrid.NOTHING;

  /** Fills the table below a row, as a {@code Sweep} would. A local path starts at any zero. */
  MoveTable(ScoreTable table, byte[] rows, byte[] columns, Edge top, boolean local) {
    requireRoom(rows.length, columns.length, MAX_CELLS);
    this.table = table;
    width = columns.length + 1;
    cells = new byte[(rows.length + 1) * width];
    row = top.widened(width, table);
    for (int i = 1; i <= rows.length; i++) {
      fillRow(i, table.against(rows[i - 1]), columns, local);
    }
  }

  static void requireRoom(int rows, int columns, long limit) {
    if ((rows + 1L) * (columns + 1L) > limit) {
      throw new BadSettingException(
          ("the whole table of %,d by %,d letters is over the limit of %,d cells; one alignment by"
                  + " a linear-space algorithm has no such limit")
              .formatted(rows, columns, limit));
    }
  }

  /** The moves into a cell for a path that leaves it by {@code next}; none where paths start. */
  int moves(int i, int j, int next) {
    int cell = cells[i * width + j];
    int moves = cell & (PAIR | INSERT | DELETE);
    if (next == INSERT) {
      return (cell & INSERT_WINS) != 0 ? INSERT : moves | ((cell & INSERT_TIES) != 0 ? INSERT : 0);
    }
    if (next == DELETE) {
      return (cell & DELETE_WINS) != 0 ? DELETE : moves | ((cell & DELETE_TIES) != 0 ? DELETE : 0);
    }
    return moves;
  }

  long lastRowScore(int j) {
    return row.scores()[j];
  }

  /** The first cell with the best local score. */
  Score peak() {
    return peak;
  }

  /** For a cell at or after the {@link #peak}, whether it scores the same. */
  boolean equalsPeak(int i, int j) {
    return (cells[i * width + j] & PEAK) != 0;
  }

  private void fillRow(int i, int[] pairs, byte[] columns, boolean local) {
    long[] scores = row.scores();
    long[] gaps = row.gaps();
    long diagonal = scores[0];
    if (!local) {
      gaps[0] -= table.insertion.extend();
      scores[0] = gaps[0];
      cells[i * width] = INSERT;
    }
    long across = scores[0] - table.deletion.surcharge();
    for (int j = 1; j < width; j++) {
      long paired = diagonal + pairs[columns[j - 1] & 0xff];
      long insertion = gaps[j] - table.insertion.extend();
      long deletion = across - table.deletion.extend();
      long score = Math.max(Math.max(paired, local ? 0 : Edge.NONE), Math.max(insertion, deletion));
      long newInsertion = score - table.insertion.surcharge();
      long newDeletion = score - table.deletion.surcharge();
      int cell =
          (paired == score ? PAIR : 0)
              | (insertion == score ? INSERT : 0)
              | (deletion == score ? DELETE : 0)
              | (insertion == newInsertion ? INSERT_TIES : 0)
              | (deletion == newDeletion ? DELETE_TIES : 0)
              | (insertion > newInsertion ? INSERT_WINS : 0)
              | (deletion > newDeletion ? DELETE_WINS : 0);
      if (local && score == 0) {
        cell = 0;
      } else if (local && score >= peak.value()) {
        cell |= PEAK;
        peak = peak.or(new Score(score, i, j));
      }
      cells[i * width + j] = (byte) cell;
      diagonal = scores[j];
      scores[j] = score;
      gaps[j] = Math.max(newInsertion, insertion);
      across = Math.max(newDeletion, deletion);
    }
  }
}
