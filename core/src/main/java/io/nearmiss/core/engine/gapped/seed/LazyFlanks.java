package io.nearmiss.core.engine.gapped.seed;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Makes a search's {@link DistinctFlanks} once they promise to repay the work. One thread builds
 * them while the others go on without. Thread-safe.
 */
public final class LazyFlanks {
  /** Where more of the sampled k-mers have a seed, looking those up twice costs too much. */
  private static final int SAMPLES_A_SEED = 8;

  private final SeedTable table;
  private final AtomicLong lettersToWait;
  private volatile @Nullable DistinctFlanks built;

  public LazyFlanks(SeedTable table) {
    this.table = table;
    lettersToWait = new AtomicLong(DistinctFlanks.suits(table) ? table.span() : Long.MAX_VALUE);
  }

  /** For reads like the last ones, whose samples gave so many seeded look-ups; or null. */
  @Nullable DistinctFlanks after(long samples, long seeded) {
    if (seeded * SAMPLES_A_SEED >= samples) {
      return null;
    }
    long letters = samples * table.plan.stride();
    long before = lettersToWait.getAndAdd(-letters);
    if (before > 0 && before <= letters) {
      built = new DistinctFlanks(table);
    }
    return built;
  }
}
