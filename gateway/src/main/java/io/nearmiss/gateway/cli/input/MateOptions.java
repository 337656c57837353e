package io.nearmiss.gateway.cli.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flags that say which reads are mates. */
public final class MateOptions {
  @Option(
      names = "-1",
      paramLabel = "FILE",
      description = "The first mates of paired reads (may be repeated).")
  private List<Path> firsts = new ArrayList<>();

  @Option(names = "-2", paramLabel = "FILE", description = "Their second mates, in the same order.")
  private List<Path> seconds = new ArrayList<>();

  @Option(
      names = "--paired",
      description =
          "The reads are paired: interleaved in one file, or in two files named R1 and R2.")
  private boolean paired;

  /** The inputs that these flags and the command's other files make. */
  public ReadInputs with(List<Path> others) {
    return ReadInputs.of(firsts, seconds, others, paired);
  }
}
