package io.nearmiss.gateway.cli.split;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --matched} and {@code --unmatched}. */
public final class SplitOptions {
  @Option(
      names = "--matched",
      paramLabel = "FILE",
      description =
          "Write the reads that have a hit to this file. The name may end in .gz, .sam or .bam."
              + " A # in it stands for 1 and 2, and gives each mate its own file.")
  public @Nullable Path matched;

  @Option(
      names = "--unmatched",
      paramLabel = "FILE",
      description = "Write the reads that have no hit to this file.")
  public @Nullable Path unmatched;

  public boolean isGiven() {
    return matched != null || unmatched != null;
  }
}
