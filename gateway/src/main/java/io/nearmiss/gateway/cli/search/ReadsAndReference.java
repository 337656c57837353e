package io.nearmiss.gateway.cli.search;

import io.nearmiss.core.search.SearchSpec;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
      arity = "1..*",
      paramLabel = "READS",
      description = "FASTA, FASTQ, SAM or BAM, plain or compressed; - is standard input.")
  private List<Path> reads = new ArrayList<>();

  SearchJob job(SearchSpec spec, RunOptions options) {
    return new SearchJob(spec, reference, reads, options);
  }
}
