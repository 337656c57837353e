package io.nearmiss.core.engine.locate;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.locate.filter.FilterPlan;
import io.nearmiss.core.engine.locate.filter.FilterPlanner;
import io.nearmiss.core.engine.locate.filter.PatternFilter;
import io.nearmiss.core.engine.locate.filter.StrandedPattern;
import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.io.table.PatternFile;
import io.nearmiss.core.search.DeviceTwin;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.search.Verifier;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.core.textbook.pattern.Algorithm;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Finds patterns in streamed records. Filters hint at where a pattern may start, and a matcher then
 * reads the text under the hints. A record's hits are ordered by start, pattern, strand and end.
 */
public final class LocateSearch extends Search<StartCandidates> {
  private final PatternSet patterns;
  private final Algorithm algorithm;
  private final List<FilterPlan> filters;
  private final Circles circles;
  private final Sizes sizes;
  private final Optional<DeviceTwin> twin;

  /** Tests give small sizes, so that their short texts cross every kind of boundary. */
  LocateSearch(
      SearchSpec spec,
      PatternSet patterns,
      @Nullable NeighbourhoodIndex target,
      boolean circular,
      Backend backend,
      @Nullable Sizes sizes) {
    super(spec, patterns.catalog, new SearchStats());
    this.patterns = patterns;
    circles = new Circles(patterns, circular);
    boolean named = !spec.algorithm().equals(SearchSpec.AUTO);
    algorithm = named ? Algorithm.named(spec.algorithm()) : Algorithm.fastest(patterns.costs);
    requireServed();
    // An algorithm asked for by name does all the work, unless a filter is asked for too.
    String filter =
        named && spec.filter().equals(SearchSpec.AUTO) ? FilterPlanner.SCAN : spec.filter();
    filters = new FilterPlanner(filter, algorithm, backend, stats).plan(patterns.probes, target);
    Sizes chosen = sizes != null ? sizes : Sizes.of(patterns, filters);
    this.sizes = chosen;
    // A device runs only the lanes, which cannot keep up where seeds or an index were chosen.
    twin =
        filters.stream().allMatch(FilterPlan::suitsDevice)
            ? backend.twin(
                other -> new LocateSearch(spec, patterns, target, circular, other, chosen))
            : Optional.empty();
  }

  /** Plans for the patterns that a reference holds: sequences or a table. Warnings are logged. */
  public static Search<?> plan(SearchSpec spec, ReferenceSource source, Backend backend) {
    Consumer<String> warnings = text -> LoggerFactory.getLogger(LocateSearch.class).warn(text);
    SequenceBatch patterns =
        source.files().isEmpty()
            ? source.records()
            : PatternFile.read(source.files(), spec.alphabet(), warnings);
    return plan(spec, patterns, null, backend, warnings);
  }

  /**
   * Plans for patterns already read.
   *
   * @param target an index whose sequences, and no others, are going to be streamed
   */
  public static Search<?> plan(
      SearchSpec spec,
      SequenceBatch patterns,
      @Nullable NeighbourhoodIndex target,
      Backend backend,
      Consumer<String> warnings) {
    return new LocateSearch(
        spec, new PatternSet(spec, patterns, warnings), target, false, backend, null);
  }

  /** The same for targets that are {@link Circles}, of which an index knows nothing. */
  public static Search<?> planCircular(
      SearchSpec spec, SequenceBatch patterns, Backend backend, Consumer<String> warnings) {
    return new LocateSearch(
        spec, new PatternSet(spec, patterns, warnings), null, true, backend, null);
  }

  /** What planning would warn of. */
  public static List<String> warnings(SearchSpec spec, SequenceBatch patterns) {
    List<String> warnings = new ArrayList<>();
    var _ = new PatternSet(spec, patterns, warnings::add);
    return warnings;
  }

  /** Whether a pattern of this length would match anything, and so is not searched for. */
  public static boolean tooShort(SearchSpec spec, int length) {
    return PatternSet.costsOf(spec).matchesAnything(length, spec.maxErrors(length));
  }

  private void requireServed() {
    refuse(algorithm.refusal(patterns.costs), "this search");
    for (StrandedPattern probe : patterns.probes) {
      Optional<String> refusal = algorithm.refusal(probe.query());
      if (refusal.isEmpty() && !WeightedAligner.serves(probe.query())) {
        refusal = Optional.of("with these costs, the pattern is too long to align at this k");
      }
      if (refusal.isPresent()) {
        refuse(refusal, "pattern " + patterns.catalog.name(patterns.pattern(probe)));
      }
    }
  }

  private void refuse(Optional<String> reason, String what) {
    if (reason.isPresent()) {
      throw new BadSettingException(
          "algorithm " + algorithm.label() + " cannot serve " + what + ": " + reason.get());
    }
  }

  @Override
  public int parts(SequenceBatch batch) {
    return sizes.parts(circles.lengthened(batch));
  }

  @Override
  public Optional<DeviceTwin> deviceTwin() {
    return twin;
  }

  @Override
  public Filter<StartCandidates> newFilter() {
    List<PatternFilter> own = filters.stream().map(FilterPlan::newFilter).toList();
    return new LocateFilter(own, circles, patterns.maxGaps(), sizes, stats);
  }

  @Override
  public Verifier<StartCandidates> newVerifier() {
    return new LocateVerifier(spec, patterns, algorithm, circles.margin);
  }

  @Override
  public void close() {
    filters.forEach(FilterPlan::close);
  }
}
