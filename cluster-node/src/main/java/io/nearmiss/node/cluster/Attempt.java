package io.nearmiss.node.cluster;

import akka.actor.typed.ActorSystem;
import akka.stream.Attributes;
import akka.stream.javadsl.Sink;
import akka.stream.javadsl.SinkQueueWithCancel;
import akka.stream.javadsl.Source;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.node.pipeline.Crew;
import io.nearmiss.node.pipeline.Job;
import io.nearmiss.node.pipeline.RawHits;
import io.nearmiss.node.pipeline.SearchPipeline;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;

/** One batch going through a worker's own pipeline. Only its {@link WorkerSession} calls it. */
final class Attempt {
  /** Hits are gathered into messages of about this size. */
  private static final int MESSAGE_BYTES = 2 << 20;

  private final long id;
  private final Link link;
  private final SinkQueueWithCancel<RawHits> output;
  private final HitBatch.Builder gathered = new HitBatch.Builder();
  private final AtomicBoolean moved = new AtomicBoolean();
  private long toSkip;
  private long unconsumed;
  private boolean pulling;

  Attempt(ActorSystem<?> system, SearchSpec spec, Crew crew, Protocol.Work work, Link link) {
    this.link = link;
    id = work.attempt();
    toSkip = work.skipHits();
    unconsumed = work.unconsumed();
    output =
        Source.single(SequenceBatch.bare(work.names(), work.letters()))
            .via(SearchPipeline.onWorker(spec, new Borrowed(crew, moved)))
            .runWith(Sink.<RawHits>queue().withAttributes(Attributes.inputBuffer(1, 1)), system);
  }

  /** Whether it waits for the gateway to consume hits. It then takes up no slot. */
  boolean paused() {
    return unconsumed >= Job.RUN_AHEAD_BYTES;
  }

  boolean mayPull() {
    return !pulling && !paused();
  }

  CompletionStage<RawHits> pull() {
    pulling = true;
    return output.pull().thenApply(Optional::orElseThrow);
  }

  void pulled(RawHits chunk) {
    pulling = false;
    HitBatch hits = chunk.hits();
    int skipped = (int) Math.min(toSkip, hits.size());
    toSkip -= skipped;
    gathered.addAll(hits, skipped, hits.size());
    if (chunk.endsBatch() || gathered.sizeInBytes() >= MESSAGE_BYTES) {
      send(chunk.endsBatch());
    }
  }

  void consumed(long bytes) {
    unconsumed -= bytes;
  }

  /** Sends what has gathered, and tells whether all has been well since the last call. */
  boolean tick() {
    if (gathered.size() > 0) {
      send(false);
    }
    return moved.getAndSet(false) || paused();
  }

  void cancel() {
    output.cancel();
  }

  private void send(boolean last) {
    unconsumed += gathered.sizeInBytes();
    link.send(new Protocol.Hits(id, gathered.take(), last));
  }

  /** The question's crew, which outlives the attempt, with each sign of progress noted. */
  private record Borrowed(Crew crew, AtomicBoolean moved) implements Crew {
    @Override
    public int width() {
      return crew.width();
    }

    @Override
    public int parts(SequenceBatch batch) {
      return crew.parts(batch);
    }

    @Override
    public Job start(SequenceBatch batch, int part, Job.Listener listener) {
      return crew.start(batch, part, new Noting(listener, moved));
    }

    @Override
    public CompletionStage<?> dismiss() {
      return CompletableFuture.completedStage(true);
    }
  }

  private record Noting(Job.Listener listener, AtomicBoolean moved) implements Job.Listener {
    @Override
    public void hits(HitBatch hits) {
      moved.set(true);
      listener.hits(hits);
    }

    @Override
    public void finished() {
      moved.set(true);
      listener.finished();
    }

    @Override
    public void failed(Throwable cause) {
      listener.failed(cause);
    }
  }
}
