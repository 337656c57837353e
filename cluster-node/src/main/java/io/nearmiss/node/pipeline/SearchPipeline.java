package io.nearmiss.node.pipeline;

import akka.NotUsed;
import akka.actor.typed.ActorSystem;
import akka.stream.javadsl.Flow;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.SequenceBatch;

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

  /**
   * The part of {@link #flow} that a worker node runs. It must apply {@code --best}: which worse
   * hits a search finds may vary, and a batch is resumed by counting hits. It leaves {@code
   * --max-hits} to the gateway, which counts the cuts.
   */
  public static Flow<SequenceBatch, RawHits, NotUsed> onWorker(SearchSpec spec, Crew crew) {
    var hits = Flow.fromGraph(new OrderedJobs(() -> crew, Traffic::alone));
    if (!spec.best()) {
      return hits;
    }
    return hits.via(new Assembly(SearchSpec.of(spec.mode()).best(true).build()))
        .map(piece -> new RawHits(piece.records(), piece.hits(), piece.endsBatch()));
  }
}
