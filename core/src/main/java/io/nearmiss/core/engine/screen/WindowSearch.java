package io.nearmiss.core.engine.screen;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.indexed.IndexedSearch;
import io.nearmiss.core.engine.indexed.WindowIndex;
import io.nearmiss.core.engine.screen.seed.Sampling;
import io.nearmiss.core.engine.screen.seed.SharedKmerTable;
import io.nearmiss.core.engine.screen.seed.StepCosts;
import io.nearmiss.core.engine.screen.seed.WorkSizes;
import io.nearmiss.core.engine.screen.verify.CellRange;
import io.nearmiss.core.engine.screen.verify.WindowCandidates;
import io.nearmiss.core.engine.screen.verify.WindowDevice;
import io.nearmiss.core.engine.screen.verify.WindowVerifier;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.search.Verifier;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.core.textbook.tuple.TupleFilter;
import io.nearmiss.core.textbook.tuple.TupleFilters;
import io.nearmiss.core.wavefront.BitVectorScanner;
import io.nearmiss.core.wavefront.WindowScanner;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The search behind {@code screen}, {@code compare} and {@code probes}. A record's hits come by
 * query start, strand, target sequence, and the target letter that pairs with the query's first. It
 * chooses how candidates are found, and how a batch falls into parts. Every choice is lossless.
 */
public final class WindowSearch extends Search<WindowCandidates> implements IndexedSearch {
  /** With parts of a million rows, this keeps cell numbers within a long up to 2^40 letters. */
  private static final int MAX_WINDOW = 1_000_000;

  private static final String SAMPLED = "sampled";
  private static final String SCAN = "scan";
  private static final String BLOCKS = "blocks";
  private static final String BIT_VECTORS = "bit-vectors";

  /** Parts are short enough to share between threads, and long enough to be worth a message. */
  private static final double PART_NANOS = 100e6;

  private final Reference reference;
  private final Backend backend;
  private final WorkSizes limits;
  private final SharedKmerTable table;
  private final Supplier<CandidateSource> sources;
  private final int partRows;
  private final Optional<WindowDevice> device;

  /** With an index, it builds a table only once that would have been quicker. */
  public WindowSearch(
      SearchSpec spec,
      Reference reference,
      Optional<WindowIndex> index,
      Backend backend,
      WorkSizes limits) {
    super(spec, reference.catalog(), new SearchStats());
    this.reference = reference;
    this.backend = backend;
    this.limits = limits;
    table = new SharedKmerTable(spec, reference, index, limits, stats);
    long span = reference.span();
    if (index.isPresent()) {
      stats.notePlan(index.get().description());
      sources = () -> indexThenTable(index.get());
      partRows = rowsAt(index.get().letterNanos());
    } else if (scans(spec, span, backend)) {
      stats.notePlan(
          spec.algorithm().equals(BIT_VECTORS)
              ? "no filter: bit-vector scan"
              : "no filter: block scan on the processor, " + backend.processorName());
      sources = this::newScan;
      partRows = rowsAt(scanNanos(spec, span, backend));
    } else if (List.of(SearchSpec.AUTO, SAMPLED).contains(spec.filter())) {
      sources = () -> new SampledSource(spec, reference, table, backend, stats);
      partRows = table.isSmall() ? rowsAt(sampledNanos(spec, span)) : limits.partRows();
    } else {
      Supplier<TupleFilter> filters = tupleFilters(spec);
      stats.notePlan(filters.get().description());
      sources = () -> new TupleSource(spec, reference, filters.get(), limits, stats);
      partRows = Math.max(1, limits.partRows() / 4);
    }
    device = backend.device().map(found -> new WindowDevice(found, spec, reference, stats));
  }

  /** Throws {@link BadSettingException} for settings that cannot be served. */
  public static void check(SearchSpec spec) {
    if (spec.window() > MAX_WINDOW) {
      throw new BadSettingException(
          "the window must be at most " + MAX_WINDOW + " letters, not " + spec.window());
    }
    if (!List.of(SearchSpec.AUTO, BLOCKS, BIT_VECTORS).contains(spec.algorithm())) {
      throw new BadSettingException(
          "windows have no algorithm " + spec.algorithm() + "; choose auto, blocks or bit-vectors");
    }
    if (!List.of(SearchSpec.AUTO, SAMPLED, SCAN).contains(spec.filter())) {
      tupleFilters(spec);
    }
    if (!spec.algorithm().equals(SearchSpec.AUTO)
        && !List.of(SearchSpec.AUTO, SCAN).contains(spec.filter())) {
      throw new BadSettingException(
          "algorithm %s visits every window and takes no filter; drop it or filter %s"
              .formatted(spec.algorithm(), spec.filter()));
    }
  }

  /** Whether a scan is asked for, or is expected to beat the sampled filter. */
  public static boolean scans(SearchSpec spec, long targetLetters, Backend backend) {
    return !spec.algorithm().equals(SearchSpec.AUTO)
        || spec.filter().equals(SCAN)
        || (spec.filter().equals(SearchSpec.AUTO)
            && scanNanos(spec, targetLetters, backend) < sampledNanos(spec, targetLetters));
  }

  @Override
  public Filter<WindowCandidates> newFilter() {
    return new TileFilter(this, sources.get(), new Collector(spec, reference, limits.candidates()));
  }

  @Override
  public Verifier<WindowCandidates> newVerifier() {
    return new WindowVerifier(spec, reference, limits, device);
  }

  @Override
  public Optional<WindowIndex> indexInUse() {
    return table.indexInUse();
  }

  CandidateSource newScan() {
    int k = spec.maxErrors(0);
    WindowScanner scanner =
        spec.algorithm().equals(BIT_VECTORS)
            ? new BitVectorScanner(spec.alphabet(), spec.window(), k)
            : WindowScanner.blocks(spec.alphabet(), spec.window(), k, backend);
    return new ScanSource(spec, reference, scanner, limits);
  }

  /** The candidates that take as long to verify as the tile does to scan. A named filter stays. */
  long candidatesWorthAScan(CellRange tile) {
    return spec.filter().equals(SearchSpec.AUTO)
        ? (long)
            ((tile.to() - tile.from()) * StepCosts.scannedCell(backend) / StepCosts.candidate(spec))
        : Long.MAX_VALUE;
  }

  @Override
  public int parts(SequenceBatch batch) {
    return Math.max(1, Math.ceilDiv(batch.totalLetters(), partRows));
  }

  CellRange part(SequenceBatch batch, int part) {
    long letters = reference.catalog().size() == 0 ? 0 : batch.totalLetters();
    int parts = parts(batch);
    return CellRange.ofRows(
        batch,
        (int) (letters * part / parts),
        (int) (letters * (part + 1) / parts),
        spec.bothStrands() ? 2 : 1,
        Math.max(1, reference.span()));
  }

  @Override
  public void close() {
    table.close();
    device.ifPresent(WindowDevice::close);
  }

  private CandidateSource indexThenTable(WindowIndex index) {
    var stored = new IndexSource(spec, index);
    var sampled = new SampledSource(spec, reference, table, backend, stats);
    return (tile, collector) ->
        (indexInUse().isPresent() ? stored : sampled).collect(tile, collector);
  }

  private int rowsAt(double nanosPerRow) {
    double rows = Math.max(PART_NANOS / nanosPerRow, Math.max(2048, 8.0 * spec.window()));
    return (int) Math.min(rows, limits.partRows());
  }

  private static double scanNanos(SearchSpec spec, long targetLetters, Backend backend) {
    return targetLetters * StepCosts.scannedCell(backend) * (spec.bothStrands() ? 2 : 1);
  }

  private static double sampledNanos(SearchSpec spec, long targetLetters) {
    return Sampling.quickest(
            spec, targetLetters, SharedKmerTable.TYPICAL_QUERY_LETTERS, Long.MAX_VALUE)
        .orElseThrow()
        .probeNanos();
  }

  private static Supplier<TupleFilter> tupleFilters(SearchSpec spec) {
    return TupleFilters.named(spec.filter(), spec.window(), spec.maxErrors(0))
        .orElseThrow(
            () ->
                new BadSettingException(
                    "windows have no filter %s; choose auto, sampled, %s or scan"
                        .formatted(spec.filter(), TupleFilters.NAMES)));
  }
}
