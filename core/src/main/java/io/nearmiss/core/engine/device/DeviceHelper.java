package io.nearmiss.core.engine.device;

import io.nearmiss.core.backend.opencl.CpuFallback;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.search.DeviceTwin;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.search.Stages;
import io.nearmiss.core.sequence.SequenceBatch;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A device that searches whole parts beside the processor, on threads of its own. It is opened when
 * there is work to spare, released when idle, and dropped if it is wrong, fails or does not help.
 * Thread-safe, and no call waits for the device.
 */
public final class DeviceHelper {
  /** Launches in hand at once, so that one's transfers and host work overlap another's kernels. */
  public static final int LANES = 2;

  /** Starts the line that a drop adds to the search's plans. */
  public static final String DROPPED = "the OpenCL device was dropped: ";

  /**
   * The helper's times.
   *
   * @param start the work that the processor does first, since a short search cannot repay a device
   * @param idle how long an unused device keeps its memory, at least; it is freed within twice that
   * @param close how long the end of a search waits for a device that is still busy
   */
  public record Patience(Duration start, Duration idle, Duration close) {
    public static final Patience DEFAULT =
        new Patience(Duration.ofSeconds(4), Duration.ofSeconds(15), Duration.ofSeconds(5));
  }

  /** One part of a batch, which the processor may take back at any time. */
  public interface Job {
    SequenceBatch batch();

    int part();

    boolean wanted();

    /** Takes all of the part's hits. False if they came too late. */
    boolean complete(HitBatch hits);

    /** Leaves the part to the processor. */
    void giveBack();
  }

  private final Search<?> search;
  private final DeviceTwin planner;
  private final Patience patience;
  private final DeviceRecord record = new DeviceRecord();
  private final LongAdder processorLetters = new LongAdder();
  private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
  private final ArrayDeque<Stages<?>> idleLanes = new ArrayDeque<>();
  private final ArrayDeque<Job> waiting = new ArrayDeque<>();
  private final ScheduledExecutorService threads =
      Executors.newScheduledThreadPool(
          LANES, Thread.ofPlatform().daemon().name("nearmiss-device-", 1).factory());
  private @Nullable Search<?> twin;
  private int busy;

  /**
   * It grows while all of a launch's jobs are used, and falls when the processor overtakes some.
   */
  private int jobsALaunch = 1;

  private int jobsInHand;
  private boolean usedLately;
  private volatile boolean ended;

  public DeviceHelper(Search<?> search, DeviceTwin planner, Patience patience) {
    this.search = search;
    this.planner = planner;
    this.patience = patience;
    long idle = patience.idle().toNanos();
    var _ = threads.scheduleWithFixedDelay(this::releaseIfUnused, idle, idle, TimeUnit.NANOSECONDS);
  }

  /** How many more jobs than the processor's it takes to keep everything busy. */
  public int width() {
    return ended ? 0 : LANES * search.batchesALaunch();
  }

  /** Takes a job if a lane has room. It is then either completed or given back. */
  public synchronized boolean offer(Job job) {
    Search<?> planned = twin;
    if (ended || jobsInHand >= LANES * jobsALaunch || search.hasLongSteps(job.batch())) {
      return false;
    }
    usedLately = true;
    if (planned != null) {
      busy++;
      jobsInHand++;
      waiting.add(job);
      threads.execute(() -> serve(planned));
    } else if (busy == 0 && processorNanos() >= patience.start().toNanos()) {
      busy++;
      threads.execute(this::open);
    }
    return planned != null;
  }

  /** Reports a part that the processor has done, which shows what the device's parts are worth. */
  public void countOnProcessor(SequenceBatch batch) {
    processorLetters.add(lettersOfPart(batch));
  }

  /** Completes once the device is released, or has been waited for long enough. */
  public CompletionStage<?> close() {
    end();
    return closed.completeOnTimeout(false, patience.close().toNanos(), TimeUnit.NANOSECONDS);
  }

  private void open() {
    try {
      Search<?> planned = planner.plan().orElse(null);
      synchronized (this) {
        twin = planned;
      }
      if (planned == null) {
        end();
      } else {
        dropIfFailed(planned);
      }
    } catch (RuntimeException | Error fault) {
      drop("it could not be opened (" + fault + ")");
    } finally {
      leave();
    }
  }

  /** Each job has a call of its own, which finds nothing to do if an earlier one took the job. */
  private void serve(Search<?> planned) {
    long start = threadNanos();
    List<Job> jobs = takeWaiting();
    List<HitBatch> hits = List.of();
    try {
      hits = jobs.isEmpty() || ended ? hits : searchAndCheck(planned, jobs);
    } catch (RuntimeException | Error fault) {
      // If the input is at fault, the processor meets the same fault and reports it.
      drop("it failed (" + fault + ")");
    }
    // First, so that the jobs which take these ones' place find room.
    synchronized (this) {
      jobsInHand -= jobs.size();
    }
    leave();
    if (!jobs.isEmpty()) {
      deliver(jobs, hits, start);
    }
  }

  private synchronized List<Job> takeWaiting() {
    List<Job> jobs = new ArrayList<>();
    while (jobs.size() < jobsALaunch && !waiting.isEmpty()) {
      jobs.add(waiting.remove());
    }
    return jobs;
  }

  private void deliver(List<Job> jobs, List<HitBatch> hits, long startNanos) {
    long usedLetters = 0;
    boolean allUsed = true;
    for (int i = 0; i < jobs.size(); i++) {
      if (!hits.isEmpty() && !ended && jobs.get(i).complete(hits.get(i))) {
        usedLetters += lettersOfPart(jobs.get(i).batch());
      } else {
        jobs.get(i).giveBack();
        allUsed = false;
      }
    }
    synchronized (this) {
      jobsALaunch =
          Math.clamp(allUsed ? jobsALaunch + 1 : jobsALaunch / 2, 1, search.batchesALaunch());
    }
    double nanosALetter = (double) processorNanos() / Math.max(1, processorLetters.sum());
    if (!record.helps(threadNanos() - startNanos, (long) (nanosALetter * usedLetters))) {
      drop("it does not make this search faster");
    }
  }

  /** Each job's hits, or none at all. */
  private List<HitBatch> searchAndCheck(Search<?> planned, List<Job> jobs) {
    boolean checking = record.takeCheck();
    List<SequenceBatch> batches = jobs.stream().map(Job::batch).toList();
    SequenceBatch batch = JoinedBatches.join(batches);
    int part = jobs.getFirst().part();
    // A check is worth finishing even if the processor has taken its parts back.
    Optional<HitBatch> hits =
        searchOnDevice(
            planned,
            batch,
            part,
            () -> !ended && (checking || jobs.stream().anyMatch(Job::wanted)));
    dropIfFailed(planned);
    if (hits.isPresent() && checking) {
      HitBatch found = hits.get();
      try (var stages = new Stages<>(search)) {
        hits = PartHits.collect(stages, batch, part, () -> !ended);
        hits.ifPresent(right -> compare(batch, found, right));
      }
    }
    return hits.map(all -> JoinedBatches.split(batches, all)).orElse(List.of());
  }

  private Optional<HitBatch> searchOnDevice(
      Search<?> planned, SequenceBatch batch, int part, BooleanSupplier wanted) {
    Stages<?> lane;
    synchronized (this) {
      lane = idleLanes.poll();
    }
    lane = lane != null ? lane : new Stages<>(planned);
    Optional<HitBatch> hits = Optional.empty();
    try {
      hits = PartHits.collect(lane, batch, part, wanted);
    } finally {
      if (hits.isPresent()) {
        synchronized (this) {
          idleLanes.push(lane);
        }
      } else {
        lane.close();
      }
    }
    SearchStats stats = search.stats();
    stats.candidates.add(planned.stats().candidates.sumThenReset());
    stats.expectedCandidates.add(planned.stats().expectedCandidates.sumThenReset());
    planned.stats().plans().forEach(plan -> stats.notePlan("beside the processor: " + plan));
    return hits;
  }

  private void compare(SequenceBatch batch, HitBatch found, HitBatch right) {
    if (PartHits.agree(search.spec(), batch, found, right)) {
      record.countAgreement(right.size());
    } else if (record.wasTrusted()) {
      drop(
          "its hits differ from the processor's, and some were used unchecked, so repeat this search with --backend vector");
    } else {
      drop("its hits differ from the processor's, and none of them was used");
    }
  }

  private void dropIfFailed(Search<?> planned) {
    if (planned.stats().plans().contains(CpuFallback.NOTE)) {
      drop("it failed");
    }
  }

  private synchronized void drop(String reason) {
    if (!ended) {
      search.stats().notePlan(DROPPED + reason);
      LoggerFactory.getLogger(DeviceHelper.class).warn("{}{}", DROPPED, reason);
      end();
    }
  }

  private synchronized void end() {
    if (!ended) {
      ended = true;
      threads.execute(this::releaseIfUnused);
    }
  }

  private void leave() {
    synchronized (this) {
      busy--;
      usedLately = true;
    }
    if (ended) {
      releaseIfUnused();
    }
  }

  private void releaseIfUnused() {
    Search<?> planned;
    List<Stages<?>> lanes;
    synchronized (this) {
      boolean keep = busy > 0 || (usedLately && !ended);
      usedLately = false;
      if (keep) {
        return;
      }
      planned = twin;
      twin = null;
      lanes = List.copyOf(idleLanes);
      idleLanes.clear();
      if (planned == null) {
        if (ended) {
          threads.shutdown();
          closed.complete(true);
        }
        return;
      }
      busy++;
    }
    try (planned) {
      lanes.forEach(Stages::close);
    } finally {
      leave();
    }
  }

  private long lettersOfPart(SequenceBatch batch) {
    return batch.totalLetters() / Math.max(1, search.parts(batch));
  }

  private long processorNanos() {
    return search.stats().filterNanos.sum() + search.stats().verifyNanos.sum();
  }

  /** The processor time that the calling thread has used. */
  static long threadNanos() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }
}
