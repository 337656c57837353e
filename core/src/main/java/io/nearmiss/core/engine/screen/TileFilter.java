package io.nearmiss.core.engine.screen;

import io.nearmiss.core.engine.screen.verify.CellRange;
import io.nearmiss.core.engine.screen.verify.WindowCandidates;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Works through a part's cells in order, with as large a tile each time as fits in a chunk. */
final class TileFilter implements Filter<WindowCandidates> {
  private final WindowSearch search;
  private final Collector collector;
  private final CandidateSource planned;
  private CandidateSource source;
  private CellRange rest = CellRange.EMPTY;

  TileFilter(WindowSearch search, CandidateSource planned, Collector collector) {
    this.search = search;
    this.planned = planned;
    this.collector = collector;
    source = planned;
  }

  @Override
  public void open(SequenceBatch batch, int part) {
    rest = search.part(batch, part);
    source = planned;
  }

  @Override
  public @Nullable WindowCandidates next(BooleanSupplier abandoned) {
    if (rest.isEmpty()) {
      return null;
    }
    collector.open(rest, search.candidatesWorthAScan(rest), abandoned);
    source.collect(rest, collector);
    if (abandoned.getAsBoolean()) {
      return null;
    }
    search.stats().candidates.add(collector.counted());
    if (collector.gaveUp()) {
      search.stats().notePlan("block scan where repeats leave the filter too many candidates");
      source = search.newScan();
      return next(abandoned);
    }
    WindowCandidates candidates = collector.take();
    rest = rest.cut(candidates.tile().to(), rest.to());
    return candidates;
  }
}
