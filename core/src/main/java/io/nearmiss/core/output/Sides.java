package io.nearmiss.core.output;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.Catalog;
import org.jspecify.annotations.Nullable;

/**
 * Finds a hit's query and target, which change places in {@code locate}.
 *
 * @param streamed every streamed record, where they are known beforehand
 */
record Sides(SearchSpec spec, Catalog reference, @Nullable Catalog streamed) {
  static final int FIXED_LINE_BYTES = 256;

  boolean streamsTargets() {
    return spec.mode() == SearchSpec.Mode.LOCATE;
  }

  /** Every target, or null if they are only known as they come. */
  @Nullable Catalog targets() {
    return streamsTargets() ? streamed : reference;
  }

  /** Enough for a hit's line in any format, but for a read's letters and qualities. */
  long lineBytes(Results results, int hit) {
    HitBatch hits = results.hits();
    int names =
        results.records().names().length(hits.record(hit))
            + reference.names().length(hits.sequence(hit));
    return FIXED_LINE_BYTES + 2L * names + 12L * (hits.cigarEnd(hit) - hits.cigarStart(hit));
  }

  ByteRows queryNames(Results results) {
    return streamsTargets() ? reference.names() : results.records().names();
  }

  ByteRows targetNames(Results results) {
    return streamsTargets() ? results.records().names() : reference.names();
  }

  int query(Results results, int hit) {
    return streamsTargets() ? results.hits().sequence(hit) : results.hits().record(hit);
  }

  int target(Results results, int hit) {
    return streamsTargets() ? results.hits().record(hit) : results.hits().sequence(hit);
  }

  int queryLength(Results results, int hit) {
    int query = query(results, hit);
    return streamsTargets() ? reference.length(query) : results.records().length(query);
  }

  int targetLength(Results results, int hit) {
    int target = target(results, hit);
    return streamsTargets() ? results.records().length(target) : reference.length(target);
  }
}
