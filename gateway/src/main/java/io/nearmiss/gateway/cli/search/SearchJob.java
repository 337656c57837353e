package io.nearmiss.gateway.cli.search;

import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.io.write.Bgzf;
import io.nearmiss.core.io.write.HitEncoder;
import io.nearmiss.core.io.write.OutputFormat;
import io.nearmiss.core.io.write.SamOptions;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.gateway.cli.input.InputHeads;
import io.nearmiss.gateway.cli.input.InputOpener;
import io.nearmiss.gateway.cli.input.ReadInputs;
import io.nearmiss.gateway.cli.input.SearchStream;
import io.nearmiss.gateway.cli.input.SearchTotals;
import io.nearmiss.gateway.cli.input.StreamedTargets;
import io.nearmiss.gateway.cli.split.ReadSplit;
import io.nearmiss.gateway.cli.split.SplitOptions;
import io.nearmiss.gateway.cli.terminal.ExitStatus;
import io.nearmiss.gateway.cli.terminal.Inputs;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Progress;
import io.nearmiss.gateway.cli.terminal.Terminal;
import io.nearmiss.node.ingest.ReadSource;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One search of some inputs, written to the command's output: the body of every search command. */
public final class SearchJob {
  private final SearchSpec spec;
  private final List<Path> referenceFiles;
  private final ReadInputs reads;
  private final RunOptions options;
  private final Terminal terminal;
  private final SearchTotals tally;
  private @Nullable ReferenceSource givenReference;
  private @Nullable Supplier<Search<?>> ownPlanner;
  private @Nullable Function<Path, ReadSource> ownOpener;
  private @Nullable Supplier<HitEncoder> ownEncoder;
  private Consumer<Results> observer = _ -> {};
  private Runnable finisher = () -> {};
  private Consumer<Search<?>> epilogue = _ -> {};
  private SplitOptions splitOptions = new SplitOptions();
  private boolean hintsAtMates;

  public SearchJob(
      SearchSpec spec, List<Path> referenceFiles, ReadInputs reads, RunOptions options) {
    this.spec = spec;
    this.referenceFiles = referenceFiles;
    this.reads = reads;
    this.options = options;
    terminal = options.terminal();
    tally = new SearchTotals(spec);
  }

  /** Searches this reference instead of reading the reference files. The job closes it. */
  public SearchJob reference(ReferenceSource source) {
    givenReference = source;
    return this;
  }

  /** Plans the search this way instead of from the reference files. */
  SearchJob planner(Supplier<Search<?>> planner) {
    ownPlanner = planner;
    return this;
  }

  /** Opens each input this way instead of as a sequence file. */
  public SearchJob opener(Function<Path, ReadSource> inputOpener) {
    ownOpener = inputOpener;
    return this;
  }

  /** Writes a format of the command's own instead of {@code --format}. */
  SearchJob encoder(Supplier<HitEncoder> afterPlanning) {
    ownEncoder = afterPlanning;
    return this;
  }

  /** Shows each piece of the results to a consumer, in order, on the caller's thread. */
  public SearchJob observer(Consumer<Results> consumer) {
    observer = observer.andThen(consumer);
    return this;
  }

  /** Runs a last step after the hits and before the footer. If it fails, so does the output. */
  public SearchJob finisher(Runnable step) {
    finisher = step;
    return this;
  }

  /** Runs a step once the output is whole, when it may write to standard error. */
  public SearchJob epilogue(Consumer<Search<?>> step) {
    epilogue = step;
    return this;
  }

  /** Also writes the records that have a hit, or the others, if these flags ask for that. */
  SearchJob splitting(SplitOptions flags) {
    splitOptions = flags;
    hintsAtMates |= flags.isGiven();
    return this;
  }

  /** Warns if single reads look like mates. */
  SearchJob hintingAtMates() {
    hintsAtMates = true;
    return this;
  }

  /** Returns the exit status, or throws what {@link ExitStatus} reports. */
  public int run() throws IOException {
    List<Path> files = Stream.concat(referenceFiles.stream(), reads.files().stream()).toList();
    if (options.skipsHits()) {
      ownEncoder = () -> _ -> new byte[0];
    }
    OutputFormat format = ownEncoder == null ? options.format() : OutputFormat.TSV;
    options.check(files);
    options.sam.check(format);
    options.warnOfFormat();
    if (!spec.streamsTargets()) {
      Inputs.warnOfStrayReferences(referenceFiles, reads.files(), terminal);
    }

    InputOpener opener = openerFor(format);
    try (Output output = options.output.openRaw(files);
        ReadSplit split = openSplit(files);
        var streamed = new StreamedTargets(reads.files(), ownOpener != null ? ownOpener : opener);
        var heads =
            ownOpener != null
                ? new InputHeads(reads, streamed::open)
                : new InputHeads(reads, opener, options.engine.threads());
        var progress =
            Progress.start(terminal, options.output.isScreen(), () -> "preparing the reference");
        var stream = new SearchStream(tally, options.engine.threads(), progress)) {
      ReferenceSource reference =
          givenReference != null
              ? givenReference
              : ReferenceSource.of(referenceFiles, terminal::warn);
      reference.threads(options.engine.threads());
      Search<?> search =
          ownPlanner != null
              ? ownPlanner.get()
              : Planner.plan(spec, reference, options.engine.backend());
      stream.prepared();
      tally.countPatterns(search);
      HitEncoder encoder = encoderOf(search, format, streamed, heads);
      split.start(heads);
      output.write(encoder.header());
      stream.run(
          search,
          reads.inputs(),
          heads::open,
          encoder,
          (results, bytes) -> {
            if (hintsAtMates) {
              heads.hintAtMates(results.records(), terminal);
            }
            observer.accept(results);
            long start = System.nanoTime();
            split.add(results);
            output.write(bytes);
            tally.writeNanos.add(System.nanoTime() - start);
          });
      finisher.run();
      output.write(encoder.footer());
      split.commit();
      output.commit();
      progress.erase();
      if (splitOptions.isGiven() || spec.firstHitOnly()) {
        terminal.say(split.summary());
      }
      epilogue.accept(search);
      tally.announceOmissions(terminal);
      if (options.stats) {
        tally.print(search.stats(), terminal.err());
      }
      // Not on failure: kernels may still be running then, and the process is about to end.
      search.close();
      reference.close();
    }
    return ExitStatus.DONE;
  }

  private ReadSplit openSplit(List<Path> files) {
    List<Path> others = options.skipsHits() ? List.of() : List.of(options.output.place());
    return new ReadSplit(
        splitOptions, reads.paired(), files, others, terminal, options.engine.threads());
  }

  private InputOpener openerFor(OutputFormat format) {
    boolean writesTags = format.listsTargets() && !spec.streamsTargets();
    return new InputOpener(spec.alphabet(), writesTags || splitOptions.isGiven(), terminal);
  }

  private HitEncoder encoderOf(
      Search<?> search, OutputFormat format, StreamedTargets streamed, InputHeads heads)
      throws IOException {
    if (ownEncoder != null) {
      return compressedIfAsked(ownEncoder.get());
    }
    boolean needsTargets = spec.streamsTargets() && format.listsTargets();
    Catalog targets = needsTargets ? streamed.list() : null;
    if (format.listsTargets() && !needsTargets) {
      heads.read();
    }
    SamOptions sam = options.sam.options(heads::readGroups);
    HitEncoder encoder = format.encoder(spec, search.catalog(), targets, sam);
    return format == OutputFormat.BAM ? encoder : compressedIfAsked(encoder);
  }

  private HitEncoder compressedIfAsked(HitEncoder encoder) {
    return options.output.wantsGzip() ? Bgzf.around(encoder) : encoder;
  }
}
