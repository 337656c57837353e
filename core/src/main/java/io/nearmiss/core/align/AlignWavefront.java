package io.nearmiss.core.align;

import io.nearmiss.core.align.scoring.AlignMode;
import io.nearmiss.core.align.scoring.AlignSpec;
import io.nearmiss.core.align.scoring.Score;
import io.nearmiss.core.align.scoring.ScoreTable;
import io.nearmiss.core.align.sweep.Edge;
import io.nearmiss.core.align.sweep.TileGrid;
import io.nearmiss.core.wavefront.BoundaryCells;
import io.nearmiss.core.wavefront.Recurrence;
import io.nearmiss.core.wavefront.Wavefront;
import java.util.Arrays;
import java.util.function.Consumer;

/** The table of one alignment, query down and target across, for strips to compute its score. */
public final class AlignWavefront implements Wavefront {
  private final AlignSpec spec;
  private final ScoreTable table;
  private final byte[] query;
  private final byte[] target;

  /** Takes letters as written. */
  public AlignWavefront(AlignSpec spec, byte[] query, byte[] target) {
    this.spec = spec;
    table = new ScoreTable(spec.scoring());
    this.query = table.encode(query);
    this.target = table.encode(target);
  }

  @Override
  public Recurrence recurrence() {
    return new AlignRecurrence(spec.scoring(), local());
  }

  @Override
  public long rows() {
    return query.length;
  }

  @Override
  public int columns() {
    return target.length;
  }

  @Override
  public byte[] rowLetters(long from, int count) {
    return Arrays.copyOfRange(query, (int) from, (int) from + count);
  }

  @Override
  public byte[] columnLetters(int from, int count) {
    return Arrays.copyOfRange(target, from, from + count);
  }

  @Override
  public BoundaryCells top() {
    int starts = local() || spec.mode() == AlignMode.INFIX ? target.length + 1 : 1;
    return cells(Edge.free(starts, table.insertion).widened(target.length + 1, table));
  }

  @Override
  public BoundaryCells left(long from, int count) {
    long above = -table.insertion.surcharge() - from * table.insertion.extend();
    return cells(
        local()
            ? Edge.free(count, table.deletion)
            : Edge.alongGap(above, count, table.insertion, table.deletion));
  }

  /** The answer, from the last row and a replay of every finding. */
  public Score score(BoundaryCells bottom, Consumer<Recurrence.Findings> replay) {
    if (local()) {
      Score[] best = {TileGrid.NOTHING};
      replay.accept(
          (row, column, value) -> best[0] = best[0].or(new Score(value, (int) row, column)));
      return best[0];
    }
    var best = new Score(-table.insertion.cost(query.length), query.length, 0);
    for (int j = 1; j <= target.length; j++) {
      var here = new Score(bottom.values()[j], query.length, j);
      best = spec.mode() == AlignMode.INFIX ? best.or(here) : here;
    }
    return best;
  }

  private boolean local() {
    return spec.mode() == AlignMode.LOCAL;
  }

  private static BoundaryCells cells(Edge edge) {
    return new BoundaryCells(edge.scores(), edge.gaps());
  }
}
