package io.nearmiss.node.cluster.worker;

import akka.NotUsed;
import akka.actor.typed.ActorSystem;
import akka.stream.javadsl.Flow;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.sample.SampleNamer;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.node.cluster.Fault;
import io.nearmiss.node.cluster.Link;
import io.nearmiss.node.cluster.Protocol;
import io.nearmiss.node.ingest.BlockDigest;
import io.nearmiss.node.ingest.Commit;
import io.nearmiss.node.ingest.HitBlock;
import io.nearmiss.node.ingest.Ingest;
import io.nearmiss.node.ingest.PairedSource;
import io.nearmiss.node.ingest.Position;
import io.nearmiss.node.ingest.ReadSource;
import io.nearmiss.node.ingest.RecordMarks;
import io.nearmiss.node.ingest.ResumedReads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One input, or a part of one, on a worker: from its bytes to commits, on a thread of its own. */
final class InputPass implements Ingest.CommitSink {
  /** Each commit costs the gateway a transaction, so the batches of a backlog share one. */
  private static final Duration LINGER = Duration.ofSeconds(2);

  /** Once all bytes so far are parsed, someone may be waiting for just these hits. */
  private static final Duration LIVE_LINGER = Duration.ofMillis(50);

  /** The search of an input's run, and what its blocks mean for the run's summary and calls. */
  record Tools(Flow<SequenceBatch, Results, NotUsed> search, Digester digester) {}

  /** An {@link EvidenceMaker} for one run. */
  interface Digester {
    @Nullable BlockDigest digest(HitBlock block, int packedBytes);
  }

  private final Protocol.ReadInput order;
  private final Link link;
  private final List<ArrivingBytes> transfers;
  private final RecordMarks marks = new RecordMarks();
  private final List<Long> batchNanos = new ArrayList<>();
  private final ReadSource source;
  private final Ingest ingest;
  private Digester digester = (_, _) -> null;
  private long unstoredBytes;
  private boolean cancelled;

  InputPass(ActorSystem<?> system, Protocol.ReadInput order, Link link) {
    this.order = order;
    this.link = link;
    String name = order.task().samples().inputName();
    transfers =
        IntStream.range(0, order.transfers())
            .mapToObj(n -> new ArrivingBytes(order, n, link))
            .toList();
    List<ReadSource> files =
        transfers.stream()
            .map(transfer -> ReadSource.of(transfer, name, order.task().limits()))
            .toList();
    // The names are for faults, which the gateway meets again and reports in its own words.
    ReadSource records =
        files.size() == 1
            ? files.getFirst()
            : PairedSource.ofTwo(files.getFirst(), name, files.getLast(), name);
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
      for (int transfer = 0; transfer < order.files().size(); transfer++) {
        transfers.get(transfer).lookFor(order.files().get(transfer), reading.watchRoot());
      }
      Tools tools = loading.get();
      digester = tools.digester();
      ingest.run(
          order.spec(),
          tools.search(),
          SampleNamer.by(order.task().samples()),
          Position.START,
          this);
    } catch (RuntimeException | Error e) {
      fault = Fault.of(e);
    } finally {
      transfers.forEach(ArrivingBytes::close);
    }
    link.send(new Protocol.InputDone(order.attempt(), fault, takeBatchNanos()));
  }

  /** Never blocks. */
  void receive(Protocol.ToReader message) {
    switch (message) {
      case Protocol.ForTransfer more -> transfers.get(more.transfer()).receive(more);
      case Protocol.Stored stored -> {
        synchronized (this) {
          unstoredBytes -= stored.bytes();
          notifyAll();
        }
      }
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
    return transfers.stream().anyMatch(ArrivingBytes::isStarved) ? LIVE_LINGER : LINGER;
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
}
