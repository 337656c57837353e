package io.nearmiss.core.search;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;

/** Thread-safe counters behind {@code --stats} and the metrics. */
public final class SearchStats {
  /** Counted by the filter. */
  public final LongAdder candidates = new LongAdder();

  /** The filter's prediction for random sequences; 0 where it has none. */
  public final DoubleAdder expectedCandidates = new DoubleAdder();

  /** Time in each stage, summed over threads, counted by whoever drives the stages. */
  public final LongAdder filterNanos = new LongAdder();

  public final LongAdder verifyNanos = new LongAdder();

  private final Set<String> plans = new ConcurrentSkipListSet<>();

  /** Records one of the planner's choices, in words. Queries of other lengths may get others. */
  public void notePlan(String plan) {
    plans.add(plan);
  }

  public List<String> plans() {
    return List.copyOf(plans);
  }
}
