package io.nearmiss.gateway.cli.search;

import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.gateway.cli.input.MateOptions;
import io.nearmiss.gateway.cli.split.SplitOptions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The files of {@code map} and {@code screen}. */
final class ReadsAndReference {
  @Option(
      names = {"-r", "--reference"},
      required = true,
      paramLabel = "REFERENCE",
      description = "Sequences (may be repeated), or one index made by 'nearmiss index'.")
  private List<Path> reference = new ArrayList<>();

  @Parameters(
      arity = "0..*",
      paramLabel = "READS",
      description = "FASTA, FASTQ, SAM or BAM, plain or compressed; - is standard input.")
  private List<Path> reads = new ArrayList<>();

  @Mixin private MateOptions mates = new MateOptions();
  @Mixin private SplitOptions split = new SplitOptions();

  boolean arePaired() {
    return mates.with(reads).paired();
  }

  SearchJob job(SearchSpec spec, RunOptions options) {
    return new SearchJob(options.asFarAsNeeded(spec), reference, mates.with(reads), options)
        .splitting(split);
  }
}
