package io.nearmiss.gateway.cli;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.backend.opencl.Device;
import io.nearmiss.core.backend.opencl.Devices;
import io.nearmiss.core.engine.device.DeviceBenchmark;
import io.nearmiss.core.engine.device.Workload;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.cli.terminal.Terminal;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The table of {@code devices --benchmark}. Each method says whether every device was right. */
final class DeviceReport {
  private static final Duration TIME = Duration.ofSeconds(2);
  private static final int GENOME_LETTERS = 10_000_000;

  private DeviceReport() {}

  static boolean onSimulatedReads(PrintWriter out) {
    SequenceBatch genome = Workload.genome(GENOME_LETTERS);
    try (var reference = ReferenceSource.of(genome)) {
      return print(
          out,
          reference,
          List.of(
              Workload.simulate(genome, 100, 0.02, Workload.BATCH_LETTERS),
              Workload.simulate(genome, 5000, 0.06, Workload.BATCH_LETTERS)));
    }
  }

  static boolean onFiles(Path referenceFile, Path reads, Terminal terminal) throws IOException {
    List<SequenceBatch> batches = new ArrayList<>();
    try (var reader = SequenceReader.open(reads)) {
      for (SequenceBatch batch;
          batches.size() < Workload.BATCHES
              && (batch = reader.next(Workload.BATCH_LETTERS)) != null; ) {
        batches.add(batch);
      }
    }
    if (batches.stream().allMatch(batch -> batch.totalLetters() == 0)) {
      throw new BadInputException(reads + " has no reads to time");
    }
    try (var reference = ReferenceSource.of(List.of(referenceFile), terminal::warn)) {
      return print(terminal.textOut(), reference, List.of(Workload.of(batches)));
    }
  }

  private static boolean print(
      PrintWriter out, ReferenceSource reference, List<Workload> workloads) {
    int threads = Runtime.getRuntime().availableProcessors();
    boolean right = true;
    for (Device device : Devices.list()) {
      out.printf(
          Locale.ROOT,
          "%n%s, against %d %s threads%n",
          device.name(),
          threads,
          Backend.AUTO.processorName());
      if (device.kind() == Device.Kind.CPU) {
        out.println("This device is the processor itself, so its figures say nothing of a GPU.");
      }
      out.println(
          "search         check          hits  processor Mb/s  device Mb/s   ratio  host CPU");
      out.flush();
      for (Workload work : workloads) {
        DeviceBenchmark.Result result = DeviceBenchmark.run(device, reference, work, threads, TIME);
        right &= result.verdict() == DeviceBenchmark.Verdict.SAME;
        out.printf(
            Locale.ROOT,
            "%-14s %-9s %9d",
            work.name(),
            result.verdict().name().toLowerCase(Locale.ROOT),
            result.hits());
        out.println(
            result.verdict() == DeviceBenchmark.Verdict.SAME
                ? figures(result.processor(), result.device())
                : "");
        out.flush();
      }
    }
    return right;
  }

  private static String figures(DeviceBenchmark.Pace processor, DeviceBenchmark.Pace device) {
    return String.format(
        Locale.ROOT,
        " %15.1f %12.1f %6.2fx %8.0f%%",
        processor.lettersASecond() / 1e6,
        device.lettersASecond() / 1e6,
        device.lettersASecond() / processor.lettersASecond(),
        100 * device.hostNanosALetter() / processor.hostNanosALetter());
  }
}
