package io.nearmiss.gateway.cli.oligo;

import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.engine.probes.Melting;
import io.nearmiss.core.engine.probes.Probe;
import io.nearmiss.core.engine.probes.ProbeFinder;
import io.nearmiss.core.engine.probes.ProbeFormat;
import io.nearmiss.core.engine.probes.Regions;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.gateway.cli.input.TargetFiles;
import io.nearmiss.gateway.cli.option.SearchOptions;
import io.nearmiss.gateway.cli.terminal.ExitStatus;
import io.nearmiss.gateway.cli.terminal.Inputs;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Subcommand;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "probes",
    description =
        "List the oligos of a target that have no match in a background within k mismatches.",
    footer = {
      "  nearmiss probes -r host.fa gene.fa",
      "  nearmiss probes -r host.fa -w 30 -k 4 --min-tm 60 --max-tm 65 gene.fa -o probes.fa"
    })
public final class ProbesCommand extends Subcommand {

  @Option(
      names = {"-r", "--reference"},
      required = true,
      paramLabel = "BACKGROUND",
      description = "Sequences to avoid (may be repeated), or one index.")
  private List<Path> background = new ArrayList<>();

  @Parameters(
      arity = "1..*",
      paramLabel = "TARGET",
      description = "The DNA to take oligos from; - is standard input.")
  private List<Path> targets = new ArrayList<>();

  @Mixin
  private SearchOptions settings =
      new SearchOptions(
          List.of(Setting.WINDOW, Setting.K, Setting.STRAND, Setting.FILTER, Setting.ALGORITHM),
          defaults());

  @Mixin private OligoOptions oligos = new OligoOptions();

  @Option(
      names = "--regions",
      description = "Merge windows that overlap, and list the regions with the most windows first.")
  private boolean merges;

  @Mixin private StretchOutput output = new StretchOutput();
  @Mixin private InnerSearch search = new InnerSearch();

  private final Regions regions = new Regions();
  private String currentFile = "";
  private long unique;
  private long written;

  @Override
  public Integer call() throws IOException {
    SearchSpec spec = settings.onto(defaults()).build();
    Melting melting = oligos.melting();
    Predicate<Probe> wanted = oligos.wanted();
    List<Path> files = Stream.concat(background.stream(), targets.stream()).toList();
    Inputs.requireReadable(files);
    Inputs.warnOfStrayReferences(background, targets, terminal());
    var targetFiles =
        new TargetFiles(Alphabet.DNA, targets.size() > 1 && !output.withFile, false, terminal());
    var finder = new ProbeFinder(spec.window(), melting, probe -> take(probe, wanted));
    try (Output file =
        output.open(files, merges ? ProbeFormat::regionHeader : ProbeFormat::header)) {
      var reference = ReferenceSource.of(background, this::warn).threads(search.engine.threads());
      search.run(
          spec,
          () -> Planner.plan(spec, reference, search.engine.backend()),
          targets,
          targetFiles,
          output.option.isScreen(),
          results -> {
            currentFile = targetFiles.fileOf(results.records());
            finder.accept(results);
          });
      reference.close();
      int rank = 0;
      for (Regions.Region region : regions.ranked()) {
        output.write(ProbeFormat.text(output.format(), region, ++rank), region.file());
      }
      output.flush();
      file.commit();
    }
    if (written == 0) {
      warn(
          unique == 0
              ? "no window is unique; is the target itself part of the background?"
              : unique + " windows are unique, but none is within the GC and Tm limits");
    }
    return ExitStatus.DONE;
  }

  private static SearchSpec.Builder defaults() {
    return SearchSpec.of(Mode.SCREEN).byDefault(Setting.WINDOW, 25).byDefault(Setting.K, 2);
  }

  private void take(Probe probe, Predicate<Probe> wanted) {
    unique++;
    if (!wanted.test(probe)) {
      return;
    }
    written++;
    if (merges) {
      regions.add(probe, currentFile);
    } else {
      output.write(ProbeFormat.text(output.format(), probe), currentFile);
    }
  }
}
