package io.nearmiss.gateway.cli.detect;

import io.nearmiss.core.call.Caller;
import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.finding.Findings;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.io.read.LetterCheck;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.panel.Primer;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.panel.annotation.Catalogue;
import io.nearmiss.core.panel.database.Databases;
import io.nearmiss.core.panel.database.PrimerBed;
import io.nearmiss.core.report.CallTable;
import io.nearmiss.core.report.SampleCalls;
import io.nearmiss.core.sample.SampleSheet;
import io.nearmiss.core.sample.SampleType;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.gateway.cli.input.InputHeads;
import io.nearmiss.gateway.cli.input.InputOpener;
import io.nearmiss.gateway.cli.input.ReadInputs;
import io.nearmiss.gateway.cli.input.SearchStream;
import io.nearmiss.gateway.cli.input.SearchTotals;
import io.nearmiss.gateway.cli.option.EngineOptions;
import io.nearmiss.gateway.cli.split.ReadSplit;
import io.nearmiss.gateway.cli.terminal.Progress;
import io.nearmiss.gateway.cli.terminal.Terminal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** One search of some samples' reads against a panel, and the calls that come of it. */
final class DetectJob {
  /** A note lists this many samples, and counts the rest. */
  private static final int LISTED = 5;

  private final SearchSpec spec;
  private final EngineOptions engine;
  private final Terminal terminal;
  private final SampleFiles files;
  private final SampleSheet sheet;
  private final SearchTotals totals;
  private final SampleTally tally = new SampleTally();
  private SearchStats stats = new SearchStats();
  private long callNanos;

  DetectJob(
      SearchSpec spec,
      SampleFiles files,
      SampleSheet sheet,
      EngineOptions engine,
      Terminal terminal) {
    this.files = files;
    this.sheet = sheet;
    this.spec = spec;
    this.engine = engine;
    this.terminal = terminal;
    totals = new SearchTotals(spec);
  }

  CallTable run(
      Databases panel, String name, ReadInputs reads, ReadSplit split, Annotations annotations) {
    ExecutorService workers = new ForkJoinPool(engine.threads());
    var opener = new InputOpener(Alphabet.DNA, split.isWanted(), terminal);
    try (var heads = new InputHeads(reads, opener, engine.threads());
        var progress = Progress.start(terminal, false, () -> "preparing the panel");
        var stream = new SearchStream(totals, engine.threads(), progress)) {
      var source =
          ReferenceSource.of(panel.sequences(), this::warnOfPanel).threads(engine.threads());
      Reference reference = source.reference(Alphabet.DNA);
      List<Primer> primers = PrimerBed.place(annotations.primers(), reference.catalog());
      var caller = CompletableFuture.supplyAsync(() -> callerOf(reference, primers), workers);
      var findings = caller.thenApplyAsync(made -> findingsOf(made.panel(), annotations), workers);
      Search<?> search = Planner.plan(spec, source, engine.backend());
      // Now, so that an interrupted search leaves no scratch files.
      panel.close();
      stream.prepared();
      stats = search.stats();
      split.start(heads);
      stream.run(
          search,
          reads.inputs(),
          file -> tally.naming(heads.open(file), files, file),
          piece -> {
            tally.add(piece, caller.join());
            split.add(piece);
          });
      List<SampleCalls> samples = call(caller.join(), workers, progress);
      // Not on failure: kernels may still be running then, and the process is about to end.
      search.close();
      source.close();
      return CallTable.of(findings.join(), name, spec, samples);
    } finally {
      workers.shutdownNow();
    }
  }

  /** Says on standard error what the rows do not. */
  void announce(CallTable table, boolean withStats) {
    totals.announceOmissions(terminal);
    if (tally.duplexParents() > 0) {
      terminal.say(
          "simplex reads left out because their duplex read is there: " + tally.duplexParents());
    }
    files.tell();
    note(table, SampleCalls::assembly, "taken as an assembly, where one contig settles a base: ");
    note(table, sample -> sample.reads() == 0, "no result, since there are no reads in ");
    note(table, sample -> sample.reads() > 0 && sample.calls().isEmpty(), "no genes found in ");
    note(
        table,
        sample -> !sample.calls().isEmpty() && !sample.hasWholeGene(),
        "only parts of genes found in ");
    note(
        table,
        sample -> sample.type().isNegative() && !sample.calls().isEmpty(),
        "warning: genes found in the negative control ");
    note(
        table,
        sample ->
            sample.type() == SampleType.POSITIVE_CONTROL
                && sample.reads() > 0
                && sample.calls().isEmpty(),
        "warning: no genes found in the positive control ");
    note(
        table,
        sample -> sample.type() != SampleType.TEST_SAMPLE && sample.reads() == 0,
        "warning: without reads, nothing is checked by the control ");
    if (withStats) {
      totals.print(stats, terminal.err());
      SearchTotals.line(terminal.err(), "samples", table.samples().size());
      SearchTotals.line(terminal.err(), "calls", table.rows().size());
      SearchTotals.time(terminal.err(), "call", callNanos);
    }
  }

  private void warnOfPanel(String warning) {
    if (warning.endsWith(LetterCheck.PROTEIN)) {
      throw new BadInputException(
          warning.replace(
              LetterCheck.PROTEIN, "this looks like protein, and detect needs a panel of DNA"));
    }
    terminal.warn(warning);
  }

  private Findings findingsOf(Panel panel, Annotations annotations) {
    var catalogue = new Catalogue(panel, annotations);
    catalogue.warnings().forEach(terminal::warn);
    return new Findings(catalogue);
  }

  private Caller callerOf(Reference reference, List<Primer> primers) {
    var panel = new Panel(reference);
    panel.warning().ifPresent(terminal::warn);
    return new Caller(panel, spec, engine.backend(), primers);
  }

  private List<SampleCalls> call(Caller caller, ExecutorService workers, Progress progress) {
    long start = System.nanoTime();
    Map<String, Long> reads = new TreeMap<>(tally.reads());
    sheet.samples().forEach(sample -> reads.putIfAbsent(sample, 0L));
    List<CompletableFuture<SampleCalls>> pending =
        reads.entrySet().stream()
            .map(
                sample ->
                    CompletableFuture.supplyAsync(
                        () ->
                            SampleCalls.of(
                                caller,
                                sample.getKey(),
                                sheet.typeOf(sample.getKey()),
                                sample.getValue()),
                        workers))
            .toList();
    progress.show(
        () ->
            "%d of %d samples called"
                .formatted(
                    pending.stream().filter(CompletableFuture::isDone).count(), pending.size()));
    List<SampleCalls> samples = pending.stream().map(CompletableFuture::join).toList();
    callNanos = System.nanoTime() - start;
    return samples;
  }

  private void note(CallTable table, Predicate<SampleCalls> concerned, String message) {
    List<String> names = table.samples().stream().filter(concerned).map(SampleCalls::name).toList();
    if (!names.isEmpty()) {
      String more = names.size() > LISTED ? " and " + (names.size() - LISTED) + " more" : "";
      terminal.say(message + names.stream().limit(LISTED).collect(Collectors.joining(", ")) + more);
    }
  }
}
