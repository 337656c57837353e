package io.nearmiss.gateway.cli.input;

import io.nearmiss.core.engine.locate.LocateSearch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.search.LongReadHint;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.cli.terminal.Omissions;
import io.nearmiss.gateway.cli.terminal.Terminal;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;

/** What a command's search has done so far, for its progress line, warnings and statistics. */
public final class SearchTotals {
  final LongAdder prepareNanos = new LongAdder();
  final LongAdder readNanos = new LongAdder();
  final LongAdder encodeNanos = new LongAdder();
  public final LongAdder writeNanos = new LongAdder();
  final Queue<String> emptyInputs = new ConcurrentLinkedQueue<>();

  private final SearchSpec spec;
  private final long startedAt = System.nanoTime();
  private final LongAdder records = new LongAdder();
  private final LongAdder letters = new LongAdder();
  private final LongAdder recordsWithHits = new LongAdder();
  private final LongAdder tooShort = new LongAdder();
  private final LongAdder hits = new LongAdder();
  private final LongAdder cutHits = new LongAdder();

  public SearchTotals(SearchSpec spec) {
    this.spec = spec;
  }

  /** Counts the queries of {@code locate}, which are not streamed. */
  public void countPatterns(Search<?> search) {
    if (spec.streamsTargets()) {
      IntStream lengths = IntStream.of(search.catalog().lengths());
      tooShort.add(lengths.filter(length -> LocateSearch.tooShort(spec, length)).count());
    }
  }

  void count(Results results) {
    SequenceBatch batch = results.records();
    int first = results.firstRecord();
    int end = results.endRecord();
    records.add(end - first);
    letters.add(batch.letters().start(end) - batch.letters().start(first));
    hits.add(results.hits().size());
    cutHits.add(results.cutHits());
    recordsWithHits.add(newRecordsWithHits(results));
    if (!spec.streamsTargets()) {
      tooShort.add(countTooShort(batch, first, end));
    }
  }

  public String progress() {
    double seconds = (System.nanoTime() - startedAt) / 1e9;
    return String.format(
        Locale.ROOT,
        "%,d records, %,.1f M letters, %,d hits, %.0f s",
        records.sum(),
        letters.sum() / 1e6,
        hits.sum(),
        seconds);
  }

  /** Says what the results leave out. */
  public void announceOmissions(Terminal terminal) {
    emptyInputs.forEach(name -> terminal.warn(name + " holds no records"));
    new Omissions(spec, cutHits.sum(), tooShort.sum()).announce(terminal);
    String hint = LongReadHint.of(() -> spec, records.sum(), letters.sum(), recordsWithHits.sum());
    if (hint != null) {
      terminal.warn(hint);
    }
  }

  public void print(SearchStats stats, PrintWriter err) {
    stats.plans().forEach(plan -> line(err, "plan", plan));
    line(err, "records", records.sum());
    line(err, "letters", letters.sum());
    line(err, "too short", tooShort.sum());
    line(err, "candidates", stats.candidates.sum());
    double expected = stats.expectedCandidates.sum();
    if (expected > 0) {
      String format = expected < 100 ? "%.3g (in random sequence)" : "%.0f (in random sequence)";
      line(err, "expected candidates", String.format(Locale.ROOT, format, expected));
    }
    line(err, "hits", hits.sum());
    line(err, "records with hits", recordsWithHits.sum());
    line(err, "cut hits", cutHits.sum());
    time(err, "prepare", prepareNanos.sum());
    time(err, "read", readNanos.sum());
    time(err, "filter", stats.filterNanos.sum());
    time(err, "verify", stats.verifyNanos.sum());
    time(err, "encode", encodeNanos.sum());
    time(err, "write", writeNanos.sum());
    time(err, "elapsed", System.nanoTime() - startedAt);
  }

  private static int newRecordsWithHits(Results results) {
    int count = 0;
    int last = results.resumed() ? results.firstRecord() : -1;
    int matesSeen = -1;
    for (int hit = 0; hit < results.hits().size(); hit++) {
      int record = results.hits().record(hit);
      int mate = 1 << results.hits().mate(hit);
      matesSeen = record != last ? 0 : matesSeen;
      count += (matesSeen & mate) == 0 ? 1 : 0;
      matesSeen |= mate;
      last = record;
    }
    return count;
  }

  private int countTooShort(SequenceBatch batch, int first, int end) {
    int count = 0;
    int lastFit = -1;
    for (int record = first; record < end; record++) {
      int length = batch.length(record);
      if (length != lastFit && spec.tooShort(length)) {
        count++;
      } else {
        lastFit = length;
      }
    }
    return count;
  }

  public static void time(PrintWriter err, String stage, long nanos) {
    line(err, stage + " time", String.format(Locale.ROOT, "%.3f s", nanos / 1e9));
  }

  public static void line(PrintWriter err, String label, Object value) {
    err.printf(Locale.ROOT, "%-21s%s%n", label + ":", value);
  }
}
