package io.nearmiss.core.align;

import io.nearmiss.core.align.scoring.AlignMode;
import io.nearmiss.core.align.scoring.Score;
import io.nearmiss.core.align.scoring.ScoreTable;
import io.nearmiss.core.align.sweep.Edge;
import java.util.ArrayList;
import java.util.List;

/** Lists the optimal alignments of two sequences by every walk back through the whole table. */
final class OptimalPaths {
  private final ScoreTable table;
  private final AlignMode mode;
  private final byte[] query;
  private final byte[] target;
  private final int limit;
  private final MoveTable cells;
  private final List<Alignment> found = new ArrayList<>();

  /** For each step of the walk, the move taken and the moves still to try there. */
  private final byte[] taken;

  private final byte[] untried;

  private OptimalPaths(ScoreTable table, AlignMode mode, byte[] query, byte[] target, int limit) {
    this.table = table;
    this.mode = mode;
    this.query = query;
    this.target = target;
    this.limit = limit;
    MoveTable.requireRoom(query.length, target.length, MoveTable.MAX_CELLS);
    Edge top = Edge.free(mode == AlignMode.GLOBAL ? 1 : target.length + 1, table.insertion);
    cells =
        new MoveTable(
            table, table.encode(query), table.encode(target), top, mode == AlignMode.LOCAL);
    taken = new byte[query.length + target.length + 1];
    untried = new byte[taken.length];
  }

  static List<Alignment> list(
      ScoreTable table, AlignMode mode, byte[] query, byte[] target, int limit) {
    var paths = new OptimalPaths(table, mode, query, target, limit);
    if (mode == AlignMode.LOCAL) {
      paths.fromPeaks();
    } else {
      paths.fromLastRow();
    }
    return paths.found;
  }

  private void fromPeaks() {
    Score peak = cells.peak();
    walk(peak);
    for (int i = peak.queryEnd(); i <= query.length; i++) {
      for (int j = i == peak.queryEnd() ? peak.targetEnd() + 1 : 0; j <= target.length; j++) {
        if (cells.equalsPeak(i, j)) {
          walk(new Score(peak.value(), i, j));
        }
      }
    }
  }

  private void fromLastRow() {
    int first = mode == AlignMode.GLOBAL ? target.length : 0;
    long best = Edge.NONE;
    for (int j = first; j <= target.length; j++) {
      best = Math.max(best, cells.lastRowScore(j));
    }
    for (int j = first; j <= target.length; j++) {
      if (cells.lastRowScore(j) == best) {
        walk(new Score(best, query.length, j));
      }
    }
  }

  /** A depth-first search with its own stack, as paths are longer than the JVM's allows. */
  private void walk(Score end) {
    int i = end.queryEnd();
    int j = end.targetEnd();
    int depth = 0;
    while (found.size() < limit) {
      int moves = moves(i, j, depth == 0 ? MoveTable.PAIR : taken[depth - 1]);
      if (moves == 0) {
        found.add(Alignment.of(end, taken, depth, table.alphabet, query, target));
      }
      while (moves == 0) {
        if (depth == 0) {
          return;
        }
        depth--;
        i += taken[depth] == MoveTable.DELETE ? 0 : 1;
        j += taken[depth] == MoveTable.INSERT ? 0 : 1;
        moves = untried[depth];
      }
      int move = Integer.lowestOneBit(moves);
      taken[depth] = (byte) move;
      untried[depth++] = (byte) (moves - move);
      i -= move == MoveTable.DELETE ? 0 : 1;
      j -= move == MoveTable.INSERT ? 0 : 1;
    }
  }

  private int moves(int i, int j, int next) {
    if (i == 0) {
      return mode == AlignMode.GLOBAL && j > 0 ? MoveTable.DELETE : 0;
    }
    return cells.moves(i, j, next);
  }
}
