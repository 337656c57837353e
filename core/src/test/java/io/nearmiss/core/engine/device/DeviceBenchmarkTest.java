package io.nearmiss.core.engine.device;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.opencl.OpenClTests;
import io.nearmiss.core.engine.device.DeviceBenchmark.Result;
import io.nearmiss.core.engine.device.DeviceBenchmark.Verdict;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.sequence.SequenceBatch;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class DeviceBenchmarkTest {
  private final SequenceBatch genome = Workload.genome(20_000);
  private final Workload shortReads = Workload.simulate(genome, 100, 0, 1000);

  @Test
  void aSoundDeviceFindsEverySimulatedRead() {
    Workload longReads = Workload.simulate(genome, 1000, 0.05, 2000);
    assertThat(List.of(shortReads.name(), longReads.name()))
        .containsExactly("map", "gapped screen");
    assertThat(run(shortReads))
        .extracting(Result::verdict, Result::hits)
        .containsExactly(Verdict.SAME, 40L);
    assertThat(run(longReads))
        .extracting(Result::verdict, Result::hits)
        .containsExactly(Verdict.SAME, 8L);
  }

  @Test
  void workThatTheProcessorRedidIsNotCreditedToTheDevice() {
    assertThat(OpenClTests.withRoomFor(0, () -> run(shortReads)).verdict())
        .isEqualTo(Verdict.FAILED);
  }

  private Result run(Workload work) {
    try (var source = ReferenceSource.of(genome)) {
      return DeviceBenchmark.run(OpenClTests.requireDevice(), source, work, 1, Duration.ZERO);
    }
  }
}
