package io.nearmiss.node.pipeline;

import akka.actor.typed.ActorSystem;
import io.nearmiss.core.engine.device.DeviceHelper;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.SequencedSet;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Shares jobs between the processor and a device. The device gets only jobs that would have to wait
 * for a thread, and a thread that runs out of work takes the device's oldest job back. So no thread
 * ever waits for the device, even for one that hangs.
 */
final class HelpedRunner implements JobRunner {
  private final JobRunner processor;
  private final int threads;
  private final DeviceHelper device;
  private final Set<Task> onProcessor = new HashSet<>();
  private final SequencedSet<Task> onDevice = new LinkedHashSet<>();

  HelpedRunner(JobRunner processor, int threads, DeviceHelper device) {
    this.processor = processor;
    this.threads = threads;
    this.device = device;
  }

  /** A search's actors, with a device beside them if it may have one. */
  static JobRunner of(ActorSystem<?> system, Search<?> search, int threads) {
    JobRunner actors = new ActorPool<>(system, search, threads);
    return search
        .deviceTwin()
        .map(twin -> new DeviceHelper(search, twin, DeviceHelper.Patience.DEFAULT))
        .<JobRunner>map(device -> new HelpedRunner(actors, threads, device))
        .orElse(actors);
  }

  @Override
  public int width() {
    return processor.width() + device.width();
  }

  @Override
  public int parts(SequenceBatch batch) {
    return processor.parts(batch);
  }

  @Override
  public synchronized SearchTask start(
      SequenceBatch batch, int part, SearchTask.Listener listener) {
    var task = new Task(batch, part, listener);
    if (!hasIdleThread() && device.offer(task)) {
      onDevice.add(task);
    } else {
      task.startOnProcessor();
    }
    return task;
  }

  @Override
  public CompletionStage<?> dismiss() {
    return processor.dismiss().thenCombine(device.close(), (_, _) -> true);
  }

  /** A job that has run as far ahead as it may holds no thread. */
  private boolean hasIdleThread() {
    return onProcessor.stream().filter(task -> task.unconsumed < SearchTask.RUN_AHEAD_BYTES).count()
        < threads;
  }

  private void takeBackForIdleThreads() {
    while (!onDevice.isEmpty() && hasIdleThread()) {
      onDevice.removeFirst().startOnProcessor();
    }
  }

  private final class Task implements SearchTask, SearchTask.Listener, DeviceHelper.Job {
    private final SequenceBatch batch;
    private final int part;
    private final Listener listener;
    private @Nullable SearchTask started;
    private long unconsumed;

    Task(SequenceBatch batch, int part, Listener listener) {
      this.batch = batch;
      this.part = part;
      this.listener = listener;
    }

    void startOnProcessor() {
      onProcessor.add(this);
      started = processor.start(batch, part, this);
    }

    @Override
    public SequenceBatch batch() {
      return batch;
    }

    @Override
    public int part() {
      return part;
    }

    @Override
    public boolean wanted() {
      synchronized (HelpedRunner.this) {
        return onDevice.contains(this);
      }
    }

    @Override
    public boolean complete(HitBatch hits) {
      synchronized (HelpedRunner.this) {
        if (!onDevice.remove(this)) {
          return false;
        }
      }
      // In pieces, because a piece may become one message to the gateway.
      var piece = new HitBatch.Builder();
      for (int hit = 0; hit < hits.size(); hit++) {
        piece.addAll(hits, hit, hit + 1);
        if (piece.sizeInBytes() >= RUN_AHEAD_BYTES / 4) {
          listener.hits(piece.take());
        }
      }
      listener.hits(piece.take());
      listener.finished();
      return true;
    }

    @Override
    public void giveBack() {
      synchronized (HelpedRunner.this) {
        if (onDevice.remove(this)) {
          startOnProcessor();
        }
      }
    }

    @Override
    public void consumed(long bytes) {
      synchronized (HelpedRunner.this) {
        unconsumed -= bytes;
        if (started != null) {
          started.consumed(bytes);
        }
      }
    }

    @Override
    public void cancel() {
      synchronized (HelpedRunner.this) {
        onDevice.remove(this);
        if (started != null) {
          started.cancel();
        }
        leaveProcessor();
      }
    }

    @Override
    public void hits(HitBatch hits) {
      synchronized (HelpedRunner.this) {
        unconsumed += hits.sizeInBytes();
        takeBackForIdleThreads();
      }
      listener.hits(hits);
    }

    @Override
    public void finished() {
      device.countOnProcessor(batch);
      leaveProcessor();
      listener.finished();
    }

    @Override
    public void failed(Throwable cause) {
      leaveProcessor();
      listener.failed(cause);
    }

    private void leaveProcessor() {
      synchronized (HelpedRunner.this) {
        onProcessor.remove(this);
        takeBackForIdleThreads();
      }
    }
  }
}
