package io.nearmiss.node.pipeline;

import akka.NotUsed;
import akka.actor.typed.ActorSystem;
import akka.stream.javadsl.Flow;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.concurrent.CompletionStage;

/** The computing power behind a service, shared by its runs: one machine's, or a cluster's. */
public interface Workers extends AutoCloseable {
  /** This machine alone. The system's configuration must hold {@link KernelThreads#config}. */
  static Workers local(ActorSystem<?> system, Backend backend) {
    return new LocalWorkers(new Engine(system, backend, Planner::plan));
  }

  /**
   * Plans a search ahead of its first input, building the index if this machine will use one. The
   * stage fails with a {@code BadSettingException} or {@code BadInputException} if it cannot be
   * served.
   */
  CompletionStage<Catalog> prepare(SearchSpec spec, StoredReference reference);

  /**
   * A flow for one run, which may be materialized once for each input. Runs get equal shares
   * however many inputs they have, and one whose consumer stalls holds up no other.
   */
  Flow<SequenceBatch, Results, NotUsed> search(SearchSpec spec, StoredReference reference);

  /** Drops what is cached of a reference, as soon as no search uses it. */
  void release(StoredReference reference);

  /** Never blocks. */
  WorkStatus status();

  @Override
  void close();
}
