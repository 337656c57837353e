package io.nearmiss.gateway.cli.oligo;

import io.nearmiss.core.engine.probes.Melting;
import io.nearmiss.core.engine.probes.Probe;
import io.nearmiss.core.sequence.BadSettingException;
import java.util.function.Predicate;
import picocli.CommandLine.Option;

/** The buffer in which probes melt, and which of them are wanted. */
final class OligoOptions {
  @Option(names = "--min-gc", paramLabel = "PERCENT", description = "Minimum GC content.")
  private double minGc = 0;

  @Option(names = "--max-gc", paramLabel = "PERCENT", description = "Maximum GC content.")
  private double maxGc = 100;

  @Option(names = "--min-tm", paramLabel = "CELSIUS", description = "Minimum melting temperature.")
  private double minTm = Double.NEGATIVE_INFINITY;

  @Option(names = "--max-tm", paramLabel = "CELSIUS", description = "Maximum melting temperature.")
  private double maxTm = Double.POSITIVE_INFINITY;

  @Option(
      names = "--sodium",
      paramLabel = "mM",
      description = "Monovalent cations (default: ${DEFAULT-VALUE}).")
  private double sodium = 50;

  @Option(
      names = "--magnesium",
      paramLabel = "mM",
      description = "Free divalent cations (default: ${DEFAULT-VALUE}).")
  private double magnesium = 0;

  @Option(
      names = "--oligo",
      paramLabel = "nM",
      description = "Total strand concentration (default: ${DEFAULT-VALUE}).")
  private double oligo = 50;

  Melting melting() {
    return new Melting(sodium, magnesium, oligo);
  }

  Predicate<Probe> wanted() {
    if (!(0 <= minGc && minGc <= maxGc && maxGc <= 100)) {
      throw new BadSettingException("--min-gc and --max-gc must be rising percentages, 0 to 100");
    }
    if (!(minTm <= maxTm)) {
      throw new BadSettingException("--min-tm must not exceed --max-tm");
    }
    return probe ->
        probe.gcPercent() >= minGc
            && probe.gcPercent() <= maxGc
            && probe.meltingCelsius() >= minTm
            && probe.meltingCelsius() <= maxTm;
  }
}
