package io.nearmiss.node.cluster.dispatch;

import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.node.cluster.Protocol;
import io.nearmiss.node.cluster.SharedFile;
import io.nearmiss.node.ingest.Ingest;
import io.nearmiss.node.ingest.InputDealer;
import io.nearmiss.node.ingest.Position;
import io.nearmiss.node.ingest.RawSource;
import io.nearmiss.node.pipeline.StoredReference;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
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

  /** How long a large input may wait for a worker that is loading its search. */
  private static final Duration WAIT_FOR_WORKER = Duration.ofMinutes(1);

  private static final Duration LOOK_AGAIN = Duration.ofMillis(20);

  private static final Executor FEEDERS =
      Executors.newCachedThreadPool(Thread.ofPlatform().daemon().name("nearmiss-dealer").factory());

  private final Dispatcher dispatcher;
  private final ReferenceShelf shelf;
  private final Duration patience;
  private final long wholeInputBytes;
  private final LongSupplier clockMillis;
  private final Queue<Long> sizesUnderWay = new ConcurrentLinkedQueue<>();
  private final AtomicInteger heldBack = new AtomicInteger();

  Dealer(
      Dispatcher dispatcher,
      ReferenceShelf shelf,
      Duration patience,
      long wholeInputBytes,
      LongSupplier clockMillis) {
    this.clockMillis = clockMillis;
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
      List<RawSource> files,
      Ingest.CommitSink sink,
      CompletionStage<?> aborted) {
    if (wholeInputBytes == 0 || !files.stream().allMatch(RawSource::isUnread)) {
      return false;
    }
    RawSource first = files.getFirst();
    boolean sized = files.stream().allMatch(file -> file.size() > 0);
    Long size = sized ? files.stream().mapToLong(RawSource::size).sum() : 0;
    sizesUnderWay.add(size);
    shelf.add(reference);
    // All workers are asked, so that a newcomer is ready for a later input or part.
    Protocol.Prepare question = dispatcher.ask(spec, reference.sha256(), false);
    try {
      if (!awaitLoaded(question, first)) {
        return false;
      }
      DealtInput whole = size > 0 ? placeWhole(question, task, files, size) : null;
      return whole != null
          ? readWhole(whole, task, files, sink, aborted)
          : files.size() == 1 && readInParts(question, task, first, sink, aborted);
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      return false;
    } finally {
      sizesUnderWay.remove(size);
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
      holdBack();
    }
    return false;
  }

  private void holdBack() throws InterruptedException {
    heldBack.incrementAndGet();
    try {
      Thread.sleep(LOOK_AGAIN);
    } finally {
      heldBack.decrementAndGet();
    }
  }

  /** A whole input uses one worker only, so the others need work that lasts about as long. */
  private @Nullable DealtInput placeWhole(
      Protocol.Prepare question, Task task, List<RawSource> files, long size)
      throws InterruptedException {
    RawSource first = files.getFirst();
    // Of a watched file, only what is on its way takes memory.
    long inFlight = (long) files.size() * Protocol.InputBytes.WINDOW_BYTES;
    long kept = first.file() == null ? size : Math.min(size, inFlight);
    boolean large = size > wholeInputBytes;
    long began = clockMillis.getAsLong();
    while (!first.isClosed()) {
      long alike = large ? sizesUnderWay.stream().filter(other -> other >= size / 2).count() : 0;
      boolean hasCompany =
          large
              ? alike >= Math.max(2, dispatcher.workers())
              : size <= task.batchLetters() / 2 || dispatcher.hasInputsForAll();
      if (hasCompany) {
        boolean mayFindRoom = dispatcher.anyLoads(question);
        DealtInput placed =
            dispatcher.place(question, new InputPlaces.Load(false, files.size(), kept, alike));
        if (placed != null || !mayFindRoom) {
          return placed;
        }
      }
      Duration wait = large && hasCompany ? WAIT_FOR_WORKER : WAIT_FOR_COMPANY;
      if (clockMillis.getAsLong() - began >= wait.toMillis()) {
        break;
      }
      holdBack();
    }
    return null;
  }

  private boolean readWhole(
      DealtInput input,
      Task task,
      List<RawSource> files,
      Ingest.CommitSink sink,
      CompletionStage<?> aborted)
      throws InterruptedException {
    boolean finished = false;
    try {
      var _ = aborted.thenRun(() -> input.fail("it was called off"));
      List<SharedFile> shared = new ArrayList<>();
      for (RawSource file : files) {
        RawSource.Watched watched = file.file();
        if (watched == null) {
          file.keep();
        } else {
          shared.add(SharedFile.of(watched));
        }
      }
      input.start(task, shared);
      for (int transfer = 0; transfer < files.size(); transfer++) {
        FEEDERS.execute(new WholeFeed(input.transfers.get(transfer), files.get(transfer)));
      }
      finished = input.commitAll(Position.START, sink, patience) != null;
      return finished;
    } catch (IOException _) {
      // Whoever parses a file that is out of reach reports it.
      return false;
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
