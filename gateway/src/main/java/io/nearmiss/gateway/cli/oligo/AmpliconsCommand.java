package io.nearmiss.gateway.cli.oligo;

import io.nearmiss.core.engine.amplicons.ProductCounts;
import io.nearmiss.core.engine.amplicons.ProductFinder;
import io.nearmiss.core.engine.amplicons.ProductFormat;
import io.nearmiss.core.engine.amplicons.ProductRules;
import io.nearmiss.core.io.table.PatternReader;
import io.nearmiss.core.io.table.PrimerPair;
import io.nearmiss.core.io.table.PrimerPairs;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.gateway.cli.input.TargetFiles;
import io.nearmiss.gateway.cli.option.SearchOptions;
import io.nearmiss.gateway.cli.search.ColumnOptions;
import io.nearmiss.gateway.cli.search.SummaryOption;
import io.nearmiss.gateway.cli.terminal.ExitStatus;
import io.nearmiss.gateway.cli.terminal.Inputs;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Subcommand;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "amplicons",
    description = "List every PCR product of one primer pair, or of a table of them.",
    footer = {
      "  nearmiss amplicons --forward GTGYCAGCMGCCGCGGTAA --reverse GGACTACNVGGGTWTCTAAT genome.fa",
      "  nearmiss amplicons -p primer.bed --exact-3prime 3 virus.fa --summary pairs.tsv -o products.bed"
    })
public final class AmpliconsCommand extends Subcommand {
  @Option(
      names = "--forward",
      paramLabel = "PRIMER",
      description = "The forward primer, 5' to 3'. IUPAC codes work.")
  private @Nullable String forward;

  @Option(
      names = "--reverse",
      paramLabel = "PRIMER",
      description = "The reverse primer, also 5' to 3'.")
  private @Nullable String reverse;

  @Option(
      names = {"-p", "--primers"},
      paramLabel = "TABLE",
      description =
          "Many pairs: a table with a pair in each row, or primers named X_F and X_R, as in ARTIC's primer.bed.")
  private @Nullable Path table;

  @Parameters(
      arity = "1..*",
      paramLabel = "TARGETS",
      description = "Genomes or reads in any input format, or an index; - is standard input.")
  private List<Path> targets = new ArrayList<>();

  @Mixin private ColumnOptions columns = new ColumnOptions();

  @Mixin
  private SearchOptions settings =
      new SearchOptions(
          List.of(Setting.METRIC, Setting.K, Setting.FILTER, Setting.ALGORITHM),
          SearchSpec.of(Mode.LOCATE));

  @Option(
      names = "--exact-3prime",
      paramLabel = "N",
      description = "Allow no error in each primer's last N bases.")
  private int exactLetters;

  @Option(
      names = "--min-length",
      paramLabel = "N",
      description = "The shortest product, with both primers (default: ${DEFAULT-VALUE}).")
  private int minLength = 0;

  @Option(
      names = "--max-length",
      paramLabel = "N",
      description = "The longest product (default: ${DEFAULT-VALUE}).")
  private int maxLength = 5000;

  @Option(
      names = "--circular",
      description = "Treat targets as circular, and also find products across the origin.")
  private boolean circular;

  @Mixin private StretchOutput output = new StretchOutput();
  @Mixin private SummaryOption summary = new SummaryOption();
  @Mixin private InnerSearch search = new InnerSearch();

  /** How many targets came before the batch in hand. */
  private long targetsDone;

  @Override
  public Integer call() {
    SearchSpec spec = settings.onto(SearchSpec.of(Mode.LOCATE)).build();
    var rules = new ProductRules(minLength, maxLength, exactLetters, circular);
    if ((forward == null) != (reverse == null) || (forward == null) == (table == null)) {
      throw new BadSettingException(
          "give either --forward and --reverse, or -p with a table of pairs");
    }
    List<Path> inputs = Stream.concat(Stream.ofNullable(table), targets.stream()).toList();
    Inputs.requireReadable(inputs);
    List<PrimerPair> pairs = pairs(columns.reader(Alphabet.DNA));
    var files =
        new TargetFiles(Alphabet.DNA, targets.size() > 1 && !output.withFile, false, terminal());
    var counts = new ProductCounts(pairs);
    var finder =
        new ProductFinder(
            pairs,
            rules,
            (batch, record, product) -> {
              counts.add(product, targetsDone + record);
              String pair = pairs.get(product.pair()).name();
              output.write(
                  ProductFormat.text(output.format(), batch, record, product, pair),
                  files.fileOf(batch));
            });
    try (Output counted = summary.open(inputs, List.of(output.option.place()));
        Output rows = output.open(inputs, ProductFormat::header)) {
      search.run(
          spec,
          () -> files.plan(spec, finder.primers(), targets, circular, search.engine.backend()),
          targets,
          files,
          output.option.isScreen(),
          results -> {
            finder.accept(results);
            if (results.endsBatch()) {
              counts.noteAmbiguity(results.records());
            }
            targetsDone += results.endsBatch() ? results.records().size() : 0;
            output.flush();
          });
      output.flush();
      summary.write(counted, counts::table);
      rows.commit();
    }
    counts.findings().forEach(this::say);
    return ExitStatus.DONE;
  }

  private List<PrimerPair> pairs(PatternReader reader) {
    if (table != null) {
      return PrimerPairs.read(table, reader);
    }
    return List.of(
        PrimerPair.of(
            reader.literal(Objects.requireNonNull(forward), "--forward"),
            reader.literal(Objects.requireNonNull(reverse), "--reverse")));
  }
}
