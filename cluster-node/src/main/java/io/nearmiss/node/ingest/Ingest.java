package io.nearmiss.node.ingest;

import akka.NotUsed;
import akka.actor.typed.ActorSystem;
import akka.stream.KillSwitches;
import akka.stream.SharedKillSwitch;
import akka.stream.javadsl.Flow;
import akka.stream.javadsl.Source;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.sample.Samples;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.node.pipeline.SearchPipeline;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * One pass over one input: parse, search, and commit to a sink. The calling thread commits, and its
 * pace is the demand that reaches back to the sender.
 */
public final class Ingest {
  /** Where commits go, in order. */
  public interface CommitSink {
    /** Returns once the commit is safe, or on a node once it is on its way. */
    void commit(Commit commit);

    /**
     * How long results may wait for more to share their commit, even if the sink is idle. It may
     * change, but not to or from zero.
     */
    default Duration linger() {
      return Duration.ZERO;
    }

    /** Whether commits are to carry the reads that have hits. */
    default boolean keepsReads() {
      return false;
    }

    /** Where to note the records of each commit, if anywhere. */
    default @Nullable RecordMarks marks() {
      return null;
    }

    /** Tells how long a batch took from its parsing to the commit of its last hit. */
    default void batchStored(long nanos) {}
  }

  /** When the batch that ends with this read of the input was parsed. */
  private record Arrival(long reads, long nanos) {}

  /** More results, or none if only time has passed or the input has ended. */
  private record Step(List<Results> pieces, boolean last) {}

  private static final Duration LOOK_AT_LINGERERS = Duration.ofMillis(100);

  private final ActorSystem<?> system;
  private final Executor readers;
  private final ReadSource source;
  private final ResumedReads reads;
  private final SharedKillSwitch abort = KillSwitches.shared("ingest");
  private final Queue<Arrival> arrivals = new ConcurrentLinkedQueue<>();
  private long readsParsed;
  private boolean holding;
  private long holdingSince;

  /** {@code reads} are those of {@code source}, and the {@code readers} may wait for them. */
  public Ingest(ActorSystem<?> system, Executor readers, ReadSource source, ResumedReads reads) {
    this.system = system;
    this.readers = readers;
    this.source = source;
    this.reads = reads;
  }

  /** Returns when every hit is committed. If the source fails, those before the fault are. */
  public void run(
      SearchSpec spec,
      Flow<SequenceBatch, Results, NotUsed> search,
      Samples samples,
      Position start,
      CommitSink sink) {
    readsParsed = start.reads();
    var commits = new Commits(spec, samples, start);
    if (sink.keepsReads()) {
      commits.keepReads();
    }
    commits.markIn(sink.marks());
    Flow<SequenceBatch, Step, NotUsed> steps =
        search.via(SearchPipeline.gather()).map(pieces -> new Step(pieces, false));
    if (sink.linger().isPositive()) {
      steps =
          steps
              .keepAlive(LOOK_AT_LINGERERS, () -> new Step(List.of(), false))
              .concat(Source.single(new Step(List.of(), true)));
    }
    SearchPipeline.run(
        system, this::read, readers, steps.via(abort.flow()), step -> take(step, commits, sink));
  }

  /** Stops without waiting for the batches in flight. Any thread may call it. */
  public void abort(RuntimeException why) {
    abort.abort(why);
  }

  private @Nullable SequenceBatch read() {
    SequenceBatch batch = reads.next();
    if (batch != null) {
      readsParsed += batch.size();
      arrivals.add(new Arrival(readsParsed, System.nanoTime()));
    }
    return batch;
  }

  private void take(Step step, Commits commits, CommitSink sink) {
    if (!holding) {
      holding = !step.pieces().isEmpty();
      holdingSince = System.nanoTime();
    }
    step.pieces().forEach(commits::add);
    boolean due =
        step.last()
            || commits.heldBytes() >= SearchPipeline.GATHERED_BYTES
            || System.nanoTime() - holdingSince >= sink.linger().toNanos();
    if (holding && due) {
      holding = false;
      Commit commit = commits.take();
      sink.commit(commit);
      noteStored(commit.position().reads(), sink);
    }
  }

  private void noteStored(long storedReads, CommitSink sink) {
    source.stored(storedReads);
    for (Arrival first; (first = arrivals.peek()) != null && first.reads() <= storedReads; ) {
      sink.batchStored(System.nanoTime() - arrivals.remove().nanos());
    }
  }
}
