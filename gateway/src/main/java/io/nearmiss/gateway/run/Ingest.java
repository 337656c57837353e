package io.nearmiss.gateway.run;

import akka.NotUsed;
import akka.japi.Pair;
import akka.stream.Attributes;
import akka.stream.KillSwitches;
import akka.stream.SharedKillSwitch;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.SinkQueueWithCancel;
import akka.stream.javadsl.Source;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.store.Commit;
import io.nearmiss.gateway.store.InputRow;
import io.nearmiss.gateway.watch.SampleNamer;
import io.nearmiss.node.pipeline.Failures;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One pass over one input: parse, search, commit. The calling thread commits, and its pace is the
 * demand that reaches back to the sender. Results that queue up behind a commit share the next.
 */
final class Ingest {
  /** The most bytes of results that wait for a commit, unless one piece is larger. */
  private static final long GROUP_BYTES = 4 << 20;

  /** When the batch that ends with this read of the input was parsed. */
  private record Arrival(long reads, long nanos) {}

  private final Context context;
  private final Run run;
  private final InputRequest request;
  private final ReadSource source;
  private final ResumedReads reads;
  private final SharedKillSwitch abort = KillSwitches.shared("ingest");
  private final CompletableFuture<Boolean> done = new CompletableFuture<>();
  private final Queue<Arrival> arrivals = new ConcurrentLinkedQueue<>();
  private long readsParsed;
  private volatile @Nullable RuntimeException readFault;
  private volatile @Nullable Interruption stopped;

  Ingest(Context context, Run run, InputRequest request, ReadSource source) {
    this.context = context;
    this.run = run;
    this.request = request;
    this.source = source;
    reads = new ResumedReads(request, source, context.batchLetters());
  }

  InputRequest request() {
    return request;
  }

  ResumedReads reads() {
    return reads;
  }

  /** Returns when every hit is stored. If the source fails, those before the fault are stored. */
  void store(InputRow input) {
    readsParsed = input.position().reads();
    var commits = new Commits(run.spec(), samples(), input.position());
    SinkQueueWithCancel<List<Results>> groups = search();
    try {
      for (var group = pull(groups); group.isPresent(); group = pull(groups)) {
        Commit commit = commits.of(group.get());
        run.commit(input.id(), commit);
        noteStored(commit.position().reads());
      }
    } finally {
      groups.cancel();
    }
    RuntimeException fault = readFault;
    if (fault != null) {
      throw fault;
    }
  }

  /** Reads no further, but stores what has been read. */
  void stop(Interruption why) {
    stopped = why;
    source.close();
  }

  /** Stops without waiting for the batches in flight. */
  void abort(Interruption why) {
    stop(why);
    abort.abort(why);
  }

  /** Closing the source makes it fail in its own words, but the cause is whoever closed it. */
  RuntimeException blame(RuntimeException failure) {
    Interruption why = stopped;
    return why != null ? why : failure;
  }

  void markDone() {
    done.complete(true);
  }

  void awaitDone(Duration patience) {
    done.copy().completeOnTimeout(false, patience.toNanos(), TimeUnit.NANOSECONDS).join();
  }

  private Commits.Samples samples() {
    String sample = request.sample();
    return sample != null
        ? (_, _) -> sample
        : new SampleNamer(request.name(), run.sheet())::sampleOf;
  }

  private SinkQueueWithCancel<List<Results>> search() {
    return Source.unfoldAsync(
            NotUsed.getInstance(),
            state ->
                CompletableFuture.supplyAsync(
                    () -> read().map(batch -> Pair.create(state, batch)), context.blocking()))
        .via(run.search())
        .<List<Results>>batchWeighted(
            GROUP_BYTES,
            Ingest::weight,
            piece -> new ArrayList<>(List.of(piece)),
            (group, piece) -> {
              group.add(piece);
              return group;
            })
        .via(abort.flow())
        .runWith(
            Sink.<List<Results>>queue().addAttributes(Attributes.inputBuffer(1, 1)),
            context.system());
  }

  /** Pieces share their batch, so only the last one answers for it. */
  private static long weight(Results piece) {
    return piece.hits().sizeInBytes() + (piece.endsBatch() ? piece.records().sizeInBytes() : 0);
  }

  /** A fault ends the stream normally, since a failure would overtake the results before it. */
  private Optional<SequenceBatch> read() {
    try {
      SequenceBatch batch = reads.next();
      if (batch != null) {
        readsParsed += batch.size();
        arrivals.add(new Arrival(readsParsed, System.nanoTime()));
      }
      return Optional.ofNullable(batch);
    } catch (RuntimeException e) {
      readFault = e;
      return Optional.empty();
    }
  }

  private void noteStored(long storedReads) {
    source.stored(storedReads);
    for (Arrival first; (first = arrivals.peek()) != null && first.reads() <= storedReads; ) {
      context.metrics().batchStored(System.nanoTime() - arrivals.remove().nanos());
    }
  }

  private static Optional<List<Results>> pull(SinkQueueWithCancel<List<Results>> groups) {
    try {
      return groups.pull().toCompletableFuture().join();
    } catch (CompletionException e) {
      throw Failures.unwrap(e) instanceof RuntimeException cause ? cause : e;
    }
  }
}
