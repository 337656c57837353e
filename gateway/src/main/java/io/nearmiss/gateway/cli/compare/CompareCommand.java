package io.nearmiss.gateway.cli.compare;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.core.textbook.window.MismatchMatrix;
import io.nearmiss.gateway.cli.input.ReadInputs;
import io.nearmiss.gateway.cli.option.SearchOptions;
import io.nearmiss.gateway.cli.remote.ServerOptions;
import io.nearmiss.gateway.cli.search.RunOptions;
import io.nearmiss.gateway.cli.search.SearchJob;
import io.nearmiss.gateway.cli.terminal.ExitStatus;
import io.nearmiss.gateway.cli.terminal.Inputs;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Subcommand;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Stack;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "compare",
    description = "Find every region that two long sequences share, and draw their dot plot.",
    footer = {
      "  nearmiss compare strain-a.fa strain-b.fa -w 48 -k 3 --plot dots.png -o hits.paf",
      "  nearmiss compare strain-a.fa strain-b.fa --metric edit --plot dots.png -o alignments.paf",
      "  nearmiss compare one.fa other.fa -w 3 --matrix"
    })
public final class CompareCommand extends Subcommand {
  /** Takes the word after {@code --matrix} only if it is M or B, so that a file may follow it. */
  static final class OptionalKind implements IParameterConsumer {
    @Override
    public void consumeParameters(Stack<String> words, ArgSpec option, CommandSpec command) {
      String kind = !words.isEmpty() && words.peek().matches("[MBmb]") ? words.pop() : "M";
      option.setValue(MismatchMatrix.Kind.valueOf(kind.toUpperCase(Locale.ROOT)));
    }
  }

  @Parameters(index = "0", paramLabel = "QUERY", description = "Sequences; - is standard input.")
  private Path query = Path.of("");

  @Parameters(index = "1", paramLabel = "TARGET", description = "Sequences or an index.")
  private Path target = Path.of("");

  @Mixin
  private SearchOptions search =
      new SearchOptions(Mode.SCREEN.settings(), SearchSpec.ofComparison());

  @Option(names = "--plot", paramLabel = "FILE", description = "Also draw a .png or .svg dot plot.")
  private @Nullable Path plot;

  @Option(
      names = "--matrix",
      arity = "0..1",
      parameterConsumer = OptionalKind.class,
      paramLabel = "M|B",
      description =
          "Instead of hits, print for two short sequences the mismatch counts of all windows (M,"
              + " the default) or their bit-vectors (B).")
  private MismatchMatrix.@Nullable Kind matrix;

  @Mixin private RunOptions run = new RunOptions();
  @Mixin private ServerOptions server = new ServerOptions();

  @Override
  public Integer call() throws IOException {
    SearchSpec.Builder settings = search.onto(SearchSpec.ofComparison());
    if (matrix != null) {
      return printMatrix(matrix, settings.k(0).build());
    }
    SearchSpec spec = settings.build();
    Planner.checkWindows(spec);
    if (server.isGiven()) {
      return new RemoteComparison(spec, query, target, plot, run).run(server);
    }
    var job = new SearchJob(spec, List.of(target), ReadInputs.single(List.of(query)), run);
    if (spec.isGapped() && !run.skipsHits()) {
      var aligned = new AlignedTotals();
      job.observer(aligned::add).epilogue(done -> say(aligned.inWords(done.catalog())));
    }
    return plot == null ? job.run() : new PlotJob(spec, query, target, plot, run).run(job);
  }

  private int printMatrix(MismatchMatrix.Kind kind, SearchSpec spec) throws IOException {
    if (plot != null) {
      throw new BadSettingException("--matrix finds no hits to plot; drop it or --plot");
    }
    if (server.isGiven()) {
      throw new BadSettingException("--matrix is printed locally; drop it or --server");
    }
    Inputs.requireReadable(List.of(query, target));
    try (Output output = run.output.open(List.of(query, target))) {
      var text = new BufferedWriter(new OutputStreamWriter(output, UTF_8));
      MismatchMatrix.print(
          kind, spec.alphabet(), onlySequence(query), onlySequence(target), spec.window(), text);
      text.flush();
      output.commit();
    }
    return ExitStatus.DONE;
  }

  private static byte[] onlySequence(Path file) {
    try (var reader = SequenceReader.open(file)) {
      SequenceBatch batch = reader.next(1 << 16);
      if (batch == null || batch.size() != 1 || reader.next(1) != null) {
        throw new BadInputException(file + ": --matrix needs exactly one sequence in each file");
      }
      return Arrays.copyOf(batch.letters().bytes(), batch.length(0));
    }
  }
}
