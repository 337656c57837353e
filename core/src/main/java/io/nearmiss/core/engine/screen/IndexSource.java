package io.nearmiss.core.engine.screen;

import io.nearmiss.core.engine.indexed.PackedStrand;
import io.nearmiss.core.engine.indexed.PieceLookup;
import io.nearmiss.core.engine.indexed.WindowIndex;
import io.nearmiss.core.engine.screen.verify.CellRange;
import io.nearmiss.core.search.SearchSpec;

/** Finds candidates in a stored index, so that no table need be built. */
final class IndexSource implements CandidateSource {
  /** Rows are taken in order and a few at a time, so that a tile that is cut short ends soon. */
  private static final int ROWS_AT_ONCE = 256;

  private final SearchSpec spec;
  private final PieceLookup lookup;
  private final PackedStrand forward = new PackedStrand();
  private final PackedStrand reverse = new PackedStrand();

  IndexSource(SearchSpec spec, WindowIndex index) {
    this.spec = spec;
    lookup = index.newLookup();
  }

  @Override
  public void collect(CellRange tile, Collector collector) {
    byte[] letters = tile.batch().letters().bytes();
    int first = tile.firstRow();
    int end = tile.endLetter(collector.endRow(), spec.window());
    int length = end - first;
    forward.load(letters, first, end, false);
    reverse.load(letters, first, spec.bothStrands() ? end : first, true);
    PieceLookup.Sink onForward =
        (start, position) -> {
          collector.addCandidate(first + start, false, position);
          return !collector.gaveUp();
        };
    PieceLookup.Sink onReverse =
        (start, position) -> {
          collector.addCandidate(end - 1 - start, true, position);
          return !collector.gaveUp();
        };
    for (int from = 0; from < length && collector.wants(first + from); from += ROWS_AT_ONCE) {
      int to = Math.min(length, from + ROWS_AT_ONCE);
      lookup.search(forward, from, to, onForward);
      lookup.search(reverse, length - to, length - from, onReverse);
    }
  }
}
