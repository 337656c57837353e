package io.nearmiss.gateway.cli;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.backend.opencl.Device;
import io.nearmiss.core.backend.opencl.Devices;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.gateway.cli.terminal.ExitStatus;
import io.nearmiss.gateway.cli.terminal.Subcommand;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "devices",
    description = "List this machine's back ends and OpenCL devices.",
    footerHeading = "%nExample:%n",
    footer = {"  nearmiss devices", "  nearmiss devices --benchmark -r genome.fa reads.fq.gz"})
final class DevicesCommand extends Subcommand {

  @Option(
      names = "--benchmark",
      description = "Check each device's hits against the processor's, and compare their speeds.")
  private boolean benchmark;

  @Option(
      names = {"-r", "--reference"},
      paramLabel = "FILE",
      description = "Benchmark on this reference and READS instead of simulated data.")
  private @Nullable Path reference;

  @Parameters(
      arity = "0..1",
      paramLabel = "READS",
      description = "Reads, of which the first 2 million bases are used.")
  private @Nullable Path reads;

  @Override
  public Integer call() throws IOException {
    if ((reference == null) != (reads == null) || (reads != null && !benchmark)) {
      throw new BadSettingException(
          "to time your own data, give --benchmark, -r and a file of reads");
    }
    list();
    if (!benchmark) {
      return ExitStatus.DONE;
    }
    if (Devices.list().isEmpty()) {
      throw new BadSettingException("there is no OpenCL device to benchmark");
    }
    boolean right =
        reference != null && reads != null
            ? DeviceReport.onFiles(reference, reads, terminal())
            : DeviceReport.onSimulatedReads(terminal().textOut());
    return right ? ExitStatus.DONE : ExitStatus.FAILED;
  }

  private void list() {
    PrintWriter out = terminal().textOut();
    out.println("scalar  " + Runtime.getRuntime().availableProcessors() + " processors");
    out.println(
        Backend.vectorsAvailable()
            ? "vector  " + VectorWidth.bits() + "-bit vectors"
            : "vector  none: start Java with --add-modules jdk.incubator.vector");
    if (Devices.list().isEmpty()) {
      out.println("opencl  none: " + Devices.whyNone());
    }
    String label = "opencl  ";
    for (Device device : Devices.list()) {
      out.println(label + device.kind() + ": " + device.name());
      out.printf(
          Locale.ROOT,
          "          %s, %s%n          %d compute units, %,d MiB, buffers up to %,d MiB%n",
          device.platform(),
          device.version(),
          device.computeUnits(),
          device.memory() >> 20,
          device.maxAllocation() >> 20);
      label = "unused  ";
    }
    out.println(
        "auto    takes "
            + Backend.AUTO.processorName()
            + Backend.AUTO.helper().map(gpu -> ", with " + gpu.name() + " beside it").orElse(""));
    out.flush();
  }

  /** Apart, so that it loads only where the Vector API is present. */
  private static final class VectorWidth {
    static int bits() {
      return jdk.incubator.vector.VectorShape.preferredShape().vectorBitSize();
    }
  }
}
