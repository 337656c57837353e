package io.nearmiss.node.cluster.worker;

import akka.NotUsed;
import akka.actor.typed.ActorSystem;
import akka.stream.javadsl.Flow;
import akka.util.ByteString;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.node.cluster.Fault;
import io.nearmiss.node.cluster.Link;
import io.nearmiss.node.cluster.Protocol;
import io.nearmiss.node.cluster.SharedFile;
import io.nearmiss.node.ingest.BlockDigest;
import io.nearmiss.node.ingest.ChunkStream;
import io.nearmiss.node.ingest.Commit;
import io.nearmiss.node.ingest.HitBlock;
import io.nearmiss.node.ingest.Ingest;
import io.nearmiss.node.ingest.PairedSource;
import io.nearmiss.node.ingest.Position;
import io.nearmiss.node.ingest.ReadSource;
import io.nearmiss.node.ingest.RecordMarks;
import io.nearmiss.node.ingest.ResumedReads;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One input, or a part of one, on a worker: from its bytes to commits, on a thread of its own. */
final class InputPass implements Ingest.CommitSink {
  /** Bytes that may be on their way, or wait here to be parsed. */
  private static final int WINDOW_BYTES = 8 << 20;

  /** Each commit costs the gateway a transaction, so the batches of a backlog share one. */
  private static final Duration LINGER = Duration.ofSeconds(2);

  /** Once all bytes so far are parsed, someone may be waiting for just these hits. */
  private static final Duration LIVE_LINGER = Duration.ofMillis(50);

  /** A shared file is held from its check until it is parsed, and a worker has several. */
  private static final long MAX_SHARED_BYTES = Runtime.getRuntime().maxMemory() / 32;

  /** The search of an input's run, and what its blocks mean for the run's summary and calls. */
  record Tools(Flow<SequenceBatch, Results, NotUsed> search, Digester digester) {}

  /** An {@link EvidenceMaker} for one run. */
  interface Digester {
    @Nullable BlockDigest digest(HitBlock block, int packedBytes);
  }

  private final Protocol.ReadInput order;
  private final Link link;
  private final BlockingQueue<Protocol.ToReader> arrived = new LinkedBlockingQueue<>();
  private final RecordMarks marks = new RecordMarks();
  private final List<Long> batchNanos = new ArrayList<>();
  private final ReadSource source;
  private final Ingest ingest;
  private Digester digester = (_, _) -> null;
  private long unstoredBytes;
  private boolean cancelled;
  private volatile boolean starved;

  /** A file from this worker's disk, until the gateway has said whether it is the right one. */
  private volatile ByteString copy = ByteString.emptyByteString();

  InputPass(ActorSystem<?> system, Protocol.ReadInput order, Link link) {
    this.order = order;
    this.link = link;
    String name = order.task().samples().inputName();
    ReadSource records = ReadSource.of(new Arriving(), name, order.task().limits());
    source = order.spec().paired() ? PairedSource.interleaved(records, name) : records;
    var reads = new ResumedReads(name, 0, source, order.task().batchLetters());
    ingest = new Ingest(system, Thread::startVirtualThread, source, reads);
  }

  String runId() {
    return order.task().run();
  }

  /** Blocks until all commits are sent, or the input has failed, and tells the gateway which. */
  void read(WorkerSession.Reading reading, Supplier<Tools> loading) {
    Fault fault = null;
    try (source) {
      if (!order.part()) {
        link.send(findFile(reading.watchRoot()));
      }
      Tools tools = loading.get();
      digester = tools.digester();
      ingest.run(
          order.spec(),
          tools.search(),
          reading.naming().by(order.task().samples()),
          Position.START,
          this);
    } catch (IOException | RuntimeException | Error e) {
      fault = Fault.of(e);
    }
    link.send(new Protocol.InputDone(order.attempt(), fault, takeBatchNanos()));
  }

  /** Never blocks. */
  void receive(Protocol.ToReader message) {
    if (message instanceof Protocol.Stored stored) {
      synchronized (this) {
        unstoredBytes -= stored.bytes();
        notifyAll();
      }
    } else {
      arrived.add(message);
    }
  }

  void cancel() {
    synchronized (this) {
      cancelled = true;
      notifyAll();
    }
    ingest.abort(new CancellationException());
    source.close();
  }

  @Override
  public void commit(Commit commit) {
    HitBlock block = commit.block();
    byte[] packed = commit.packedBlock();
    send(
        new Protocol.Increment(
            order.attempt(),
            packed,
            block == null || packed == null ? null : digester.digest(block, packed.length),
            commit.bySample(),
            commit.position(),
            commit.wholeReads(),
            marks.take(),
            takeBatchNanos()));
  }

  @Override
  public @Nullable RecordMarks marks() {
    return order.part() ? marks : null;
  }

  @Override
  public void batchStored(long nanos) {
    batchNanos.add(nanos);
  }

  @Override
  public Duration linger() {
    return starved ? LIVE_LINGER : LINGER;
  }

  @Override
  public boolean keepsReads() {
    return order.task().keepsReads();
  }

  private synchronized void send(Protocol.Increment increment) {
    while (unstoredBytes >= Protocol.Increment.WINDOW_BYTES && !cancelled) {
      try {
        wait();
      } catch (InterruptedException _) {
        Thread.currentThread().interrupt();
        cancelled = true;
      }
    }
    if (cancelled) {
      throw new CancellationException();
    }
    unstoredBytes += increment.sizeInBytes();
    link.send(increment);
  }

  private List<Long> takeBatchNanos() {
    List<Long> taken = List.copyOf(batchNanos);
    batchNanos.clear();
    return taken;
  }

  /** Looks for the input on this worker's disk, and returns the first request for its bytes. */
  private Protocol.Want findFile(@Nullable Path root) throws IOException {
    SharedFile file = order.file();
    SharedFile.Found found =
        root == null || file == null || file.size() > MAX_SHARED_BYTES
            ? null
            : file.readUnder(root);
    if (found == null) {
      return new Protocol.Want(order.attempt(), WINDOW_BYTES, false, null);
    }
    ByteString bytes = found.bytes();
    copy = bytes;
    if (found.original()) {
      // Ahead of anything from the gateway, which sends nothing until it is asked.
      arrived.add(new Protocol.UseCopy(order.attempt()));
      return new Protocol.Want(order.attempt(), WINDOW_BYTES, true, null);
    }
    long checksum = SharedFile.checksum(bytes.iterator().asInputStream(), bytes.size());
    return new Protocol.Want(order.attempt(), WINDOW_BYTES, false, checksum);
  }

  /** The input's bytes. More are asked for as these are parsed. */
  private final class Arriving extends ChunkStream {
    private boolean ended;
    private int taken;

    @Override
    protected @Nullable ByteString nextChunk() throws IOException {
      if (ended) {
        return null;
      }
      Protocol.ToReader next = awaitMessage();
      ByteString own = copy;
      copy = ByteString.emptyByteString();
      if (next instanceof Protocol.UseCopy) {
        return own;
      } else if (next instanceof Protocol.InputBytes chunk) {
        taken += chunk.bytes().size();
        if (taken >= WINDOW_BYTES / 2 && !order.part()) {
          link.send(new Protocol.Want(order.attempt(), taken, false, null));
          taken = 0;
        }
        return chunk.bytes();
      } else if (next instanceof Protocol.InputEnd end && end.whole()) {
        ended = true;
        return null;
      }
      throw new IOException("the gateway sends no more of it");
    }

    private Protocol.ToReader awaitMessage() throws InterruptedIOException {
      try {
        starved = arrived.isEmpty();
        return arrived.take();
      } catch (InterruptedException _) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("reading was interrupted");
      } finally {
        starved = false;
      }
    }
  }
}
