package io.nearmiss.gateway.cli.search;

import io.nearmiss.core.engine.locate.PrettyEncoder;
import io.nearmiss.core.engine.locate.SiteCounts;
import io.nearmiss.core.io.table.PatternFile;
import io.nearmiss.core.io.write.FileColumn;
import io.nearmiss.core.io.write.OutputFormat;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.cli.input.MateOptions;
import io.nearmiss.gateway.cli.input.ReadInputs;
import io.nearmiss.gateway.cli.input.TargetFiles;
import io.nearmiss.gateway.cli.option.SearchOptions;
import io.nearmiss.gateway.cli.split.SplitOptions;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Subcommand;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "locate",
    description = "Find primers, guides, barcodes or peptides in genomes or reads.",
    footerHeading = "%n",
    footer = {
      "Algorithms for edits: myers, wu-manber (bpr), mflbpr, diag, cut-off, dp, shift-or.",
      "Algorithms for mismatches: count, automaton, k-mismatches, shift-or, cut-off, dp.",
      "Filters: lanes, seeds, near-seeds, pam, index, scan. '--format pretty' draws the alignments.",
      "",
      "Examples:",
      "  nearmiss locate -p GTGYCAGCMGCCGCGGTAA genome.fa --format pretty",
      "  nearmiss locate -p guides.csv --metric hamming -k 4 --pam NGG genome.fa -o sites.bed"
    })
public final class LocateCommand extends Subcommand {
  enum Colour {
    AUTO,
    ALWAYS,
    NEVER
  }

  private static final Pattern FILE_NAME =
      Pattern.compile("(?i).*\\.(fa|fna|faa|fasta|fq|fastq|csv|tsv|txt|xlsx?|gz)");
  private static final Pattern RESIDUES = Pattern.compile("[A-Za-z* ]+");

  @Option(
      names = {"-p", "--patterns"},
      required = true,
      paramLabel = "PATTERNS",
      description = "FASTA, CSV, TSV or .xlsx, or one pattern (may be repeated). IUPAC codes work.")
  private List<String> patternArguments = new ArrayList<>();

  @Parameters(
      arity = "0..*",
      paramLabel = "TARGETS",
      description = "Genomes or reads in any input format, or an index; - is standard input.")
  private List<Path> targets = new ArrayList<>();

  @Mixin private ColumnOptions columns = new ColumnOptions();
  @Mixin private SearchOptions settings = SearchOptions.of(Mode.LOCATE);

  @Option(
      names = "--color",
      paramLabel = "WHEN",
      description =
          "Colour in the pretty format: auto (default: on a terminal, unless NO_COLOR is set), always or never.")
  private Colour colour = Colour.AUTO;

  @Option(
      names = "--circular",
      description =
          "Treat targets as circular. A hit across the origin ends past the target's length.")
  private boolean circular;

  @Option(names = "--with-file", description = "Add the target's file to each row.")
  private boolean withFile;

  @Mixin private SummaryOption summary = new SummaryOption();
  @Mixin private MateOptions mates = new MateOptions();
  @Mixin private SplitOptions split = new SplitOptions();
  @Mixin private RunOptions run = new RunOptions();

  private @Nullable SequenceBatch patterns;
  private @Nullable Catalog catalog;
  private @Nullable SiteCounts counts;

  @Override
  public Integer call() throws IOException {
    SearchSpec asked = settings.onto(SearchSpec.of(Mode.LOCATE)).build();
    // A circle's first hit may be one that lies only in its margin, and is then dropped.
    SearchSpec spec = summary.isGiven() || circular ? asked : run.asFarAsNeeded(asked);
    ReadInputs inputs = mates.with(targets);
    checkFormat(inputs);
    List<Path> tables = patternArguments.stream().filter(this::isFile).map(Path::of).toList();
    boolean watchesNames =
        inputs.files().size() > 1 && !inputs.paired() && !withFile && !run.skipsHits();
    var files = new TargetFiles(spec.alphabet(), watchesNames, split.isGiven(), terminal());
    files.readAhead(inputs, run.engine.threads());
    var job = new SearchJob(spec, tables, inputs, run).splitting(split).opener(files);
    job.planner(() -> plan(spec, files, inputs.paired() ? List.of() : targets));
    if (run.formatIs("pretty")) {
      job.encoder(() -> new PrettyEncoder(spec, Objects.requireNonNull(patterns), coloured()));
    } else if (withFile && !run.skipsHits()) {
      OutputFormat format = run.format();
      job.encoder(
          () ->
              FileColumn.around(
                  format, format.encoder(spec, Objects.requireNonNull(catalog)), files::fileOf));
    }
    List<Path> read = Stream.concat(tables.stream(), inputs.files().stream()).toList();
    try (Output counted = summary.open(read, otherOutputs())) {
      if (counted != null) {
        job.observer(results -> Objects.requireNonNull(counts).add(results.hits()));
        job.finisher(() -> summary.write(counted, Objects.requireNonNull(counts)::table));
      }
      int status = job.run();
      files.close();
      return status;
    }
  }

  private void checkFormat(ReadInputs inputs) {
    boolean sam = !run.skipsHits() && !run.formatIs("pretty") && run.format().listsTargets();
    if (withFile && (sam || run.formatIs("pretty") || inputs.paired())) {
      throw new BadSettingException(
          "--with-file needs tsv, csv, bed, paf or jsonl, and targets that are not paired");
    }
    if (circular && sam) {
      throw new BadSettingException(
          "readers of SAM and BAM reject a hit that ends past its target; with --circular, choose another format");
    }
  }

  private List<Path> otherOutputs() {
    return Stream.of(run.skipsHits() ? null : run.output.place(), split.matched, split.unmatched)
        .flatMap(Stream::ofNullable)
        .toList();
  }

  private Search<?> plan(SearchSpec spec, TargetFiles files, List<Path> wholeTargets) {
    var reader = new PatternFile(columns.reader(spec.alphabet()));
    for (String argument : patternArguments) {
      if (isFile(argument)) {
        reader.addFile(Path.of(argument));
      } else {
        requireLiteral(argument, spec.alphabet());
        reader.addLiteral(argument);
      }
    }
    patterns = reader.take();
    Search<?> search = files.plan(spec, patterns, wholeTargets, circular, run.engine.backend());
    catalog = search.catalog();
    counts = summary.isGiven() ? new SiteCounts(spec, catalog) : null;
    return search;
  }

  private boolean isFile(String argument) {
    return argument.equals("-") || new File(argument).exists();
  }

  /** A mistyped file name must not be searched for, with no hits and status 0. */
  private static void requireLiteral(String argument, Alphabet alphabet) {
    boolean literal =
        alphabet == Alphabet.PROTEIN
            ? RESIDUES.matcher(argument).matches()
            : !FILE_NAME.matcher(argument).matches();
    if (!literal) {
      throw new BadInputException(
          "'" + argument + "' is neither a file nor a pattern of this alphabet");
    }
  }

  private boolean coloured() {
    return colour == Colour.ALWAYS
        || (colour == Colour.AUTO
            && run.output.isScreen()
            && System.getenv().getOrDefault("NO_COLOR", "").isEmpty());
  }
}
