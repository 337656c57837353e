package io.nearmiss.core.engine.locate;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.backend.opencl.CpuFallback;
import io.nearmiss.core.backend.opencl.Oclgrind;
import io.nearmiss.core.backend.opencl.OpenClTests;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.SequenceBatch;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeviceLanesTest {
  /** Several patterns that match almost everywhere overflow the results of one launch. */
  private static Trial dense(Metric metric) {
    return new Trial(
        Trial.settings()
            .metric(metric)
            .k(1)
            .pam("NA")
            .set(Setting.FILTER, "lanes")
            .forwardOnly(true),
        List.of("AAAAA", "AARAA", "ACAAA"),
        List.of("A".repeat(1500), "CGAAAAAGA"));
  }

  private static void checkOnDevice(Trial trial) {
    SearchStats stats = trial.check(Backend.OPENCL, null);
    OpenClTests.assertNoFallback(stats);
    assertThat(stats.plans()).anyMatch(plan -> plan.startsWith("OpenCL lanes"));
  }

  static final class BothKernels implements Runnable {
    @Override
    public void run() {
      checkOnDevice(dense(Metric.HAMMING));
      checkOnDevice(dense(Metric.EDIT));
    }
  }

  @BeforeEach
  void needsADevice() {
    OpenClTests.requireDevice();
  }

  @Test
  void findsTheOraclesHits() {
    var random = new Random(7);
    for (int round = 0; round < 16; round++) {
      Trial trial = Trial.random(random, 32, 4);
      trial.settings.set(Setting.FILTER, "lanes");
      OpenClTests.assertNoFallback(
          trial.check(Backend.OPENCL, round % 2 == 0 ? null : trial.smallSizes(random)));
    }
  }

  @Test
  void fullResultsLoseNothing() {
    new BothKernels().run();
  }

  @Test
  void severalBlocksAgreeWithTheProcessor() {
    String text = Sequences.repetitiveDna(new Random(8), 9_001).repeat(70);
    var records = SequenceBatch.of("t", text);
    var patterns = SequenceBatch.of("p", text.substring(4000, 4022), "q", text.substring(40, 62));
    for (Metric metric : Metric.values()) {
      SearchSpec spec = Trial.settings().metric(metric).build();
      try (var device = LocateSearch.plan(spec, patterns, null, Backend.OPENCL, _ -> {});
          var cpu = LocateSearch.plan(spec, patterns, null, Backend.SCALAR, _ -> {})) {
        assertThat(Searches.run(device, records).fields())
            .isNotEmpty()
            .isEqualTo(Searches.run(cpu, records).fields());
        OpenClTests.assertNoFallback(device.stats());
      }
    }
  }

  @Test
  void aDeviceThatFailsAtAnyStageLosesNothing() {
    for (long limit : new long[] {8, 1000}) {
      SearchStats stats =
          OpenClTests.withMaxAllocation(
              limit, () -> dense(Metric.EDIT).check(Backend.OPENCL, null));
      assertThat(stats.plans()).contains(CpuFallback.NOTE);
    }
  }

  @Test
  void kernelsHaveNoRacesOrStrayAccesses(@TempDir Path folder) throws Exception {
    Oclgrind.assertClean(BothKernels.class, folder);
  }
}
