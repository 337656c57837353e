package io.nearmiss.core.engine.locate.filter;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.concurrent.atomic.LongAdder;

/** The lanes on the processor. */
final class LanePlan implements FilterPlan {
  /**
   * Rows times letters that plain longs get through in about 0.2 s. Vector code is far slower than
   * they are until it is compiled, so {@code auto} keeps it for searches that outlast this.
   */
  private static final long CELLS_WORTH_VECTORS = 1L << 33;

  /** With so many, a few million letters are enough to call for vectors. */
  private static final long ROWS_WORTH_WARMING = 1000;

  final LaneLayout layout;

  private final Backend backend;
  private final long rows;
  private final LongAdder lettersSifted = new LongAdder();

  LanePlan(LaneLayout layout, Backend backend) {
    this.layout = layout;
    this.backend = backend;
    rows = layout.programs.stream().mapToLong(program -> program.rows().length).sum();
    if (!layout.gapless && rows >= ROWS_WORTH_WARMING && backend.usesVectors()) {
      VectorWarmUp.start();
    }
  }

  @Override
  public PatternFilter newFilter() {
    var filter = new LaneFilter(layout);
    return (batch, hints) -> {
      filter.sift(onVectors(batch) ? new VectorLaneKernel() : new ScalarLaneKernel(), batch, hints);
      lettersSifted.add(hints.to() - hints.from());
    };
  }

  @Override
  public boolean suitsDevice() {
    return true;
  }

  @Override
  public String describe() {
    return !backend.usesVectors()
        ? "scalar lanes"
        : backend.usesVectors(false) ? "vector lanes" : "lanes (on vectors if the search is long)";
  }

  private boolean onVectors(SequenceBatch batch) {
    long letters = Math.max(lettersSifted.sum(), batch.totalLetters());
    return backend.usesVectors(letters >= CELLS_WORTH_VECTORS / rows);
  }
}
