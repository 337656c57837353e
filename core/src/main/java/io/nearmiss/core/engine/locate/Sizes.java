package io.nearmiss.core.engine.locate;

import io.nearmiss.core.engine.locate.filter.FilterPlan;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.List;

/**
 * How a search cuts up its work. The hits do not depend on it.
 *
 * @param part the letters that one thread takes
 * @param tile the most letters that are sifted at once
 * @param hints the most hints in a chunk
 */
record Sizes(int part, int tile, int hints) {
  private static final int PART = 4 * FilterPlan.TILE;
  private static final int HINTS = 1 << 15;

  static Sizes of(PatternSet patterns, List<FilterPlan> filters) {
    int tile = filters.stream().mapToInt(FilterPlan::tile).max().orElse(FilterPlan.TILE);
    int probes = patterns.probes.size();
    // CIGARs grow with the errors, and the cost of starting on a tile with the probes.
    int hints = HINTS / (1 + patterns.costs.maxErrors(patterns.k) / 8);
    int forProbes = Math.max(2 * probes, Math.min(8 * probes, 4 * HINTS));
    return new Sizes(Math.max(PART, tile), tile, Math.max(hints, forProbes));
  }

  int parts(SequenceBatch batch) {
    return Math.max(1, Math.ceilDiv(batch.totalLetters(), part));
  }
}
