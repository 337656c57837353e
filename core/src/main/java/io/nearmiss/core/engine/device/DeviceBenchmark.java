package io.nearmiss.core.engine.device;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.backend.opencl.CpuFallback;
import io.nearmiss.core.backend.opencl.Device;
import io.nearmiss.core.backend.opencl.Devices;
import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.Stages;
import io.nearmiss.core.sequence.SequenceBatch;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.stream.Gatherers;
import java.util.stream.Stream;

/** Checks a device's hits against the processor's, and times each alone once it is warm. */
public final class DeviceBenchmark {
  /** How a device's hits compare with the processor's. */
  public enum Verdict {
    SAME,
    DIFFERENT,
    /** The processor had to do some of its work. */
    FAILED
  }

  /**
   * A measured speed.
   *
   * @param hostNanosALetter processor time of the searching threads, without a driver's own
   */
  public record Pace(double lettersASecond, double hostNanosALetter) {}

  /** One device on one workload, of which the processor found so many hits. */
  public record Result(Verdict verdict, long hits, Pace processor, Pace device) {}

  private record Stint(long letters, long nanos, long hostNanos) {}

  private DeviceBenchmark() {}

  /** Each side warms up for twice {@code time}, and is then timed for as long as {@code time}. */
  public static Result run(
      Device device, ReferenceSource reference, Workload work, int threads, Duration time) {
    try (Search<?> processor = Planner.plan(work.spec(), reference, Backend.AUTO);
        Search<?> twin =
            Devices.preferring(
                device, () -> Planner.plan(work.spec(), reference, Backend.OPENCL))) {
      long hits = 0;
      boolean same = true;
      List<SequenceBatch> launches =
          work.batches().stream()
              .gather(Gatherers.windowFixed(twin.batchesALaunch()))
              .map(JoinedBatches::join)
              .toList();
      for (SequenceBatch batch : launches) {
        HitBatch right = hitsOf(processor, batch);
        hits += right.size();
        same &= PartHits.agree(work.spec(), batch, hitsOf(twin, batch), right);
      }
      Pace onProcessor = pace(processor, work.batches(), threads, time);
      Pace onDevice = pace(twin, launches, DeviceHelper.LANES, time);
      boolean failed = twin.stats().plans().contains(CpuFallback.NOTE);
      return new Result(
          !same ? Verdict.DIFFERENT : failed ? Verdict.FAILED : Verdict.SAME,
          hits,
          onProcessor,
          onDevice);
    }
  }

  private static HitBatch hitsOf(Search<?> search, SequenceBatch batch) {
    var all = new HitBatch.Builder();
    try (var stages = new Stages<>(search)) {
      stages.run(batch, hits -> all.addAll(hits, 0, hits.size()));
    }
    return all.take();
  }

  private static Pace pace(
      Search<?> search, List<SequenceBatch> batches, int threads, Duration time) {
    List<CompletableFuture<Stint>> running;
    try (var pool = Executors.newFixedThreadPool(threads)) {
      running =
          Stream.generate(
                  () -> CompletableFuture.supplyAsync(() -> warmStint(search, batches, time), pool))
              .limit(threads)
              .toList();
    }
    List<Stint> stints = running.stream().map(CompletableFuture::join).toList();
    return new Pace(
        stints.stream().mapToDouble(stint -> 1e9 * stint.letters / stint.nanos).sum(),
        stints.stream().mapToDouble(Stint::hostNanos).sum()
            / stints.stream().mapToDouble(Stint::letters).sum());
  }

  private static Stint warmStint(Search<?> search, List<SequenceBatch> batches, Duration time) {
    try (var stages = new Stages<>(search)) {
      stint(stages, batches, time.multipliedBy(2));
      return stint(stages, batches, time);
    }
  }

  /** Whole passes, so that both sides are timed on the same reads. */
  private static Stint stint(Stages<?> stages, List<SequenceBatch> batches, Duration time) {
    long start = System.nanoTime();
    long hostStart = DeviceHelper.threadNanos();
    long letters = 0;
    do {
      for (SequenceBatch batch : batches) {
        stages.run(batch, _ -> {});
        letters += batch.totalLetters();
      }
    } while (System.nanoTime() - start < time.toNanos());
    return new Stint(letters, System.nanoTime() - start, DeviceHelper.threadNanos() - hostStart);
  }
}
