package io.nearmiss.core.engine.device;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.rank.ReadGrouper;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Stages;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;

/** All hits of one part of a batch, held back until it is known whether they are wanted. */
final class PartHits {
  private static final long MAX_BYTES = 16 << 20;

  private PartHits() {}

  /** Empty if they are too many to hold or no longer wanted; the stages must then be closed. */
  static Optional<HitBatch> collect(
      Stages<?> stages, SequenceBatch batch, int part, BooleanSupplier wanted) {
    var all = new HitBatch.Builder();
    boolean whole =
        stages.runWhile(
            batch,
            part,
            hits -> {
              all.addAll(hits, 0, hits.size());
              return all.sizeInBytes() <= MAX_BYTES && wanted.getAsBoolean();
            });
    return whole ? Optional.of(all.take()) : Optional.empty();
  }

  /** Whether both lead to the same output. Hits that the settings discard may differ. */
  static boolean agree(SearchSpec spec, SequenceBatch batch, HitBatch one, HitBatch other) {
    if (spec.firstHitOnly()) {
      return Arrays.equals(records(one), records(other));
    }
    return equal(one, other)
        || (spec.best() && equal(best(spec, batch, one), best(spec, batch, other)));
  }

  private static boolean equal(HitBatch one, HitBatch other) {
    return Arrays.equals(one.fields(), other.fields())
        && Arrays.equals(one.cigars(), other.cigars());
  }

  private static int[] records(HitBatch hits) {
    return IntStream.range(0, hits.size()).map(hits::record).distinct().toArray();
  }

  private static HitBatch best(SearchSpec spec, SequenceBatch batch, HitBatch hits) {
    var kept = new HitBatch.Builder();
    try (var grouper =
        new ReadGrouper(spec.maxHits() == 0 ? spec : spec.toBuilder().maxHits(0).build(), batch)) {
      // Ranking writes into its hits.
      grouper.add(new HitBatch(hits.fields().clone(), hits.cigars()));
      drain(grouper, kept);
      grouper.finish();
      drain(grouper, kept);
    }
    return kept.take();
  }

  private static void drain(ReadGrouper grouper, HitBatch.Builder kept) {
    for (var results = grouper.poll(); results != null; results = grouper.poll()) {
      kept.addAll(results.hits(), 0, results.hits().size());
    }
  }
}
