package io.nearmiss.node.pipeline;

import akka.actor.typed.ActorSystem;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.node.pipeline.LeaseCache.Lease;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One machine's loaded references, planned searches and their actors. Streams that ask the same
 * question share them, and they are released when nobody has asked for a while. Thread-safe.
 */
public final class Engine implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Engine.class);
  private static final Duration LINGER = Duration.ofMinutes(10);
  private static final int MAX_IDLE_SEARCHES = 4;

  /** Planning may build an index, which takes too long for any pool's thread. */
  private static final Executor OWN_THREAD =
      task -> Thread.ofPlatform().daemon().name("nearmiss-planner").start(task);

  /** Turns a question into a search; {@link Planner#plan} outside tests. */
  public interface Planning {
    Search<?> plan(SearchSpec spec, ReferenceSource source, Backend backend);
  }

  /** What the filters and verifiers have done so far. */
  public record Effort(long candidates, long filterNanos, long verifyNanos) {
    public static final Effort NONE = new Effort(0, 0, 0);

    static Effort of(SearchStats stats) {
      return new Effort(stats.candidates.sum(), stats.filterNanos.sum(), stats.verifyNanos.sum());
    }

    public Effort plus(Effort other) {
      return new Effort(
          candidates + other.candidates,
          filterNanos + other.filterNanos,
          verifyNanos + other.verifyNanos);
    }
  }

  private record Question(SearchSpec spec, StoredReference reference) {}

  private record Planned(Search<?> search, JobRunner pairs, Lease<ReferenceSource> source) {}

  private final ActorSystem<?> system;
  private final Backend backend;
  private final String backendName;
  private final Planning planning;
  private final LeaseCache<StoredReference, ReferenceSource> sources =
      new LeaseCache<>(Duration.ZERO, 0, ReferenceSource::close);
  private final LeaseCache<Question, Planned> searches =
      new LeaseCache<>(LINGER, MAX_IDLE_SEARCHES, this::retire);
  private final LeaseCache<Question, Catalog> surveys =
      new LeaseCache<>(LINGER, MAX_IDLE_SEARCHES, _ -> {});
  private final Set<SearchStats> counting = new HashSet<>();
  private Effort retired = Effort.NONE;

  public Engine(ActorSystem<?> system, Backend backend, Planning planning) {
    this.system = system;
    this.backend = backend;
    this.planning = planning;
    backendName = backend.chosenName();
  }

  public int threads() {
    return KernelThreads.count(system);
  }

  public Backend backend() {
    return backend;
  }

  /** Where kernels run: scalar, vector or opencl. */
  public String backendName() {
    return backendName;
  }

  /** A runner for one stream. It keeps the search loaded until it is dismissed. */
  public JobRunner hire(SearchSpec spec, StoredReference reference) {
    return new LeasedRunner(lease(spec, reference));
  }

  /** As {@link Workers#prepare}. */
  public CompletionStage<Catalog> prepare(SearchSpec spec, StoredReference reference) {
    Lease<Planned> lease = lease(spec, reference);
    return lease
        .ready()
        .thenApply(planned -> planned.search().catalog())
        .whenComplete((_, _) -> lease.close());
  }

  /** As {@link #prepare}, for a machine that will not search: it builds no index. */
  public CompletionStage<Catalog> survey(SearchSpec spec, StoredReference reference) {
    Supplier<Catalog> survey =
        () -> {
          try (ReferenceSource source = reference.open()) {
            return Planner.survey(spec, source);
          }
        };
    Lease<Catalog> lease =
        surveys.lease(
            new Question(spec, reference), () -> CompletableFuture.supplyAsync(survey, OWN_THREAD));
    return lease.ready().whenComplete((_, _) -> lease.close());
  }

  /** As {@link Workers#release}. */
  public void release(String sha256) {
    searches.evict(question -> question.reference().sha256().equals(sha256));
    sources.evict(reference -> reference.sha256().equals(sha256));
  }

  public synchronized Effort effort() {
    Effort sum = retired;
    for (SearchStats stats : counting) {
      sum = sum.plus(Effort.of(stats));
    }
    return sum;
  }

  @Override
  public void close() {
    searches.evict(_ -> true);
  }

  private Lease<Planned> lease(SearchSpec spec, StoredReference reference) {
    return searches.lease(
        new Question(spec, reference),
        () -> CompletableFuture.supplyAsync(() -> plan(spec, reference), OWN_THREAD));
  }

  private Planned plan(SearchSpec spec, StoredReference reference) {
    reference.checked();
    Lease<ReferenceSource> source =
        sources.lease(reference, () -> CompletableFuture.completedFuture(open(reference)));
    try {
      Search<?> search = planning.plan(spec, source.get(), backend);
      synchronized (this) {
        counting.add(search.stats());
      }
      return new Planned(search, HelpedRunner.of(system, search, threads()), source);
    } catch (RuntimeException | Error fault) {
      source.close();
      throw fault;
    }
  }

  private ReferenceSource open(StoredReference reference) {
    return ReferenceSource.cached(
            reference.file(), reference.indexFile(), warning -> LOG.info("{}", warning))
        .threads(threads());
  }

  private void retire(Planned planned) {
    var _ = planned.pairs().dismiss().thenRunAsync(() -> unload(planned));
  }

  private void unload(Planned planned) {
    synchronized (this) {
      counting.remove(planned.search().stats());
      retired = retired.plus(Effort.of(planned.search().stats()));
    }
    try {
      planned.search().close();
    } finally {
      planned.source().close();
    }
  }

  /** One stream's use of a shared pool. */
  private record LeasedRunner(Lease<Planned> lease) implements JobRunner {
    @Override
    public CompletionStage<?> ready() {
      return lease.ready();
    }

    @Override
    public int width() {
      return lease.get().pairs().width();
    }

    @Override
    public int parts(SequenceBatch batch) {
      return lease.get().pairs().parts(batch);
    }

    @Override
    public SearchTask start(SequenceBatch batch, int part, SearchTask.Listener listener) {
      return lease.get().pairs().start(batch, part, listener);
    }

    @Override
    public CompletionStage<?> dismiss() {
      lease.close();
      return CompletableFuture.completedStage(true);
    }
  }
}
