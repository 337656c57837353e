package io.nearmiss.gateway.cli.input;

import akka.actor.typed.ActorSystem;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.io.write.HitEncoder;
import io.nearmiss.core.search.Search;
import io.nearmiss.gateway.cli.terminal.Progress;
import io.nearmiss.node.ingest.ReadSource;
import io.nearmiss.node.pipeline.LocalSystem;
import io.nearmiss.node.pipeline.SearchPipeline;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The search pipeline between a command's files and its output. Pieces are encoded on the kernel
 * threads and consumed on the caller's, so a stalled consumer stalls the reading.
 */
public final class SearchStream implements AutoCloseable {
  private record Piece(Results results, byte[] bytes) {}

  private final ExecutorService reader =
      Executors.newSingleThreadExecutor(
          Thread.ofPlatform().daemon().name("nearmiss-reader").factory());
  private final SearchTotals totals;
  private final int threads;
  private final Progress progress;
  private final long madeAt = System.nanoTime();
  private final CompletableFuture<ActorSystem<Void>> starting;

  /** Starts the actor system in the background, while the caller loads the reference. */
  public SearchStream(SearchTotals totals, int threads, Progress progress) {
    this.totals = totals;
    this.progress = progress;
    this.threads = threads;
    starting =
        CompletableFuture.supplyAsync(
            () -> LocalSystem.start(threads), task -> Thread.ofPlatform().daemon().start(task));
  }

  /** Says that the search is planned, and has the progress line show the totals from now on. */
  public void prepared() {
    totals.prepareNanos.add(System.nanoTime() - madeAt);
    progress.show(totals::progress);
  }

  /** Runs to the end. If it throws, kernels may still be using the search. */
  public void run(
      Search<?> search,
      List<Path> inputs,
      Function<Path, ReadSource> opener,
      HitEncoder encoder,
      BiConsumer<Results, byte[]> consumer) {
    ActorSystem<Void> system = starting.join();
    var stages =
        SearchPipeline.search(system, search, threads)
            .via(SearchPipeline.encode(system, threads, results -> encode(encoder, results)));
    SearchPipeline.run(
        system,
        new InputFiles(inputs, opener, totals)::next,
        reader,
        stages,
        piece -> consumer.accept(piece.results(), piece.bytes()));
  }

  /** The same for hits that are not written. */
  public void run(
      Search<?> search,
      List<Path> inputs,
      Function<Path, ReadSource> opener,
      Consumer<Results> consumer) {
    run(search, inputs, opener, _ -> new byte[0], (results, _) -> consumer.accept(results));
  }

  /** Ends the actor system without waiting for it. */
  @Override
  public void close() {
    reader.shutdown();
    var _ = starting.thenAccept(ActorSystem::terminate);
  }

  private Piece encode(HitEncoder encoder, Results results) {
    long start = System.nanoTime();
    var piece = new Piece(results, encoder.encode(results));
    totals.count(results);
    totals.encodeNanos.add(System.nanoTime() - start);
    return piece;
  }
}
