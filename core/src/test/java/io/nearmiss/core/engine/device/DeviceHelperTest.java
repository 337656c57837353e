package io.nearmiss.core.engine.device;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.SequenceBatch;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class DeviceHelperTest {
  private static final Duration LONG = Duration.ofHours(1);
  private static final SearchSpec GAPPED =
      SearchSpec.of(Mode.SCREEN).metric(SearchSpec.Metric.EDIT).build();

  private final Random random = new Random(1);
  private final String genome = Sequences.repetitiveDna(random, 5000);
  private final AtomicInteger asked = new AtomicInteger();

  /** Its lane waits at the gate, so that further jobs must queue. */
  private final class GatedJob implements DeviceHelper.Job {
    final SequenceBatch reads = reads();
    final CompletableFuture<HitBatch> found = new CompletableFuture<>();
    final CompletableFuture<Boolean> gate;

    GatedJob(CompletableFuture<Boolean> gate) {
      this.gate = gate;
    }

    @Override
    public SequenceBatch batch() {
      return reads;
    }

    @Override
    public int part() {
      asked.incrementAndGet();
      return 0;
    }

    @Override
    public boolean wanted() {
      return true;
    }

    @Override
    public boolean complete(HitBatch hits) {
      return gate.join() && found.complete(hits);
    }

    @Override
    public void giveBack() {
      found.cancel(false);
    }
  }

  @Test
  void batchesThatWaitShareALaunchAndGetTheirOwnHits() {
    try (var source = ReferenceSource.of(SequenceBatch.of("t", genome));
        Search<?> search = Planner.plan(GAPPED, source, Backend.SCALAR)) {
      // The processor is made to look very slow.
      search.stats().filterNanos.add(LONG.toNanos());
      var helper =
          new DeviceHelper(
              search,
              () -> Optional.of(Planner.plan(GAPPED, source, Backend.SCALAR)),
              new DeviceHelper.Patience(Duration.ZERO, LONG, LONG));
      for (int i = 0; i < 12; i++) {
        give(helper, CompletableFuture.completedFuture(true)).found.join();
      }
      asked.set(0);
      var gate = new CompletableFuture<Boolean>();
      List<GatedJob> jobs = new ArrayList<>();
      while (jobs.size() < 20) {
        jobs.add(give(helper, gate));
      }
      gate.complete(true);
      for (GatedJob job : jobs) {
        assertThat(job.found.join())
            .usingRecursiveComparison()
            .isEqualTo(Searches.run(search, job.reads));
      }
      assertThat(asked.get()).as("launches, each of which asks for one part").isLessThan(8);
      helper.close().toCompletableFuture().join();
    }
  }

  private GatedJob give(DeviceHelper helper, CompletableFuture<Boolean> gate) {
    var job = new GatedJob(gate);
    while (!helper.offer(job)) {
      LockSupport.parkNanos(1_000_000);
    }
    return job;
  }

  /** Some batches are empty, and some reads have no hit. */
  private SequenceBatch reads() {
    List<String> reads = new ArrayList<>();
    for (int left = random.nextInt(5); left > 0; left--) {
      reads.add(
          Sequences.noisy(random, Sequences.piece(random, genome, random.nextInt(200)), 0.03));
    }
    return Sequences.batch(reads);
  }
}
