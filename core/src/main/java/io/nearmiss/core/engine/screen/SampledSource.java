package io.nearmiss.core.engine.screen;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.screen.seed.Flanks;
import io.nearmiss.core.engine.screen.seed.KmerTable;
import io.nearmiss.core.engine.screen.seed.Sampler;
import io.nearmiss.core.engine.screen.seed.Sampling;
import io.nearmiss.core.engine.screen.seed.SharedKmerTable;
import io.nearmiss.core.engine.screen.seed.SortedLookups;
import io.nearmiss.core.engine.screen.seed.TableLookup;
import io.nearmiss.core.engine.screen.verify.CellRange;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.Reference;
import java.util.Optional;

/**
 * The sampled filter. The query probes the reference's table; while there is none, the reference
 * probes a table of the query instead, which takes no memory to speak of.
 */
final class SampledSource implements CandidateSource {
  private static final double ENTRIES_WORTH_VECTORS = 5e6;

  private final SearchSpec spec;
  private final Reference reference;
  private final SharedKmerTable shared;
  private final Backend backend;
  private final SearchStats stats;
  private final Sampler sampler;
  private final SortedLookups sorted;
  private final TableLookup probe = new TableLookup();

  SampledSource(
      SearchSpec spec,
      Reference reference,
      SharedKmerTable shared,
      Backend backend,
      SearchStats stats) {
    this.spec = spec;
    this.reference = reference;
    this.shared = shared;
    this.backend = backend;
    this.stats = stats;
    sampler = new Sampler(spec, true);
    sorted = new SortedLookups(sampler);
  }

  @Override
  public void collect(CellRange tile, Collector collector) {
    int end = tile.endLetter(collector.endRow(), spec.window());
    var query = Sampler.Text.of(tile.batch().letters().bytes(), tile.firstRow(), end);
    Optional<SharedKmerTable.Built> built = shared.get();
    Sampling sampling =
        built.isPresent()
            ? probeReference(built.get(), query, tile.from() == 0, collector)
            : probeQuery(query, collector);
    stats.expectedCandidates.add(sampling.passRate(spec) * collector.letterPairs());
  }

  private Sampling probeReference(
      SharedKmerTable.Built built, Sampler.Text query, boolean fresh, Collector collector) {
    Sampling sampling = built.sampling();
    int last = sampling.keys().letters() - 1;
    var aim =
        new TableLookup.Aim(
            built.table(),
            flanks(sampling, query.length()),
            (row, position, reverse) ->
                collector.addCandidate((int) row, reverse, reverse ? position + last : position));
    Sampler.Sink lookUp =
        (samples, origin) -> {
          probe.lookUp(aim, samples, origin, offset -> collector.wants(origin + offset));
          return collector.wants(origin);
        };
    // Only probes in row order stop early when a tile is cut short, so the rest of one keeps it.
    if (fresh && sampling.repaysSorting(query.length())) {
      sorted.walk(query, sampling.probeStride(), sampling.keys(), lookUp);
    } else {
      sampler.walk(query, sampling.probeStride(), sampling.keys(), lookUp);
    }
    return sampling;
  }

  private Sampling probeQuery(Sampler.Text query, Collector collector) {
    Sampling sampling =
        Sampling.quickest(spec, query.length(), reference.span(), Long.MAX_VALUE).orElseThrow();
    stats.notePlan("sampled tuples with flanks, the reference streamed past a table of the query");
    int last = sampling.keys().letters() - 1;
    var aim =
        new TableLookup.Aim(
            new KmerTable(spec, query, sampling, 1),
            flanks(sampling, reference.span()),
            (position, row, reverse) ->
                collector.addCandidate((int) row, reverse, reverse ? position + last : position));
    sampler.walk(
        Sampler.Text.of(reference),
        sampling.probeStride(),
        sampling.keys(),
        (samples, origin) -> {
          probe.lookUp(aim, samples, origin, _ -> !collector.gaveUp());
          return !collector.gaveUp();
        });
    shared.noteStreamed(sampling.nanos(reference.span()), query.length());
    return sampling;
  }

  /**
   * Where most buckets are empty, vector code repays the time to load and compile it only over a
   * very long probing text.
   */
  private Flanks flanks(Sampling sampling, long probeLetters) {
    double entries = sampling.bucketSize() * probeLetters / sampling.probeStride();
    boolean sparse =
        !backend.usesVectors(sampling.bucketSize() >= 1 || entries >= ENTRIES_WORTH_VECTORS);
    return Flanks.of(
        spec.window(),
        spec.maxErrors(0),
        sampling.keys().letters(),
        sampling.tableStride() * sampling.probeStride(),
        sparse ? Backend.SCALAR : backend);
  }
}
