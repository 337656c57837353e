package io.nearmiss.node.pipeline;

import akka.NotUsed;
import akka.actor.typed.ActorSystem;
import akka.stream.javadsl.Flow;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.function.Supplier;

/** The one graph behind every search: batches in, results out, in order and under backpressure. */
public final class SearchPipeline {
  private SearchPipeline() {}

  /**
   * Searches on this system's {@link KernelThreads}. When the flow completes or fails, its filters
   * and verifiers are closed; after a cancellation they close as their current step ends. The
   * search stays the caller's to close.
   */
  public static Flow<SequenceBatch, Results, NotUsed> flow(
      ActorSystem<?> system, Search<?> search, int threads) {
    return new Traffic().run(search.spec(), () -> new PairPool<>(system, search, threads));
  }

  /** The first half of {@link #flow}, which is all that a worker node runs. */
  public static Flow<SequenceBatch, RawHits, NotUsed> rawHits(Supplier<Crew> hire) {
    return Flow.fromGraph(new OrderedJobs(hire, Traffic::alone));
  }
}
