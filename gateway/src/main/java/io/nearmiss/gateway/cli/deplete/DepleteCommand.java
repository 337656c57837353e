package io.nearmiss.gateway.cli.deplete;

import io.nearmiss.core.engine.deplete.HostSearch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.index.HostIndex;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.gateway.cli.input.InputHeads;
import io.nearmiss.gateway.cli.input.InputOpener;
import io.nearmiss.gateway.cli.input.MateOptions;
import io.nearmiss.gateway.cli.input.ReadInputs;
import io.nearmiss.gateway.cli.input.SearchStream;
import io.nearmiss.gateway.cli.input.SearchTotals;
import io.nearmiss.gateway.cli.option.ThreadsOption;
import io.nearmiss.gateway.cli.search.SummaryOption;
import io.nearmiss.gateway.cli.split.ReadSplit;
import io.nearmiss.gateway.cli.split.SplitOptions;
import io.nearmiss.gateway.cli.terminal.ExitStatus;
import io.nearmiss.gateway.cli.terminal.Inputs;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Progress;
import io.nearmiss.gateway.cli.terminal.Subcommand;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "deplete",
    description = "Remove a host's reads, short or long, and write the others.",
    footer = {
      "  nearmiss index human.fa.gz -o human.nmh",
      "  nearmiss deplete -r human.nmh nanopore.fq.gz -o clean.fq.gz",
      "  nearmiss deplete -r human.nmh -1 R1.fq.gz -2 R2.fq.gz -o clean_R#.fq.gz"
    })
public final class DepleteCommand extends Subcommand {
  /** So many take seconds if they are searched as noisy. */
  private static final int MANY_KEPT = 50_000;

  @Option(
      names = {"-r", "--reference"},
      required = true,
      paramLabel = "HOST",
      description = "The host's sequences (may be repeated), or their index, NAME.nmh.")
  private List<Path> hostFiles = new ArrayList<>();

  @Parameters(
      arity = "0..*",
      paramLabel = "READS",
      description = "FASTA, FASTQ, SAM or BAM, plain or compressed; - is standard input.")
  private List<Path> readFiles = new ArrayList<>();

  @Mixin private MateOptions mates = new MateOptions();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description =
          "Write the reads that stay to this file (default: standard output). The name may end in"
              + " .gz, .sam or .bam. A # in it stands for 1 and 2, and gives each mate its own file.")
  private Path kept = SequenceReader.STANDARD_INPUT;

  @Option(
      names = "--host",
      paramLabel = "FILE",
      description = "Write the host's reads to this file.")
  private @Nullable Path removed;

  @Option(
      names = "--accurate-reads",
      description =
          "Take the reads as 99%% accurate, whatever their qualities. This is much faster for short reads without qualities.")
  private boolean accurateReads;

  @Mixin private SummaryOption summary = new SummaryOption();
  @Mixin private ThreadsOption threads = new ThreadsOption();

  @Option(names = "--stats", description = "Print the time by stage to standard error.")
  private boolean stats;

  private boolean owesAccuracyHint = true;

  @Override
  public Integer call() {
    ReadInputs reads = mates.with(readFiles);
    List<Path> inputs = Stream.concat(hostFiles.stream(), reads.files().stream()).toList();
    Inputs.requireReadable(inputs);
    if (kept.equals(SequenceReader.STANDARD_INPUT) && terminal().outIsScreen()) {
      throw new BadSettingException("give -o FILE or a pipe for the reads that stay");
    }
    Inputs.warnOfStrayReferences(hostFiles, reads.files(), terminal());
    var sides = new SplitOptions();
    sides.matched = removed;
    sides.unmatched = kept;

    try (Output table = summary.open(inputs, List.of(kept));
        var split =
            new ReadSplit(
                sides, reads.paired(), inputs, summary.files(), terminal(), threads.count())) {
      summary.write(table, deplete(reads, split)::table);
    }
    return ExitStatus.DONE;
  }

  @SuppressWarnings(
      "MustBeClosedChecker") // Not after a failure, when kernels may still be running.
  private HostCounts deplete(ReadInputs reads, ReadSplit split) {
    var totals = new SearchTotals(HostSearch.SPEC);
    var opener = new InputOpener(Alphabet.DNA, true, terminal());
    try (var heads = new InputHeads(reads, opener, threads.count());
        var progress = Progress.start(terminal(), false, () -> "preparing the host");
        var stream = new SearchStream(totals, threads.count(), progress)) {
      var source = ReferenceSource.of(hostFiles, this::warn).threads(threads.count());
      Arena arena = Arena.ofShared();
      var search = new HostSearch(HostIndex.of(source, arena), accurateReads);
      stream.prepared();
      split.start(heads);
      var counts = new HostCounts(search.catalog(), reads.paired());
      stream.run(
          search,
          reads.inputs(),
          heads::open,
          piece -> {
            heads.hintAtMates(piece.records(), terminal());
            counts.add(piece);
            hintAtAccuracy(search, counts, piece);
            split.add(piece);
          });
      split.commit();
      progress.erase();
      say(counts.text());
      totals.announceOmissions(terminal());
      if (stats) {
        totals.print(search.stats(), terminal().err());
      }
      arena.close();
      source.close();
      return counts;
    }
  }

  private void hintAtAccuracy(HostSearch search, HostCounts counts, Results piece) {
    if (owesAccuracyHint && counts.kept() >= MANY_KEPT && search.presumesNoise(piece.records())) {
      owesAccuracyHint = false;
      warn(
          "these short reads have no measured qualities, so they are searched as 92% accurate, which is slow; if they are 99% accurate, give --accurate-reads");
    }
  }
}
