package io.nearmiss.node.cluster.dispatch;

import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.node.cluster.Protocol;
import io.nearmiss.node.ingest.Ingest;
import io.nearmiss.node.ingest.InputDealer;
import io.nearmiss.node.ingest.Position;
import io.nearmiss.node.ingest.RawSource;
import io.nearmiss.node.pipeline.StoredReference;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Deals each input out in the way that suits it and the cluster now: whole, in parts, or not. */
final class Dealer implements InputDealer {
  /** FASTQ has a quality for each base. */
  private static final int BYTES_A_LETTER = 2;

  /** Larger parts cost the gateway fewer commits, but leave workers idle at an input's end. */
  private static final int MOST_BATCHES_A_PART = 8;

  /** Files that are sent together arrive a moment apart, and the first must not seem alone. */
  private static final Duration WAIT_FOR_COMPANY = Duration.ofMillis(100);

  private static final Duration LOOK_AGAIN = Duration.ofMillis(20);

  private static final Executor FEEDERS =
      Executors.newCachedThreadPool(Thread.ofPlatform().daemon().name("nearmiss-dealer").factory());

  private final Dispatcher dispatcher;
  private final ReferenceShelf shelf;
  private final Duration patience;
  private final long wholeInputBytes;
  private final AtomicInteger heldBack = new AtomicInteger();

  Dealer(Dispatcher dispatcher, ReferenceShelf shelf, Duration patience, long wholeInputBytes) {
    this.dispatcher = dispatcher;
    this.shelf = shelf;
    this.patience = patience;
    this.wholeInputBytes = wholeInputBytes;
  }

  @Override
  public boolean deal(
      SearchSpec spec,
      StoredReference reference,
      Task task,
      RawSource source,
      Ingest.CommitSink sink,
      CompletionStage<?> aborted) {
    if (wholeInputBytes == 0 || !source.isUnread()) {
      return false;
    }
    shelf.add(reference);
    // All workers are asked, so that a newcomer is ready for a later input or part.
    Protocol.Prepare question = dispatcher.ask(spec, reference.sha256(), false);
    try {
      if (!awaitLoaded(question, source)) {
        return false;
      }
      DealtInput whole = placeWhole(question, task, source);
      return whole != null
          ? readWhole(whole, task, source, sink, aborted)
          : readInParts(question, task, source, sink, aborted);
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      return false;
    } finally {
      dispatcher.forget(question.question());
    }
  }

  @Override
  public CompletableFuture<byte @Nullable []> call(
      SearchSpec spec, StoredReference reference, Supplier<byte[]> families) {
    return dispatcher.call(spec, reference.sha256(), families.get());
  }

  @Override
  public int inputsAtOnce() {
    return dispatcher.inputsAtOnce();
  }

  /** Whether a sender is being held back. */
  boolean holdsInput() {
    return heldBack.get() > 0 || dispatcher.holdsInput();
  }

  /** Batches would wait for a worker to load the search too. Returns whether one has. */
  private boolean awaitLoaded(Protocol.Prepare question, RawSource source)
      throws InterruptedException {
    while (!source.isClosed()) {
      InputPlaces.Readiness readiness = dispatcher.readiness(question);
      if (readiness != InputPlaces.Readiness.LOADING) {
        return readiness == InputPlaces.Readiness.LOADED;
      }
      heldBack.incrementAndGet();
      try {
        Thread.sleep(LOOK_AGAIN);
      } finally {
        heldBack.decrementAndGet();
      }
    }
    return false;
  }

  /** A whole input uses one worker only, so the others must have work, or it must be very small. */
  private @Nullable DealtInput placeWhole(Protocol.Prepare question, Task task, RawSource source)
      throws InterruptedException {
    if (source.size() == 0 || source.size() > wholeInputBytes) {
      return null;
    }
    long deadline = System.nanoTime() + WAIT_FOR_COMPANY.toNanos();
    while (source.size() > task.batchLetters() / 2 && !dispatcher.hasInputsForAll()) {
      if (System.nanoTime() - deadline >= 0) {
        return null;
      }
      Thread.sleep(LOOK_AGAIN);
    }
    return dispatcher.placeWhole(question, source.size());
  }

  private boolean readWhole(
      DealtInput input,
      Task task,
      RawSource source,
      Ingest.CommitSink sink,
      CompletionStage<?> aborted)
      throws InterruptedException {
    boolean finished = false;
    try {
      var _ = aborted.thenRun(() -> input.fail("it was called off"));
      source.keep();
      FEEDERS.execute(new WholeFeed(input, task, source));
      finished = input.commitAll(Position.START, sink, patience) != null;
      return finished;
    } finally {
      input.close(finished);
      dispatcher.vacate(input);
    }
  }

  private boolean readInParts(
      Protocol.Prepare question,
      Task task,
      RawSource source,
      Ingest.CommitSink sink,
      CompletionStage<?> aborted)
      throws InterruptedException {
    long least = (long) BYTES_A_LETTER * task.batchLetters();
    var rule = new RawSource.Cutting(least, MOST_BATCHES_A_PART * least, question.spec().paired());
    if (!source.keepInParts(rule)) {
      return false;
    }
    var input = new PartedInput(dispatcher, question, task, source, rule.mostBytes(), heldBack);
    var _ = aborted.thenRun(input::callOff);
    return input.read(FEEDERS, sink, patience);
  }
}
