package io.nearmiss.core.align;

import io.nearmiss.core.align.scoring.AlignMode;
import io.nearmiss.core.align.scoring.AlignSpec;
import io.nearmiss.core.align.scoring.Codes;
import io.nearmiss.core.align.scoring.Score;
import io.nearmiss.core.align.scoring.ScoreTable;
import io.nearmiss.core.align.scoring.Scoring;
import io.nearmiss.core.align.sweep.Edge;
import io.nearmiss.core.align.sweep.EditSweep;
import io.nearmiss.core.align.sweep.LcsSweep;
import io.nearmiss.core.align.sweep.Sweep;
import io.nearmiss.core.align.sweep.Sweep.Goal;
import io.nearmiss.core.align.sweep.TileGrid;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.sequence.BadSettingException;
import java.util.List;

/**
 * Aligns pairs of sequences, given as their letters. One thread at a time.
 *
 * <p>Ties are settled the same way by every algorithm and back end. The alignment that ends first
 * wins. A local one starts as late as it can, and an infix one so that its length is closest to the
 * query's, the longer on a tie. Read from its end, it prefers a pair of letters to an insertion and
 * an insertion to a deletion.
 */
public final class Aligner {
  /** An infix search keeps a row of at least this many columns at a time. */
  private static final int STRETCH = 1 << 20;

  private final AlignMode mode;
  private final ScoreTable table;
  private final TileGrid tiles;
  private final Sweep sweep;
  private final long tableCells;
  private final int stretch;

  public Aligner(AlignSpec spec, AlignAlgorithm algorithm, Backend backend) {
    this(spec, algorithm, backend, PathFinder.SMALL_TABLE, STRETCH);
  }

  Aligner(AlignSpec spec, AlignAlgorithm algorithm, Backend backend, long smallTable, int stretch) {
    Scoring scoring = spec.scoring();
    boolean unitCosts = scoring.equals(Scoring.unitCosts(scoring.alphabet()));
    mode = spec.mode();
    if (algorithm == AlignAlgorithm.BIT_VECTOR && !unitCosts && mode != AlignMode.LCS) {
      throw new BadSettingException("bit-vector serves only unit costs and lcs; use myers-miller");
    }
    if (algorithm == AlignAlgorithm.HIRSCHBERG && scoring.affine()) {
      throw new BadSettingException("hirschberg cannot serve affine gaps; use myers-miller");
    }
    table = new ScoreTable(scoring);
    tiles = new TileGrid(table, backend);
    boolean bits = algorithm == AlignAlgorithm.AUTO || algorithm == AlignAlgorithm.BIT_VECTOR;
    if (bits && mode == AlignMode.LCS) {
      sweep = new LcsSweep(scoring.alphabet());
    } else {
      sweep = bits && unitCosts ? new EditSweep(scoring.alphabet()) : tiles;
    }
    tableCells = algorithm == AlignAlgorithm.TABLE ? Long.MAX_VALUE : smallTable;
    this.stretch = stretch;
  }

  /** The best score, without the work of finding its alignment. */
  public Score score(byte[] query, byte[] target) {
    return bestEnd(table.encode(query), table.encode(target));
  }

  /** The best alignment. A local one is empty if no pair of letters scores above zero. */
  public Alignment align(byte[] query, byte[] target) {
    if (tableCells == Long.MAX_VALUE && (mode == AlignMode.GLOBAL || mode == AlignMode.LCS)) {
      MoveTable.requireRoom(query.length, target.length, MoveTable.MAX_CELLS);
    }
    byte[] x = table.encode(query);
    byte[] y = table.encode(target);
    Score end = bestEnd(x, y);
    Score extent = extent(x, y, end);
    byte[] moves =
        PathFinder.moves(
            table,
            sweep,
            tableCells,
            Codes.slice(x, end.queryEnd() - extent.queryEnd(), end.queryEnd()),
            Codes.slice(y, end.targetEnd() - extent.targetEnd(), end.targetEnd()),
            end.value());
    return Alignment.of(end, moves, moves.length, table.alphabet, query, target);
  }

  /** Up to {@code limit} optimal alignments; for LCS, one for each distinct subsequence. */
  public List<Alignment> all(byte[] query, byte[] target, int limit) {
    return mode == AlignMode.LCS
        ? CommonSubsequences.list(table, query, target, limit)
        : OptimalPaths.list(table, mode, query, target, limit);
  }

  private Score bestEnd(byte[] x, byte[] y) {
    return switch (mode) {
      case LOCAL -> tiles.bestLocal(x, y);
      case INFIX -> bestInfixEnd(x, y);
      case GLOBAL, LCS -> {
        var goal = new Goal(Edge.NONE, y.length - x.length, y.length - x.length);
        Edge last = sweep.down(x, y, Edge.free(1, table.insertion), goal);
        yield new Score(last.scores()[y.length], x.length, y.length);
      }
    };
  }

  /** Searches a long target in stretches that overlap by the longest alignment that could win. */
  private Score bestInfixEnd(byte[] x, byte[] y) {
    var best = new Score(-table.insertion.cost(x.length), x.length, 0);
    for (int done = 0, to; done < y.length; done = to) {
      long overlap = longestSpan(x.length, best.value());
      int from = (int) Math.max(0, done - overlap);
      to = (int) Math.min(y.length, done + Math.max(stretch, 4 * overlap));
      int width = to - from;
      var goal = new Goal(Edge.NONE, -x.length, width - x.length);
      long[] last =
          sweep
              .down(x, Codes.slice(y, from, to), Edge.free(width + 1, table.insertion), goal)
              .scores();
      for (int j = 0; j <= width; j++) {
        if (last[j] > best.value()) {
          best = new Score(last[j], x.length, from + j);
        }
      }
    }
    return best;
  }

  /** The most target letters that a query can span and still reach a score. */
  private long longestSpan(int queryLength, long score) {
    int extend = table.deletion.extend();
    long spare = (long) queryLength * table.bestPair - score;
    return Math.min(Integer.MAX_VALUE, extend == 0 ? Long.MAX_VALUE : queryLength + spare / extend);
  }

  /**
   * How many letters of each sequence the alignment covers, found by aligning back from its end.
   */
  private Score extent(byte[] x, byte[] y, Score end) {
    if (mode == AlignMode.GLOBAL || mode == AlignMode.LCS) {
      return end;
    }
    int span = (int) Math.min(end.targetEnd(), longestSpan(end.queryEnd(), end.value()));
    byte[] rows = Codes.reversed(x, 0, end.queryEnd());
    byte[] columns = Codes.reversed(y, end.targetEnd() - span, end.targetEnd());
    if (mode == AlignMode.LOCAL) {
      // No alignment with this score ends earlier, so the best one here starts at the end.
      return tiles.bestLocal(rows, columns);
    }
    var goal = new Goal(end.value(), -x.length, span - x.length);
    long[] last = sweep.down(rows, columns, Edge.free(1, table.insertion), goal).scores();
    int chosen = -1;
    for (int j = 0; j <= span; j++) {
      boolean closer = chosen < 0 || Math.abs(j - x.length) <= Math.abs(chosen - x.length);
      chosen = last[j] == end.value() && closer ? j : chosen;
    }
    return new Score(end.value(), x.length, chosen);
  }
}
