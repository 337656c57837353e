package io.nearmiss.core.align.sweep;

import io.nearmiss.core.align.scoring.Gap;
import io.nearmiss.core.align.scoring.ScoreTable;
import java.util.Arrays;

/**
 * Consecutive cells of one row or one column of the table. Rows follow the query.
 *
 * @param scores the best score of a path to each cell
 * @param gaps the score from which a gap leaves each cell, across the edge, at the cost of
 *     extending: the better of a gap that is under way and of the cell's score less the surcharge
 */
public record Edge(long[] scores, long[] gaps) {
  /** Stands for a cell that was skipped; it is safe to add two. */
  public static final long NONE = Long.MIN_VALUE / 4;

  /** Cells where a path may start for nothing. */
  public static Edge free(int length, Gap across) {
    long[] gaps = new long[length];
    Arrays.fill(gaps, -across.surcharge());
    return new Edge(new long[length], gaps);
  }

  /** The cells that a gap reaches, one after another, when it leaves from a score. */
  public static Edge alongGap(long from, int length, Gap along, Gap across) {
    var edge = new Edge(new long[length], new long[length]);
    for (int i = 0; i < length; i++) {
      edge.scores[i] = from - (i + 1L) * along.extend();
      edge.gaps[i] = edge.scores[i] - across.surcharge();
    }
    return edge;
  }

  public int length() {
    return scores.length;
  }

  public Edge slice(int from, int to) {
    return new Edge(Arrays.copyOfRange(scores, from, to), Arrays.copyOfRange(gaps, from, to));
  }

  /** A copy of this row, cut to a length or carried on to it by a deletion. */
  public Edge widened(int length, ScoreTable table) {
    Edge wide = slice(0, length);
    for (int j = length(); j < length; j++) {
      wide.scores[j] = scores[length() - 1] - table.deletion.cost(j - length() + 1);
      wide.gaps[j] = wide.scores[j] - table.insertion.surcharge();
    }
    return wide;
  }
}
