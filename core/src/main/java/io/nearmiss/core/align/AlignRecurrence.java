package io.nearmiss.core.align;

import io.nearmiss.core.align.scoring.Score;
import io.nearmiss.core.align.scoring.ScoreTable;
import io.nearmiss.core.align.scoring.Scoring;
import io.nearmiss.core.align.sweep.Edge;
import io.nearmiss.core.align.sweep.TileGrid;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.backend.opencl.Kernel;
import io.nearmiss.core.wavefront.BoundaryCells;
import io.nearmiss.core.wavefront.Recurrence;

/**
 * The alignment table as a recurrence. Letters are {@link ScoreTable} codes, cells are those of an
 * {@link Edge}, and a finding is the best score of a local block, at its alignment's end.
 */
public record AlignRecurrence(Scoring scoring, boolean local) implements Recurrence {
  @Override
  public Kernel start(
      Backend backend, byte[] columnLetters, BoundaryCells top, boolean last, Findings findings) {
    var tiles =
        new TileGrid(new ScoreTable(scoring), backend.usesVectors() ? Backend.VECTOR : backend);
    var row = new Edge(top.values().clone(), top.extras().clone());
    return new Kernel() {
      private long done;

      @Override
      public BoundaryCells advance(byte[] rowLetters, BoundaryCells left) {
        var side = new Edge(left.values().clone(), left.extras().clone());
        Score best = tiles.cover(rowLetters, columnLetters, row, side, local, !last);
        if (best.value() > 0) {
          findings.found(done + best.queryEnd(), best.targetEnd(), best.value());
        }
        done += rowLetters.length;
        return new BoundaryCells(side.scores(), side.gaps());
      }

      @Override
      public BoundaryCells bottom() {
        return new BoundaryCells(row.scores(), row.gaps());
      }
    };
  }
}
