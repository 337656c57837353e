package io.nearmiss.gateway.cli.align;

import static io.nearmiss.core.sequence.BadSettingException.require;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.nearmiss.core.align.AlignAlgorithm;
import io.nearmiss.core.align.Aligner;
import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.align.scoring.AlignMode;
import io.nearmiss.core.align.scoring.AlignSettings;
import io.nearmiss.core.align.scoring.AlignSpec;
import io.nearmiss.core.align.scoring.Score;
import io.nearmiss.core.align.write.AlignmentWriter;
import io.nearmiss.core.align.write.SequencePair;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.io.read.LetterCheck;
import io.nearmiss.core.search.SearchSpec.Strand;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.gateway.cli.align.AlignQueue.Solution;
import io.nearmiss.gateway.cli.option.EngineOptions;
import io.nearmiss.gateway.cli.option.OutputOption;
import io.nearmiss.gateway.cli.remote.ServerOptions;
import io.nearmiss.gateway.cli.terminal.ExitStatus;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Subcommand;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "align",
    description = "Find the best alignment of each sequence of A with each of B.",
    footer = {
      "  nearmiss align ACGA ATGCTA --all",
      "  nearmiss align --mode infix --strand both gene.fa genome.fa",
      "  nearmiss align --mode local --matrix BLOSUM62 --format cigar query.fa proteins.fa"
    })
public final class AlignCommand extends Subcommand {
  private static final int MAX_LIMIT = 1_000_000;

  @Parameters(
      index = "0",
      paramLabel = "A",
      description = "The query: a file, - for standard input, or the sequence itself.")
  private String queries = "";

  @Parameters(index = "1", paramLabel = "B", description = "The target, in the same forms.")
  private String targets = "";

  @Mixin private ScoringOptions scoring = new ScoringOptions();

  @Option(
      names = "--strand",
      paramLabel = "WHICH",
      description = "forward (default), or both: the better of A and its reverse complement.")
  private @Nullable Strand strand;

  @Option(names = "--paired", description = "Align the nth record of A only with the nth of B.")
  private boolean paired;

  @Option(names = "--all", description = "List every optimal alignment, up to --limit.")
  private boolean all;

  @Option(
      names = "--limit",
      paramLabel = "N",
      description =
          "The most alignments that --all lists for one pair (default: ${DEFAULT-VALUE}).")
  private int limit = 100;

  @Option(names = "--score-only", description = "Give only the score, which is faster.")
  private boolean scoreOnly;

  @Option(
      names = "--algorithm",
      paramLabel = "NAME",
      description = "auto (default), table, hirschberg, myers-miller or bit-vector.")
  private String algorithm = "auto";

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description = "pretty, cigar or json (default: by -o's extension, else pretty).")
  private AlignmentWriter.@Nullable Format format;

  @Mixin private OutputOption output = new OutputOption();
  @Mixin private EngineOptions engine = new EngineOptions();
  @Mixin private ServerOptions server = new ServerOptions();

  @Option(names = "--stats", description = "Print pairs, cells and time to standard error.")
  private boolean stats;

  private @Nullable OtherStrand otherStrand;
  private final LongAdder pairsDone = new LongAdder();
  private final LongAdder cells = new LongAdder();
  private final LongAdder nanos = new LongAdder();

  @Override
  public Integer call() throws IOException {
    checkOptions();
    var pairs = new AlignPairs(queries, targets);
    AlignSettings settings = scoring.settings(pairs.sample());
    AlignSpec spec = settings.spec();
    require(
        strand != Strand.BOTH || settings.alphabet() == Alphabet.DNA, "only DNA has two strands");
    if (strand == null
        && spec.mode() == AlignMode.LOCAL
        && settings.alphabet() == Alphabet.DNA
        && !server.isGiven()) {
      otherStrand = new OtherStrand(terminal());
    }
    if (format == null
        && format() == AlignmentWriter.Format.PRETTY
        && !output.plainName().endsWith(".aln")) {
      output.warnOfDefault("the pretty format");
    }
    AlignAlgorithm method = AlignAlgorithm.named(algorithm);
    ThreadLocal<Aligner> aligners =
        ThreadLocal.withInitial(() -> new Aligner(spec, method, engine.backend()));
    Function<SequencePair, Score> scorer =
        server.isGiven()
            ? new RemoteAlignment(server, settings)::score
            : pair -> aligners.get().score(pair.query(), pair.target());
    List<Path> inputs =
        Stream.concat(
                Stream.of(queries, targets).filter(a -> !AlignPairs.isLiteral(a)),
                scoring.matrixFile().stream())
            .map(Path::of)
            .toList();
    try (Output out = output.open(inputs)) {
      var text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
      try (var queue =
          new AlignQueue(
              pair -> measured(pair, () -> solve(pair, aligners.get(), scorer)),
              AlignmentWriter.of(format(), spec, text),
              server.isGiven() ? 1 : engine.threads())) {
        pairs.forEach(paired, new LetterCheck(settings.alphabet(), true, this::warn), queue::add);
        queue.finish();
      }
      text.flush();
      out.commit();
    }
    if (stats) {
      say(
          String.format(
              Locale.ROOT,
              "%d pairs, %d cells, %.3f s of aligning over all threads",
              pairsDone.sum(),
              cells.sum(),
              nanos.sum() / 1e9));
    }
    return ExitStatus.DONE;
  }

  private void checkOptions() {
    require(limit >= 1 && limit <= MAX_LIMIT, "--limit must be from 1 to " + MAX_LIMIT);
    require(
        !queries.equals("-") || !targets.equals("-"), "only one of A and B can be standard input");
    require(engine.backend() != Backend.OPENCL, "align has no OpenCL kernel; use vector or scalar");
    require(
        !all || !(scoreOnly || server.isGiven()),
        "--all goes with neither --score-only nor --server");
    AlignAlgorithm method = AlignAlgorithm.named(algorithm);
    require(
        !all || method == AlignAlgorithm.AUTO || method == AlignAlgorithm.TABLE,
        "--all needs the whole table, which " + method + " does not keep");
    require(
        !server.isGiven() || method == AlignAlgorithm.AUTO,
        "a server computes scores in diagonal blocks, and takes no --algorithm");
  }

  private Solution measured(SequencePair pair, Supplier<Solution> work) {
    long started = System.nanoTime();
    try {
      return work.get();
    } catch (BadInputException e) {
      throw new BadInputException(
          pair.queryName() + " against " + pair.targetName() + ": " + e.getMessage(), e);
    } finally {
      nanos.add(System.nanoTime() - started);
      cells.add((long) pair.query().length * pair.target().length);
      pairsDone.increment();
    }
  }

  private Solution solve(
      SequencePair forward, Aligner aligner, Function<SequencePair, Score> scorer) {
    boolean wantsScore = scoreOnly || server.isGiven();
    SequencePair pair = forward;
    if (wantsScore || strand == Strand.BOTH) {
      Score best = scorer.apply(forward);
      if (strand == Strand.BOTH) {
        SequencePair reverse = forward.otherStrand();
        Score other = scorer.apply(reverse);
        if (other.value() > best.value()) {
          pair = reverse;
          best = other;
        }
      }
      if (wantsScore) {
        checkOtherStrand(pair, best.value(), aligner);
        return written(pair, best);
      }
    }
    if (!all) {
      Alignment best = aligner.align(pair.query(), pair.target());
      checkOtherStrand(pair, best.score(), aligner);
      return written(pair, List.of(best));
    }
    List<Alignment> found = aligner.all(pair.query(), pair.target(), limit + 1);
    checkOtherStrand(pair, found.isEmpty() ? 0 : found.getFirst().score(), aligner);
    if (found.size() > limit) {
      warn(
          "%s against %s has more than %d optimal alignments; --limit lists more"
              .formatted(pair.queryName(), pair.targetName(), limit));
    }
    return written(pair, found.subList(0, Math.min(limit, found.size())));
  }

  private void checkOtherStrand(SequencePair pair, long score, Aligner aligner) {
    if (otherStrand != null) {
      otherStrand.check(pair, score, aligner);
    }
  }

  private static Solution written(SequencePair pair, Score score) {
    return writer -> writer.write(pair, score);
  }

  private static Solution written(SequencePair pair, List<Alignment> alignments) {
    return writer -> {
      for (Alignment alignment : alignments) {
        writer.write(pair, alignment);
      }
    };
  }

  private AlignmentWriter.Format format() {
    if (format != null) {
      return format;
    }
    String name = output.plainName();
    if (name.endsWith(".json") || name.endsWith(".jsonl")) {
      return AlignmentWriter.Format.JSON;
    }
    return name.endsWith(".tsv") ? AlignmentWriter.Format.CIGAR : AlignmentWriter.Format.PRETTY;
  }
}
