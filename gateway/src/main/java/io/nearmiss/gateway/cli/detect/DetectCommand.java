package io.nearmiss.gateway.cli.detect;

import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.report.CallTable;
import io.nearmiss.core.sample.SampleSheet;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.gateway.cli.input.ReadInputs;
import io.nearmiss.gateway.cli.option.EngineOptions;
import io.nearmiss.gateway.cli.option.SearchOptions;
import io.nearmiss.gateway.cli.split.ReadSplit;
import io.nearmiss.gateway.cli.split.SplitOptions;
import io.nearmiss.gateway.cli.terminal.ExitStatus;
import io.nearmiss.gateway.cli.terminal.Inputs;
import io.nearmiss.gateway.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "detect",
    description = "List the genes, alleles and changes that each sample holds.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  nearmiss detect -r resfinder.fa --annotations phenotypes.txt isolate.fq.gz",
      "  nearmiss detect -r panel.fa --sample-sheet sheet.csv run/ -o calls.csv --html report.html",
      "",
      "A gene is not a phenotype, and nearmiss is not a diagnostic device."
    })
public final class DetectCommand implements Callable<Integer> {
  private static final int ANNOTATION_MEGABYTES = 64;

  @Option(
      names = {"-r", "--reference"},
      required = true,
      paramLabel = "PANEL",
      description =
          "The sequences to look for (may be repeated), or one index made by 'nearmiss index'.")
  private List<Path> panel = new ArrayList<>();

  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description =
          "Files of long reads, short reads or contigs, and sequencers' folders; - is standard input.")
  private List<Path> inputs = new ArrayList<>();

  @Option(
      names = "--annotations",
      paramLabel = "FILE",
      description =
          "ResFinder's phenotypes.txt, or a table with the columns target, class, note and change.")
  private @Nullable Path annotationsFile;

  @Option(
      names = "--sample-sheet",
      paramLabel = "FILE",
      description =
          "A CSV file that names samples and controls, with the columns barcode, alias and type.")
  private @Nullable Path sheetFile;

  @Option(names = "--include-failed", description = "Read fastq_fail and bam_fail too.")
  private boolean includeFailed;

  @Mixin private SearchOptions settings = SearchOptions.of(Mode.DETECT);
  @Mixin private CallOutputs outputs = new CallOutputs();
  @Mixin private SplitOptions splitting = new SplitOptions();

  @Option(
      names = "--paired",
      description = "Keep interleaved mates together in --matched and --unmatched.")
  private boolean paired;

  @Mixin private EngineOptions engine = new EngineOptions();

  @Option(
      names = "--stats",
      description = "Print the plan, candidates, hits and time by stage to standard error.")
  private boolean stats;

  @Spec private CommandSpec command = CommandSpec.create();

  @Override
  public Integer call() throws IOException {
    Terminal terminal = Terminal.of(command);
    SearchSpec spec = settings.onto(SearchSpec.of(Mode.DETECT)).build();
    Inputs.requireReadable(panel);
    Inputs.warnOfStrayReferences(panel, inputs, terminal);
    SampleSheet sheet = sheet(terminal);
    Annotations annotations = annotations();
    List<Path> notReads = new ArrayList<>(panel);
    notReads.addAll(outputs.files());
    Stream.of(splitting.matched, splitting.unmatched)
        .filter(Objects::nonNull)
        .forEach(notReads::add);
    var files = new SampleFiles(inputs, notReads, includeFailed, sheet, terminal);
    ReadInputs reads = files.reads(splitting.isGiven(), paired);
    List<Path> read = new ArrayList<>(panel);
    read.addAll(files.files());
    Stream.of(annotationsFile, sheetFile).filter(Objects::nonNull).forEach(read::add);
    try (CallOutputs.Opened opened = outputs.open(terminal, read);
        var split =
            new ReadSplit(
                splitting, reads.paired(), read, outputs.files(), terminal, engine.threads())) {
      var job = new DetectJob(spec, files, sheet, engine, terminal);
      CallTable table = job.run(panel, reads, split, annotations);
      opened.write(table);
      split.commit();
      opened.commit();
      if (split.isWanted()) {
        terminal.say(split.summary());
      }
      job.announce(table, stats);
    }
    return ExitStatus.DONE;
  }

  private SampleSheet sheet(Terminal terminal) throws IOException {
    if (sheetFile == null) {
      return SampleSheet.NONE;
    }
    SampleSheet sheet = SampleSheet.parse(Inputs.smallText(sheetFile, "a sample sheet"));
    sheet.warnings().forEach(terminal::warn);
    return sheet;
  }

  private Annotations annotations() throws IOException {
    return annotationsFile == null
        ? Annotations.NONE
        : Annotations.parse(
            Inputs.text(annotationsFile, "a table of annotations", ANNOTATION_MEGABYTES),
            String.valueOf(annotationsFile.getFileName()));
  }
}
