package io.nearmiss.node.cluster.dispatch;

import akka.util.ByteString;
import io.nearmiss.node.cluster.Protocol;
import io.nearmiss.node.ingest.Ingest;
import io.nearmiss.node.ingest.InputDealer;
import io.nearmiss.node.ingest.Position;
import io.nearmiss.node.ingest.RawSource;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An input whose parts several workers read at once. One thread sends the parts, and the input's
 * own thread commits them in order. A part that ends well proves that the next starts with a
 * record.
 */
final class PartedInput {
  private static final Logger LOG = LoggerFactory.getLogger(PartedInput.class);

  /** How far a part may outgrow its size for want of a place to cut it. */
  private static final long SLACK_BYTES = 16 << 20;

  /** Workers may join while the sender is held back. */
  private static final long LOOK_AGAIN_MILLIS = 250;

  private final Dispatcher dispatcher;
  private final Protocol.Prepare question;
  private final InputDealer.Task task;
  private final RawSource source;
  private final long partBytes;
  private final AtomicInteger heldBack;

  /** Has a permit whenever there may be room for another part. It never blocks the dispatcher. */
  private final Semaphore room = new Semaphore(0);

  /** Those that are not committed, oldest first. */
  private final Deque<DealtInput> parts = new ArrayDeque<>();

  private @Nullable DealtInput last;
  private boolean feeding = true;
  private boolean calledOff;

  /** The source is cut already. {@code heldBack} counts this input while it waits for workers. */
  PartedInput(
      Dispatcher dispatcher,
      Protocol.Prepare question,
      InputDealer.Task task,
      RawSource source,
      long partBytes,
      AtomicInteger heldBack) {
    this.dispatcher = dispatcher;
    this.question = question;
    this.task = task;
    this.source = source;
    this.partBytes = partBytes;
    this.heldBack = heldBack;
  }

  /**
   * Returns whether all is committed. If not, the source starts with the first part that is not.
   */
  boolean read(Executor feeders, Ingest.CommitSink sink, Duration patience)
      throws InterruptedException {
    feeders.execute(this::feed);
    try {
      for (DealtInput part; (part = awaitOldest()) != null; ) {
        Position end = part.commitAll(source.start(), sink, patience);
        if (end == null) {
          return false;
        } else if (retire(part)) {
          return true;
        }
        source.dropPart(end);
      }
      return false;
    } finally {
      callOff();
      releaseAll();
    }
  }

  /** Makes {@link #read} give up. Any thread may call it. */
  synchronized void callOff() {
    calledOff = true;
    parts.forEach(part -> part.fail("it was called off"));
    notifyAll();
    room.release();
  }

  private synchronized @Nullable DealtInput awaitOldest() throws InterruptedException {
    while (parts.isEmpty() && feeding && !calledOff) {
      wait();
    }
    return calledOff ? null : parts.peek();
  }

  /** Returns whether it was the input's last part. */
  private synchronized boolean retire(DealtInput part) {
    parts.remove();
    part.close(true);
    dispatcher.vacate(part);
    room.release();
    return part.equals(last);
  }

  private synchronized void releaseAll() {
    for (DealtInput part; (part = parts.poll()) != null; ) {
      part.close(false);
      dispatcher.vacate(part);
    }
  }

  private void feed() {
    try {
      DealtInput part;
      do {
        part = awaitPlace();
      } while (part != null && sendUpToCut(part));
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    } finally {
      synchronized (this) {
        feeding = false;
        notifyAll();
      }
    }
  }

  /** Returns whether another part follows. */
  private boolean sendUpToCut(DealtInput part) {
    FileTransfer transfer = part.transfers.getFirst();
    boolean whole = false;
    try {
      part.start(task, List.of());
      for (long sent = 0; sent <= partBytes + SLACK_BYTES && !part.done.isDone(); ) {
        ByteString chunk = source.keepNext();
        if (chunk == null) {
          synchronized (this) {
            last = part;
          }
        }
        if (chunk == null || chunk.isEmpty()) {
          whole = true;
          return chunk != null;
        } else if (!source.isFitForParts()) {
          break;
        }
        sent += chunk.size();
        transfer.sendChunk(chunk);
      }
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      // The worker stores the records before the fault, which the source then throws again.
      LOG.debug("The bytes of {} have stopped: {}", task.samples().inputName(), e.toString());
    } finally {
      transfer.end(whole);
    }
    return false;
  }

  /** Null if no worker takes the next part, and none of this input's own will make room. */
  private @Nullable DealtInput awaitPlace() throws InterruptedException {
    while (true) {
      room.drainPermits();
      synchronized (this) {
        DealtInput part =
            calledOff ? null : dispatcher.place(question, InputPlaces.Load.ofPart(partBytes));
        if (part != null) {
          var _ = part.done.thenRun(room::release);
          parts.add(part);
          notifyAll();
          return part;
        } else if (calledOff || parts.isEmpty()) {
          return null;
        }
      }
      heldBack.incrementAndGet();
      try {
        var _ = room.tryAcquire(LOOK_AGAIN_MILLIS, TimeUnit.MILLISECONDS);
      } finally {
        heldBack.decrementAndGet();
      }
    }
  }
}
