package io.nearmiss.core.engine.screen.verify;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.backend.opencl.CpuFallback;
import io.nearmiss.core.backend.opencl.Oclgrind;
import io.nearmiss.core.backend.opencl.OpenClTests;
import io.nearmiss.core.engine.screen.Cases;
import io.nearmiss.core.engine.screen.seed.WorkSizes;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Report;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.SequenceBatch;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeviceExtensionTest {
  @Test
  void theDeviceGivesTheOraclesHits() {
    OpenClTests.requireDevice();
    var random = new Random(19);
    for (int round = 0; round < 8; round++) {
      SearchSpec.Builder spec =
          Cases.screen(12 + random.nextInt(70), random.nextInt(5))
              .alphabet(round % 4 == 3 ? Alphabet.TEXT : Alphabet.DNA)
              .set(Setting.REPORT, round % 2 == 0 ? Report.SITES : Report.ENDS);
      assertOnDevice(search(spec, random, 600));
    }
  }

  @Test
  void aReferenceTooLargeForTheDeviceIsSearchedOnTheProcessor() {
    OpenClTests.requireDevice();
    SearchStats stats =
        OpenClTests.withMaxAllocation(64, () -> search(Cases.screen(20, 2), new Random(1), 600));
    assertThat(stats.plans()).contains(CpuFallback.NOTE);
  }

  @Test
  void theKernelReadsAndWritesOnlyItsOwnMemory(@TempDir Path folder) throws Exception {
    Oclgrind.assertClean(TinySearches.class, folder);
  }

  static final class TinySearches implements Runnable {
    @Override
    public void run() {
      for (Alphabet alphabet : List.of(Alphabet.DNA, Alphabet.PROTEIN)) {
        assertOnDevice(search(Cases.screen(20, 2).alphabet(alphabet), new Random(3), 50));
      }
    }
  }

  private static void assertOnDevice(SearchStats stats) {
    OpenClTests.assertNoFallback(stats);
    assertThat(stats.plans()).anyMatch(plan -> plan.contains("extended by OpenCL"));
  }

  /** The reads cover the target from end to end on both strands. */
  private static SearchStats search(SearchSpec.Builder settings, Random random, int letters) {
    SearchSpec spec = settings.set(Setting.FILTER, "sampled").build();
    String target = Sequences.repetitiveDna(random, letters);
    String read = Sequences.mutate(random, target, letters / 25, false);
    SequenceBatch targets = Sequences.batch(List.of(target, target.substring(10)));
    SequenceBatch reads = Sequences.batch(List.of(read, Sequences.reverseComplement(read)));
    var limits = new WorkSizes(1 << 13, 250, 1000, 1 << 20, 1);
    return Cases.check(
        spec, targets, reads, Backend.OPENCL, limits, Cases.expected(spec, targets, reads));
  }
}
