package io.nearmiss.node.cluster.dispatch;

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
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An input, or a part of one, that one worker reads, as the gateway sees it. Other threads send the
 * bytes, and the input's own thread commits. There is one attempt: after any trouble the gateway
 * reads on itself.
 */
final class DealtInput {
  private static final Logger LOG = LoggerFactory.getLogger(DealtInput.class);

  /** Small chunks are joined for no longer than this. */
  private static final long FLUSH_MILLIS = 100;

  /** While no bytes are expected, or none can be sent. */
  private static final long IDLE_MILLIS = 1000;

  private record Reply(Protocol.FromReader message, long nanos) {}

  final long attempt;
  final Peer.Session session;
  final Protocol.Prepare question;
  final InputPlaces.Load load;
  final List<FileTransfer> transfers;

  /** The gateway's heap that is set aside for it. */
  final long reservedBytes;

  /** Completes when the worker has no more to do, be its commits stored or not. */
  final CompletableFuture<Boolean> done = new CompletableFuture<>();

  private final BlockingQueue<Reply> replies = new LinkedBlockingQueue<>();
  private boolean closed;
  private volatile boolean hung;

  DealtInput(
      long attempt,
      Peer.Session session,
      Protocol.Prepare question,
      InputPlaces.Load load,
      long reservedBytes) {
    this.attempt = attempt;
    this.session = session;
    this.question = question;
    this.load = load;
    transfers =
        IntStream.range(0, load.files())
            .mapToObj(n -> new FileTransfer(attempt, n, this::send))
            .toList();
    this.reservedBytes = reservedBytes;
  }

  /** Never blocks. */
  void receive(Protocol.FromReader message) {
    switch (message) {
      case Protocol.Want want -> transfers.get(want.transfer()).receive(want);
      case Protocol.Looked looked -> transfers.get(looked.transfer()).receive(looked);
      default -> replies.add(new Reply(message, System.nanoTime()));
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
  boolean isHolding() {
    return transfers.stream().anyMatch(FileTransfer::isHolding);
  }

  /** Whether it was given up because the worker fell silent, though it had bytes to read. */
  boolean hasHung() {
    return hung;
  }

  /** Whether the worker found all of it on its own disk. */
  boolean hasFile() {
    return transfers.stream().allMatch(FileTransfer::hasFile);
  }

  void start(InputDealer.Task task, List<SharedFile> files) {
    send(
        new Protocol.ReadInput(
            attempt,
            question.spec(),
            question.sha256(),
            task,
            load.isPart(),
            transfers.size(),
            files));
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
              load.isPart()
                  ? RecordMarks.advance(reached, reads, own.openHits(), increment.marks())
                  : own;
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
        case Protocol.Want _, Protocol.Looked _ ->
            throw new IllegalStateException("it is never queued");
      }
    }
  }

  /** Calls off whatever the worker still does for it. */
  void close(boolean finished) {
    synchronized (this) {
      if (!finished) {
        send(new Protocol.Cancel(attempt));
      }
      closed = true;
    }
    transfers.forEach(FileTransfer::close);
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
      transfers.forEach(FileTransfer::flush);
    }
    hung = transfers.stream().allMatch(transfer -> transfer.hasEnded() || transfer.isHolding());
    var fault = new Fault("nothing came of it in time", false);
    return new Reply(new Protocol.InputDone(attempt, fault, List.of()), System.nanoTime());
  }

  private long millisUntilFlush() {
    return transfers.stream().anyMatch(FileTransfer::awaitsSender) ? FLUSH_MILLIS : IDLE_MILLIS;
  }

  /** Nothing may follow the cancellation, or the worker would start a pass that nobody ends. */
  private synchronized void send(Protocol.ToWorker message) {
    if (!closed) {
      session.send.accept(message);
    }
  }
}
