package io.nearmiss.gateway.cli.input;

import akka.actor.typed.ActorSystem;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.io.write.HitEncoder;
import io.nearmiss.core.search.Search;
import io.nearmiss.node.pipeline.LocalSystem;
import io.nearmiss.node.pipeline.SearchPipeline;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;

/**
 * The search pipeline between a command's files and its output. Pieces are encoded on the kernel
 * threads and consumed on the caller's, so a stalled consumer stalls the reading.
 */
public final class SearchStream {
  private record Piece(Results results, byte[] bytes) {}

  private final ExecutorService reader =
      Executors.newSingleThreadExecutor(
          Thread.ofPlatform().daemon().name("nearmiss-reader").factory());
  private final int threads;
  private final CompletableFuture<ActorSystem<Void>> starting;

  /** Starts the actor system in the background, while the caller loads the reference. */
  public SearchStream(int threads) {
    this.threads = threads;
    starting =
        CompletableFuture.supplyAsync(
            () -> LocalSystem.start(threads), task -> Thread.ofPlatform().daemon().start(task));
  }

  /** Runs to the end. If it throws, kernels may still be using the search. */
  public void run(
      Search<?> search,
      InputFiles inputs,
      HitEncoder encoder,
      SearchTotals tally,
      BiConsumer<Results, byte[]> consumer) {
    ActorSystem<Void> system = starting.join();
    var stages =
        SearchPipeline.search(system, search, threads)
            .via(
                SearchPipeline.encode(system, threads, results -> encode(encoder, results, tally)));
    SearchPipeline.run(
        system,
        inputs::next,
        reader,
        stages,
        piece -> consumer.accept(piece.results(), piece.bytes()));
  }

  /** Ends the actor system without waiting for it. */
  public void stop() {
    reader.shutdown();
    var _ = starting.thenAccept(ActorSystem::terminate);
  }

  private static Piece encode(HitEncoder encoder, Results results, SearchTotals tally) {
    long start = System.nanoTime();
    var piece = new Piece(results, encoder.encode(results));
    tally.count(results);
    tally.encodeNanos.add(System.nanoTime() - start);
    return piece;
  }
}
