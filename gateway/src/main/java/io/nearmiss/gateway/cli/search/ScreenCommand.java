package io.nearmiss.gateway.cli.search;

import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.gateway.cli.option.SearchOptions;
import io.nearmiss.gateway.cli.terminal.Subcommand;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "screen",
    description =
        "Find the parts of each read that match the reference. Suits long or noisy reads.",
    footer = {
      "  nearmiss screen -r resistance-genes.fa nanopore.fq.gz",
      "  nearmiss screen -r genome.fa --window 32 -k 2 --best reads.bam -o hits.paf"
    })
public final class ScreenCommand extends Subcommand {
  @Mixin private ReadsAndReference files = new ReadsAndReference();

  @Mixin private SearchOptions settings = SearchOptions.of(Mode.SCREEN);
  @Mixin private RunOptions run = new RunOptions();

  @Override
  public Integer call() throws IOException {
    return files.job(settings.onto(SearchSpec.of(Mode.SCREEN)).build(), run).run();
  }
}
