package io.nearmiss.gateway.cli.detect;

import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.panel.database.Databases;
import io.nearmiss.core.report.CallTable;
import io.nearmiss.core.sample.SampleSheet;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.gateway.api.PanelTables;
import io.nearmiss.gateway.cli.input.ReadInputs;
import io.nearmiss.gateway.cli.option.EngineOptions;
import io.nearmiss.gateway.cli.option.PanelOptions;
import io.nearmiss.gateway.cli.option.SearchOptions;
import io.nearmiss.gateway.cli.split.ReadSplit;
import io.nearmiss.gateway.cli.split.SplitOptions;
import io.nearmiss.gateway.cli.terminal.ExitStatus;
import io.nearmiss.gateway.cli.terminal.Inputs;
import io.nearmiss.gateway.cli.terminal.Subcommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "detect",
    description = "Report each sample's type, resistance markers, genes, alleles and changes.",
    footer = {
      "  nearmiss detect -r resfinder_db -r pointfinder_db/klebsiella -r mlst-klebsiella isolate.fq.gz",
      "  nearmiss detect -r ref.gb --primers primer.bed run/ --consensus genomes.fa",
      "  nearmiss detect -r panel.fa --sample-sheet sheet.csv run/ -o calls.csv --html report.html",
      "",
      "A marker is not a phenotype, and nearmiss is not a diagnostic device."
    })
public final class DetectCommand extends Subcommand {
  private static final int ANNOTATION_MEGABYTES = 64;

  @Option(
      names = {"-r", "--reference"},
      required = true,
      paramLabel = "PANEL",
      description =
          "FASTA, GenBank, or a database's folder or archive (may be repeated); or one index.")
  private List<Path> panel = new ArrayList<>();

  @Parameters(
      arity = "1..*",
      paramLabel = "INPUT",
      description =
          "Files of long reads, short reads or contigs, and sequencers' folders; - is standard input.")
  private List<Path> inputs = new ArrayList<>();

  @Mixin private PanelOptions tables = new PanelOptions();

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

  @Override
  public Integer call() throws IOException {
    SearchSpec asked = settings.onto(SearchSpec.of(Mode.DETECT)).build();
    Inputs.requireReadable(panel.stream().filter(each -> !Files.isDirectory(each)).toList());
    if (panel.stream().noneMatch(Files::isDirectory)) {
      Inputs.warnOfStrayReferences(panel, inputs, terminal());
    }
    SampleSheet sheet = sheet();
    PanelTables texts = tables.read(ANNOTATION_MEGABYTES);
    Annotations annotations = tables.parse(texts);
    SearchSpec spec = texts.onto(asked);
    try (var databases = Databases.of(panel)) {
      detect(spec, databases, databases.annotations().and(annotations), sheet);
    }
    return ExitStatus.DONE;
  }

  private void detect(
      SearchSpec spec, Databases databases, Annotations annotations, SampleSheet sheet)
      throws IOException {
    outputs.requireUseOf(annotations);
    List<Path> notReads = new ArrayList<>(databases.used().values());
    notReads.addAll(panel);
    notReads.addAll(outputs.files());
    Stream.of(splitting.matched, splitting.unmatched)
        .filter(Objects::nonNull)
        .forEach(notReads::add);
    var files = new SampleFiles(inputs, notReads, includeFailed, sheet, terminal());
    ReadInputs reads = files.reads(splitting.isGiven(), paired);
    List<Path> read = new ArrayList<>(databases.used().values());
    read.addAll(panel);
    read.addAll(files.files());
    read.addAll(tables.files());
    Stream.ofNullable(sheetFile).forEach(read::add);
    try (CallOutputs.Opened opened = outputs.open(read);
        var split =
            new ReadSplit(
                splitting, reads.paired(), read, outputs.files(), terminal(), engine.threads())) {
      var job = new DetectJob(spec, files, sheet, engine, terminal());
      CallTable table =
          job.run(databases, namesOf(panel), reads, split, annotations)
              .ofRun(
                  inputs.size() == 1 && Files.isDirectory(inputs.getFirst()) ? namesOf(inputs) : "",
                  LocalDate.now(ZoneId.systemDefault()),
                  List.of());
      opened.write(table);
      split.commit();
      opened.commit();
      if (split.isWanted()) {
        say(split.summary());
      }
      job.announce(table, stats);
    }
  }

  private static String namesOf(List<Path> files) {
    return files.stream()
        .map(file -> String.valueOf(file.toAbsolutePath().normalize().getFileName()))
        .collect(Collectors.joining(", "));
  }

  private SampleSheet sheet() throws IOException {
    if (sheetFile == null) {
      return SampleSheet.NONE;
    }
    SampleSheet sheet = SampleSheet.parse(Inputs.table(sheetFile, "a sample sheet", 1));
    sheet.warnings().forEach(this::warn);
    return sheet;
  }
}
