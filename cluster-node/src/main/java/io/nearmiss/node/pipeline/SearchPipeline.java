package io.nearmiss.node.pipeline;

import akka.NotUsed;
import akka.actor.typed.ActorSystem;
import akka.japi.Pair;
import akka.stream.Attributes;
import akka.stream.javadsl.Flow;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.SinkQueueWithCancel;
import akka.stream.javadsl.Source;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one graph behind every search, top to bottom:
 *
 * <pre>
 * read -> {@link OrderedJobs} -> {@link GroupByRead} -> encode or gather -> consume
 *           |        ^
 *     {@link FilterActor} -> {@link VerifierActor}, here or on a worker node
 * </pre>
 *
 * Demand flows back from the consumer to the reader, so a stalled consumer stalls the reading.
 */
public final class SearchPipeline {
  /** The most bytes of results that wait for one commit, unless one piece is larger. */
  public static final long GATHERED_BYTES = 4 << 20;

  private SearchPipeline() {}

  /**
   * Runs the graph to its end, and gives its output to the consumer on the calling thread. If
   * reading fails, the records before the fault are searched and consumed before it is thrown.
   *
   * @param input blocks for the next batch, on one of the {@code readers}; null ends it
   * @param stages a {@link #search} and whatever follows it
   */
  public static <T> void run(
      ActorSystem<?> system,
      Supplier<@Nullable SequenceBatch> input,
      Executor readers,
      Flow<SequenceBatch, T, NotUsed> stages,
      Consumer<T> consumer) {
    var fault = new AtomicReference<@Nullable Throwable>();
    SinkQueueWithCancel<T> output =
        read(input, readers, fault).via(stages).runWith(queue(), system);
    try {
      for (Optional<T> next = pull(output); next.isPresent(); next = pull(output)) {
        consumer.accept(next.get());
      }
    } finally {
      output.cancel();
    }
    Throwable cause = fault.get();
    if (cause != null) {
      throw unchecked(cause);
    }
  }

  /** A fault ends the stream normally, since a failure would overtake the results before it. */
  private static Source<SequenceBatch, NotUsed> read(
      Supplier<@Nullable SequenceBatch> input,
      Executor readers,
      AtomicReference<@Nullable Throwable> fault) {
    Supplier<Optional<Pair<NotUsed, SequenceBatch>>> next =
        () -> {
          try {
            return Optional.ofNullable(input.get())
                .map(batch -> Pair.create(NotUsed.getInstance(), batch));
          } catch (RuntimeException | OutOfMemoryError e) {
            fault.set(e);
            return Optional.empty();
          }
        };
    return Source.unfoldAsync(
        NotUsed.getInstance(), _ -> CompletableFuture.supplyAsync(next, readers));
  }

  /**
   * Batches in, ranked results out, in order. Streams that share the flow share one runner's width.
   */
  public static Flow<SequenceBatch, Results, NotUsed> search(
      SearchSpec spec, Supplier<JobRunner> runner, Traffic traffic) {
    return Flow.fromGraph(new OrderedJobs(runner, traffic.newRun())).via(new GroupByRead(spec));
  }

  /**
   * A search on this system's {@link KernelThreads}. When the flow completes or fails, its filters
   * and verifiers are closed; after a cancellation they close as their current step ends. The
   * search stays the caller's to close.
   */
  public static Flow<SequenceBatch, Results, NotUsed> search(
      ActorSystem<?> system, Search<?> search, int threads) {
    return search(search.spec(), () -> HelpedRunner.of(system, search, threads), new Traffic());
  }

  /**
   * The part of a search that a worker node runs on one batch. It must apply {@code --best}: which
   * worse hits a search finds may vary, and a batch is resumed by counting hits. It leaves {@code
   * --max-hits} to the gateway, which counts the cuts.
   */
  public static SinkQueueWithCancel<RawHits> onWorker(
      ActorSystem<?> system, SearchSpec spec, JobRunner runner, SequenceBatch batch) {
    Source<RawHits, NotUsed> hits =
        Source.single(batch).via(new OrderedJobs(() -> runner, new Traffic().newRun()));
    if (spec.best()) {
      hits =
          hits.via(
                  new GroupByRead(spec.maxHits() == 0 ? spec : spec.toBuilder().maxHits(0).build()))
              .map(piece -> new RawHits(piece.records(), piece.hits(), piece.endsBatch()));
    }
    return hits.runWith(queue(), system);
  }

  /** For a file: encodes pieces on the kernel threads, several at once, and keeps their order. */
  public static <T> Flow<Results, T, NotUsed> encode(
      ActorSystem<?> system, int threads, Function<Results, T> encoder) {
    Executor kernels = system.dispatchers().lookup(KernelThreads.selector());
    return Flow.<Results>create()
        .mapAsync(
            // Searching has more steps in the threads' queue. With fewer, hits would pile up here.
            2 * threads + 4,
            piece -> CompletableFuture.supplyAsync(() -> encoder.apply(piece), kernels));
  }

  /** For a store: pieces that queue up behind one commit share the next. */
  public static Flow<Results, List<Results>, NotUsed> gather() {
    return Flow.<Results>create()
        .<List<Results>>batchWeighted(
            GATHERED_BYTES,
            piece -> piece.hits().sizeInBytes() + readBytes(piece),
            piece -> new ArrayList<>(List.of(piece)),
            (group, piece) -> {
              group.add(piece);
              return group;
            });
  }

  /** Pieces share their batch, so only the last one answers for it. */
  private static long readBytes(Results piece) {
    return piece.endsBatch() ? piece.records().sizeInBytes() : 0;
  }

  private static <T> Sink<T, SinkQueueWithCancel<T>> queue() {
    return Sink.<T>queue().addAttributes(Attributes.inputBuffer(1, 1));
  }

  private static <T> Optional<T> pull(SinkQueueWithCancel<T> output) {
    try {
      return output.pull().toCompletableFuture().get();
    } catch (ExecutionException e) {
      throw unchecked(Failures.unwrap(e));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the search was interrupted");
    }
  }

  private static RuntimeException unchecked(Throwable cause) {
    return cause instanceof RuntimeException e ? e : new CompletionException(cause);
  }
}
