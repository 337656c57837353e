package io.nearmiss.core.align;

import io.nearmiss.core.align.scoring.Codes;
import io.nearmiss.core.align.scoring.ScoreTable;
import io.nearmiss.core.align.sweep.Edge;
import io.nearmiss.core.align.sweep.Sweep;
import io.nearmiss.core.align.sweep.Sweep.Goal;
import java.io.ByteArrayOutputStream;

/**
 * Finds a global alignment in linear space, after Hirschberg (1975) and, where gaps are affine,
 * Myers and Miller (1988): one sweep from each end shows where optimal paths cross the middle row.
 *
 * <p>Where several cross, the printed methods take any one. Here the lower half is solved first,
 * from all of them at once, and the upper half then ends where that path began. So the result is
 * the very path that a walk back through the whole table finds.
 */
final class PathFinder {
  /** Tables up to this size are cheaper to fill than to split. */
  static final long SMALL_TABLE = 1024;

  private final ScoreTable table;
  private final Sweep sweep;
  private final long tableCells;
  private final byte[] query;
  private final byte[] target;
  private final ByteArrayOutputStream moves = new ByteArrayOutputStream();

  /** The walk back has reached this column, and the path leaves it by this move. */
  private int column;

  private int next = MoveTable.PAIR;

  private PathFinder(ScoreTable table, Sweep sweep, long tableCells, byte[] query, byte[] target) {
    this.table = table;
    this.sweep = sweep;
    this.tableCells = tableCells;
    this.query = query;
    this.target = target;
    column = target.length;
  }

  /** The {@link MoveTable} moves, last first, of an alignment whose score is known. */
  static byte[] moves(
      ScoreTable table, Sweep sweep, long tableCells, byte[] query, byte[] target, long score) {
    var finder = new PathFinder(table, sweep, tableCells, query, target);
    finder.walk(0, query.length, 0, Edge.free(1, table.insertion), score);
    while (finder.column > 0) {
      finder.take(MoveTable.DELETE);
    }
    return finder.moves.toByteArray();
  }

  /**
   * Walks from row {@code to} back to row {@code from}.
   *
   * @param top the cells of row {@code from}, from column {@code left} on, where the path may begin
   * @param score at most the score of the path at its end
   */
  private void walk(int from, int to, int left, Edge top, long score) {
    int width = column - left;
    if (to - from < 2 || (to - from + 1L) * (width + 1) <= tableCells) {
      walkTable(from, to, left, top);
      return;
    }
    int middle = (from + to) >>> 1;
    Crossings crossings = crossings(from, middle, to, left, top, score);
    int first = left + crossings.first();
    walk(middle, to, first, crossings.cells(), score);
    walk(from, middle, left, top, crossings.cells().scores()[column - first]);
  }

  private Crossings crossings(int from, int middle, int to, int left, Edge top, long score) {
    int width = column - left;
    int diagonal = width - (to - from);
    Edge ahead =
        sweep.down(
            Codes.slice(query, from, middle),
            Codes.slice(target, left, column),
            top,
            new Goal(score, diagonal, diagonal));
    long bestStart = Edge.NONE;
    for (long start : top.scores()) {
      bestStart = Math.max(bestStart, start);
    }
    // An insertion that runs on below this part has been opened already.
    long endGap = next == MoveTable.INSERT ? 0 : -table.insertion.surcharge();
    Edge behind =
        sweep.down(
            Codes.reversed(query, middle, to),
            Codes.reversed(target, left, column),
            new Edge(new long[1], new long[] {endGap}),
            new Goal(score - bestStart, diagonal - top.length() + 1, diagonal));
    long best = Long.MIN_VALUE;
    int first = 0;
    int last = 0;
    for (int j = 0; j <= width; j++) {
      long throughCell = ahead.scores()[j] + behind.scores()[width - j];
      long throughGap = ahead.gaps()[j] + behind.gaps()[width - j] + table.insertion.surcharge();
      long total = Math.max(throughCell, throughGap);
      if (total >= best) {
        first = total > best ? j : first;
        last = j;
        best = total;
      }
    }
    return new Crossings(first, ahead.slice(first, last + 1));
  }

  private void walkTable(int from, int to, int left, Edge top) {
    var cells =
        new MoveTable(
            table, Codes.slice(query, from, to), Codes.slice(target, left, column), top, false);
    for (int row = to - from; row > 0; row -= next == MoveTable.DELETE ? 0 : 1) {
      take(Integer.lowestOneBit(cells.moves(row, column - left, next)));
    }
  }

  private void take(int move) {
    moves.write(move);
    next = move;
    column -= move == MoveTable.INSERT ? 0 : 1;
  }

  /** The stretch of the middle row that holds every optimal crossing. */
  private record Crossings(int first, Edge cells) {}
}
