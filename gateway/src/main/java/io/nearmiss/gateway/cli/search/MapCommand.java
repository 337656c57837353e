package io.nearmiss.gateway.cli.search;

import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Setting;
import io.nearmiss.gateway.cli.option.SearchOptions;
import io.nearmiss.gateway.cli.terminal.Subcommand;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "map",
    description = "Find every place where each whole read occurs.",
    footer = {
      "  nearmiss map -r genome.fa reads.fq.gz -o hits.bam",
      "  nearmiss map -r genome.nmi --metric hamming -k 3 --best reads.fq",
      "  nearmiss map -r genome.nmi -1 reads_R1.fq.gz -2 reads_R2.fq.gz -o pairs.bam",
      "  nearmiss map -r phix.fa -1 a.fq -2 b.fq --format none --unmatched clean_#.fq.gz"
    })
public final class MapCommand extends Subcommand {
  @Mixin private ReadsAndReference files = new ReadsAndReference();

  @Mixin
  private SearchOptions settings =
      new SearchOptions(
          Mode.MAP.settings().stream().filter(each -> !each.equals(Setting.PAIRED)).toList(),
          SearchSpec.of(Mode.MAP));

  @Mixin private RunOptions run = new RunOptions();

  @Override
  public Integer call() throws IOException {
    SearchSpec spec =
        settings.onto(SearchSpec.of(Mode.MAP)).set(Setting.PAIRED, files.arePaired()).build();
    return files.job(spec, run).hintingAtMates().run();
  }
}
