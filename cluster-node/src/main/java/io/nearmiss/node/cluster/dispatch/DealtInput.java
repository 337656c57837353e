package io.nearmiss.node.cluster.dispatch;

import akka.util.ByteString;
import io.nearmiss.node.cluster.Fault;
import io.nearmiss.node.cluster.Protocol;
import io.nearmiss.node.cluster.SharedFile;
import io.nearmiss.node.ingest.Ingest;
import io.nearmiss.node.ingest.InputDealer;
import io.nearmiss.node.ingest.Position;
import io.nearmiss.node.ingest.RecordMarks;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An input, or a part of one, that one worker reads, as the gateway sees it. One thread sends the
 * bytes, and the input's own thread commits. There is one attempt: after any trouble the gateway
 * reads on itself.
 */
final class DealtInput {
  private static final Logger LOG = LoggerFactory.getLogger(DealtInput.class);

  /** A message costs far more than a copy, so small chunks are joined, though not for long. */
  private static final int MESSAGE_BYTES = Protocol.InputBytes.MOST_BYTES;

  private static final long FLUSH_MILLIS = 100;

  /** While no bytes are expected, or none can be sent. */
  private static final long IDLE_MILLIS = 1000;

  private record Reply(Protocol.FromReader message, long nanos) {}

  final long attempt;
  final Peer.Session session;
  final Protocol.Prepare question;
  final boolean isPart;

  /** The gateway's heap that is set aside for it. */
  final long reservedBytes;

  /** Completes when the worker has no more to do, be its commits stored or not. */
  final CompletableFuture<Boolean> done = new CompletableFuture<>();

  private final BlockingQueue<Reply> replies = new LinkedBlockingQueue<>();
  private ByteString unsent = ByteString.emptyByteString();
  private long credit;
  private boolean hasFile;
  private @Nullable Long copy;
  private boolean holding;
  private boolean ended;
  private boolean closed;
  private boolean hung;

  DealtInput(
      long attempt,
      Peer.Session session,
      Protocol.Prepare question,
      boolean isPart,
      long reservedBytes) {
    this.attempt = attempt;
    this.session = session;
    this.question = question;
    this.isPart = isPart;
    this.reservedBytes = reservedBytes;
  }

  /** Never blocks. */
  synchronized void receive(Protocol.FromReader message) {
    if (message instanceof Protocol.Want want) {
      credit += want.bytes();
      hasFile |= want.hasFile();
      copy = want.copy();
      notifyAll();
    } else {
      replies.add(new Reply(message, System.nanoTime()));
    }
    if (message instanceof Protocol.InputDone) {
      done.complete(true);
    }
  }

  /** Makes {@link #commitAll} give up. */
  void fail(String why) {
    receive(new Protocol.InputDone(attempt, new Fault(why, false), List.of()));
  }

  /** Whether the sender is being held back. */
  synchronized boolean isHolding() {
    return holding;
  }

  /** Whether it was given up because the worker fell silent, though it had bytes to read. */
  synchronized boolean hasHung() {
    return hung;
  }

  /** Whether the worker found the file on its own disk. */
  synchronized boolean hasFile() {
    return hasFile;
  }

  /** The checksum of a file that the worker has found in the input's place, or null. */
  synchronized @Nullable Long copy() {
    return copy;
  }

  synchronized void useCopy() {
    hasFile = true;
    send(new Protocol.UseCopy(attempt));
  }

  void start(InputDealer.Task task, @Nullable SharedFile file) {
    send(new Protocol.ReadInput(attempt, question.spec(), question.sha256(), task, isPart, file));
  }

  /** Waits until the worker wants more of a whole input, and says whether it ever will. */
  synchronized boolean awaitCredit() throws InterruptedException {
    while (credit <= 0 && !closed) {
      holding = true;
      wait();
    }
    holding = false;
    return !closed;
  }

  synchronized void sendChunk(ByteString chunk) {
    credit -= chunk.size();
    unsent = unsent.concat(chunk);
    while (unsent.size() >= MESSAGE_BYTES) {
      send(new Protocol.InputBytes(attempt, unsent.take(MESSAGE_BYTES)));
      unsent = unsent.drop(MESSAGE_BYTES);
    }
  }

  /** Unless the bytes are {@code whole}, the worker commits the records among them and fails. */
  synchronized void end(boolean whole) {
    ended = true;
    flush();
    send(new Protocol.InputEnd(attempt, whole));
  }

  /**
   * Commits what the worker sends, and gives up if it is silent for {@code patience}.
   *
   * @param start where in its input this begins
   * @return where it ends, or null unless all of it is committed
   */
  @Nullable Position commitAll(Position start, Ingest.CommitSink sink, Duration patience)
      throws InterruptedException {
    Position reached = start;
    long unreported = 0;
    long waitedNanos = 0;
    while (true) {
      Reply reply = nextReply(patience);
      switch (reply.message()) {
        case Protocol.Increment increment -> {
          noteStored(increment.batchNanos(), waitedNanos, sink);
          Position own = increment.position();
          long reads = start.reads() + own.reads();
          reached =
              isPart ? RecordMarks.advance(reached, reads, own.openHits(), increment.marks()) : own;
          sink.commit(increment.toCommit(reached));
          waitedNanos = System.nanoTime() - reply.nanos();
          unreported += increment.sizeInBytes();
          if (unreported >= Protocol.Increment.WINDOW_BYTES / 2) {
            send(new Protocol.Stored(attempt, unreported));
            unreported = 0;
          }
        }
        case Protocol.InputDone end -> {
          noteStored(end.batchNanos(), waitedNanos, sink);
          Fault fault = end.fault();
          if (fault != null) {
            LOG.debug("An input comes back from {}: {}", session.peer.address, fault.message());
          }
          return fault == null ? reached : null;
        }
        case Protocol.Want _ -> throw new IllegalStateException("it is never queued");
      }
    }
  }

  /** Calls off whatever the worker still does for it. */
  synchronized void close(boolean finished) {
    if (!finished) {
      send(new Protocol.Cancel(attempt));
    }
    closed = true;
    notifyAll();
  }

  private static void noteStored(List<Long> batchNanos, long waitedNanos, Ingest.CommitSink sink) {
    batchNanos.forEach(nanos -> sink.batchStored(nanos + waitedNanos));
  }

  private Reply nextReply(Duration patience) throws InterruptedException {
    for (long waited = 0, step; waited < patience.toMillis(); waited += step) {
      step = millisUntilFlush();
      Reply reply = replies.poll(step, TimeUnit.MILLISECONDS);
      if (reply != null) {
        return reply;
      }
      flush();
    }
    synchronized (this) {
      hung = ended || holding;
    }
    var fault = new Fault("nothing came of it in time", false);
    return new Reply(new Protocol.InputDone(attempt, fault, List.of()), System.nanoTime());
  }

  private synchronized long millisUntilFlush() {
    return ended || hasFile || holding ? IDLE_MILLIS : FLUSH_MILLIS;
  }

  /** Nothing may follow the cancellation, or the worker would start a pass that nobody ends. */
  private synchronized void send(Protocol.ToWorker message) {
    if (!closed) {
      session.send.accept(message);
    }
  }

  private synchronized void flush() {
    if (unsent.nonEmpty()) {
      send(new Protocol.InputBytes(attempt, unsent));
      unsent = ByteString.emptyByteString();
    }
  }
}
