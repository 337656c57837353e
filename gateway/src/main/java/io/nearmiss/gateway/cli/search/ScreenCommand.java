package io.nearmiss.gateway.cli.search;

import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.gateway.cli.option.HitOptions;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "screen",
    description = "Find the stretches of each read that share a window with the reference.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  nearmiss screen -r resistance-genes.fa nanopore.fq.gz",
      "  nearmiss screen -r genome.fa --window 32 -k 2 --best reads.bam -o hits.paf"
    })
public final class ScreenCommand implements Callable<Integer> {
  @Mixin private ReadsAndReference files = new ReadsAndReference();

  @Option(
      names = {"-w", "--window"},
      paramLabel = "N",
      description = "Letters in a window (default: ${DEFAULT-VALUE}).")
  private int window = 48;

  @Option(
      names = "-k",
      paramLabel = "N",
      description = "Mismatches allowed in a window (default: ${DEFAULT-VALUE}).")
  private int k = 3;

  @Mixin private HitOptions hits = new HitOptions();
  @Mixin private RunOptions run = new RunOptions();

  @Override
  public Integer call() throws IOException {
    return files.job(hits.spec(SearchSpec.Mode.SCREEN).window(window).k(k).build(), run).run();
  }
}
