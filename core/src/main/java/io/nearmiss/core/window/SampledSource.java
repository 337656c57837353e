package io.nearmiss.core.window;

import io.nearmiss.core.search.Backend;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.Reference;
import java.util.Optional;

/**
 * The sampled filter. The query probes the reference's table; while there is none, the reference
 * probes a table of the query instead, which takes no memory to speak of.
 */
final class SampledSource implements CandidateSource {
  private final SearchSpec spec;
  private final Reference reference;
  private final ReferenceTable shared;
  private final Backend backend;
  private final SearchStats stats;
  private final Sampler sampler;
  private final TableProbe probe = new TableProbe();

  SampledSource(
      SearchSpec spec,
      Reference reference,
      ReferenceTable shared,
      Backend backend,
      SearchStats stats) {
    this.spec = spec;
    this.reference = reference;
    this.shared = shared;
    this.backend = backend;
    this.stats = stats;
    sampler = new Sampler(spec, true);
  }

  @Override
  public void collect(Tile tile, Collector collector) {
    int end = tile.endLetter(collector.endRow(), spec.window());
    var query = Sampler.Text.of(tile.batch().letters().bytes(), tile.firstRow(), end);
    Optional<ReferenceTable.Built> built = shared.get();
    Sampling sampling =
        built.isPresent()
            ? probeReference(built.get(), query, collector)
            : probeQuery(query, collector);
    stats.expectedCandidates.add(sampling.passRate(spec) * collector.letterPairs());
  }

  private Sampling probeReference(
      ReferenceTable.Built built, Sampler.Text query, Collector collector) {
    Sampling sampling = built.sampling();
    int last = sampling.keys().letters() - 1;
    var aim =
        new TableProbe.Aim(
            built.table(),
            flanks(sampling),
            (row, position, reverse) ->
                collector.addCandidate((int) row, reverse, reverse ? position + last : position));
    sampler.walk(
        query,
        sampling.probeStride(),
        sampling.keys(),
        (samples, origin) -> {
          probe.lookUp(aim, samples, origin, offset -> collector.wants(origin + offset));
          return collector.wants(origin);
        });
    return sampling;
  }

  private Sampling probeQuery(Sampler.Text query, Collector collector) {
    Sampling sampling =
        Sampling.quickest(spec, query.length(), reference.span(), Long.MAX_VALUE).orElseThrow();
    stats.notePlan("sampled tuples with flanks, the reference streamed past a table of the query");
    int last = sampling.keys().letters() - 1;
    var aim =
        new TableProbe.Aim(
            new TupleTable(spec, query, sampling),
            flanks(sampling),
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

  /** Where most buckets are empty, vector code does not repay the time to load and compile it. */
  private Flanks flanks(Sampling sampling) {
    boolean sparse = backend == Backend.AUTO && sampling.bucketSize() < 1;
    return Flanks.of(
        spec.window(),
        spec.maxErrors(0),
        sampling.keys().letters(),
        sampling.tableStride() * sampling.probeStride(),
        sparse ? Backend.SCALAR : backend);
  }
}
