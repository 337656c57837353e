package io.nearmiss.gateway.cli.option;

import io.nearmiss.core.search.BadSettingException;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Alphabet;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The settings of a {@link SearchSpec} that every mode has. */
public final class HitOptions {
  public enum Strand {
    BOTH,
    FORWARD
  }

  @Option(names = "--strand", paramLabel = "WHICH", description = "both (default) or forward.")
  private Strand strand = Strand.BOTH;

  @Option(
      names = "--alphabet",
      paramLabel = "NAME",
      description = "dna (default), protein or text. Protein and text have one strand.")
  private Alphabet alphabet = Alphabet.DNA;

  @Option(
      names = "--report",
      paramLabel = "WHAT",
      description = "sites (default: one hit a site) or ends (every end, or every window).")
  private SearchSpec.Report report = SearchSpec.Report.SITES;

  @Option(names = "--best", description = "Keep only each record's best hits, ties included.")
  private boolean best;

  @Option(
      names = "--max-hits",
      paramLabel = "N",
      description = "Keep each record's first N hits, and say how many were cut.")
  private @Nullable Long maxHits;

  @Option(
      names = "--filter",
      paramLabel = "NAME",
      description = "The lossless filter (default: auto). An unknown name lists the choices.")
  private String filter = SearchSpec.AUTO;

  @Option(
      names = "--algorithm",
      paramLabel = "NAME",
      description = "The algorithm (default: auto). An unknown name lists the choices.")
  private String algorithm = SearchSpec.AUTO;

  /** A builder with the mode's defaults and these settings. */
  public SearchSpec.Builder spec(SearchSpec.Mode mode) {
    if (maxHits != null && maxHits < 1) {
      throw new BadSettingException("--max-hits must be at least 1, not " + maxHits);
    }
    return SearchSpec.of(mode)
        .forwardOnly(strand == Strand.FORWARD)
        .alphabet(alphabet)
        .report(report)
        .best(best)
        .maxHits(maxHits == null ? 0 : maxHits)
        .filter(filter.toLowerCase(Locale.ROOT))
        .algorithm(algorithm.toLowerCase(Locale.ROOT));
  }
}
