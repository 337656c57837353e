package io.nearmiss.core.engine.locate;

import io.nearmiss.core.engine.locate.filter.Hints;
import io.nearmiss.core.engine.locate.filter.PatternFilter;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Sifts one part of a batch tile by tile, in smaller tiles where hints are dense. */
final class LocateFilter implements Filter<StartCandidates> {
  private final List<PatternFilter> filters;
  private final Circles circles;
  private final Sizes sizes;
  private final SearchStats stats;
  private final Hints hints;

  private @Nullable SequenceBatch batch;
  private int position;
  private int end;
  private int tile;

  LocateFilter(
      List<PatternFilter> filters, Circles circles, int maxGaps, Sizes sizes, SearchStats stats) {
    this.filters = filters;
    this.circles = circles;
    this.sizes = sizes;
    this.stats = stats;
    hints = new Hints(maxGaps, sizes.hints());
    tile = sizes.tile();
  }

  @Override
  public void open(SequenceBatch targets, int part) {
    batch = circles.lengthened(targets);
    int parts = sizes.parts(batch);
    position = (int) ((long) batch.totalLetters() * part / parts);
    end = (int) ((long) batch.totalLetters() * (part + 1) / parts);
  }

  @Override
  public @Nullable StartCandidates next(BooleanSupplier abandoned) {
    while (batch != null && position < end) {
      int left = end - position;
      int wanted = position + left / Math.ceilDiv(left, tile);
      hints.reset(position, wanted);
      for (PatternFilter filter : filters) {
        filter.sift(batch, hints);
      }
      if (hints.to() < wanted) {
        tile = hints.to() - position;
      } else if (hints.size() < sizes.hints() / 4) {
        tile = Math.min(2 * tile, sizes.tile());
      }
      position = hints.to();
      if (hints.size() > 0) {
        stats.candidates.add(hints.size());
        return new StartCandidates(batch, hints.from(), hints.to(), hints.byProbe());
      }
    }
    batch = null;
    return null;
  }

  @Override
  public void close() {
    filters.forEach(PatternFilter::close);
  }
}
