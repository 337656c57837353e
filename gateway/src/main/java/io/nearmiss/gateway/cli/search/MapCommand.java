package io.nearmiss.gateway.cli.search;

import io.nearmiss.core.search.BadSettingException;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.gateway.cli.option.HitOptions;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "map",
    description = "Find every place where each whole read occurs.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  nearmiss map -r genome.fa reads.fq.gz -o hits.bam",
      "  nearmiss map -r genome.nmi --metric hamming -k 3 --best reads.fq"
    })
public final class MapCommand implements Callable<Integer> {
  @Mixin private ReadsAndReference files = new ReadsAndReference();

  @Option(names = "--metric", paramLabel = "NAME", description = "edit (default) or hamming.")
  private SearchSpec.Metric metric = SearchSpec.Metric.EDIT;

  @Option(names = "-k", paramLabel = "N", description = "Errors allowed in every read.")
  private @Nullable Integer k;

  @Option(
      names = "--error-rate",
      paramLabel = "RATE",
      description = "Errors allowed for each letter of a read, rounded down (default: 0.04).")
  private @Nullable Double errorRate;

  @Mixin private HitOptions hits = new HitOptions();
  @Mixin private RunOptions run = new RunOptions();

  @Override
  public Integer call() throws IOException {
    if (k != null && errorRate != null) {
      throw new BadSettingException("give -k or --error-rate, not both");
    }
    SearchSpec.Builder spec = hits.spec(SearchSpec.Mode.MAP).metric(metric);
    if (k != null) {
      spec.k(k);
    }
    if (errorRate != null) {
      spec.errorRate(errorRate);
    }
    return files.job(spec.build(), run).run();
  }
}
