package io.nearmiss.gateway.cli.search;

import akka.actor.typed.ActorSystem;
import akka.stream.Attributes;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.SinkQueueWithCancel;
import akka.stream.javadsl.Source;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.output.HitEncoder;
import io.nearmiss.core.search.Search;
import io.nearmiss.node.pipeline.KernelThreads;
import io.nearmiss.node.pipeline.LocalSystem;
import io.nearmiss.node.pipeline.SearchPipeline;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;

/**
 * The search pipeline between a command's files and its output. Pieces are encoded on the kernel
 * threads and consumed on the caller's, so a stalled consumer stalls the reading.
 */
final class SearchStream {
  private record Piece(Results results, byte[] bytes) {}

  private final int threads;
  private final CompletableFuture<ActorSystem<Void>> starting;

  /** Starts the actor system in the background, while the caller loads the reference. */
  SearchStream(int threads) {
    this.threads = threads;
    starting =
        CompletableFuture.supplyAsync(
            () -> LocalSystem.start(threads), task -> Thread.ofPlatform().daemon().start(task));
  }

  /** Runs to the end. If it throws, kernels may still be using the search. */
  void run(
      Search<?> search,
      InputFiles inputs,
      HitEncoder encoder,
      Tally tally,
      BiConsumer<Results, byte[]> consumer) {
    ActorSystem<Void> system = starting.join();
    Executor kernels = system.dispatchers().lookup(KernelThreads.selector());
    SinkQueueWithCancel<Piece> pieces =
        Source.unfoldResource(() -> inputs, InputFiles::next, InputFiles::close)
            .addAttributes(Attributes.inputBuffer(1, 1))
            .via(SearchPipeline.flow(system, search, threads))
            .mapAsync(
                threads + 1,
                results ->
                    CompletableFuture.supplyAsync(() -> encode(encoder, results, tally), kernels))
            .runWith(Sink.<Piece>queue().addAttributes(Attributes.inputBuffer(1, 1)), system);
    for (Optional<Piece> piece = next(pieces); piece.isPresent(); piece = next(pieces)) {
      consumer.accept(piece.get().results(), piece.get().bytes());
    }
    inputs.throwAnyFault();
  }

  /** Ends the actor system without waiting for it. */
  void stop() {
    var _ = starting.thenAccept(ActorSystem::terminate);
  }

  private static Optional<Piece> next(SinkQueueWithCancel<Piece> pieces) {
    return pieces.pull().toCompletableFuture().join();
  }

  private static Piece encode(HitEncoder encoder, Results results, Tally tally) {
    long start = System.nanoTime();
    var piece = new Piece(results, encoder.encode(results));
    tally.count(results);
    tally.encodeNanos.add(System.nanoTime() - start);
    return piece;
  }
}
