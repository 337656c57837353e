package io.nearmiss.core.engine.screen;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.indexed.IndexedSearch;
import io.nearmiss.core.engine.indexed.WindowIndex;
import io.nearmiss.core.engine.screen.seed.WorkSizes;
import io.nearmiss.core.engine.screen.verify.WindowCandidates;
import io.nearmiss.core.engine.screen.verify.WindowDevice;
import io.nearmiss.core.engine.screen.verify.WindowVerifier;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.search.Verifier;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Optional;

/**
 * The search behind {@code screen}, {@code compare} and {@code probes}. A record's hits come by
 * query start, strand, target sequence, and the target letter that pairs with the query's first.
 */
public final class WindowSearch implements IndexedSearch<WindowCandidates> {
  /** With parts of a million rows, this keeps cell numbers within a long up to 2^40 letters. */
  public static final int MAX_WINDOW = 1_000_000;

  private final SearchSpec spec;
  private final Reference reference;
  private final WorkSizes limits;
  private final SearchStats stats = new SearchStats();
  private final WindowPlan plan;
  private final Optional<WindowDevice> device;

  WindowSearch(SearchSpec spec, Reference reference, Backend backend, WorkSizes limits) {
    this(spec, reference, Optional.empty(), backend, limits);
  }

  WindowSearch(
      SearchSpec spec,
      Reference reference,
      Optional<WindowIndex> index,
      Backend backend,
      WorkSizes limits) {
    this.spec = spec;
    this.reference = reference;
    this.limits = limits;
    plan = new WindowPlan(spec, reference, index, backend, limits, stats);
    device = backend.device().map(found -> new WindowDevice(found, spec, reference, stats));
  }

  public static Search<?> plan(SearchSpec spec, ReferenceSource source, Backend backend) {
    check(spec);
    return new WindowSearch(
        spec,
        source.reference(spec.alphabet()),
        backend,
        WorkSizes.DEFAULT.withThreads(source.threads()));
  }

  /** Starts on a stored index, and builds a table only once that would have been quicker. */
  public static Search<?> plan(SearchSpec spec, WindowIndex index, Backend backend, int threads) {
    check(spec);
    return new WindowSearch(
        spec,
        index.reference(),
        Optional.of(index),
        backend,
        WorkSizes.DEFAULT.withThreads(threads));
  }

  /** Throws {@link BadSettingException} for settings that cannot be served. */
  public static void check(SearchSpec spec) {
    if (spec.window() > MAX_WINDOW) {
      throw new BadSettingException(
          "the window must be at most " + MAX_WINDOW + " letters, not " + spec.window());
    }
    WindowPlan.check(spec);
  }

  /** Whether the plan for a target of this size visits every cell rather than filters. */
  public static boolean scans(SearchSpec spec, long targetLetters, Backend backend) {
    return WindowPlan.scans(spec, targetLetters, backend);
  }

  @Override
  public SearchSpec spec() {
    return spec;
  }

  @Override
  public Catalog catalog() {
    return reference.catalog();
  }

  @Override
  public SearchStats stats() {
    return stats;
  }

  @Override
  public Optional<WindowIndex> indexInUse() {
    return plan.indexInUse();
  }

  @Override
  public int parts(SequenceBatch batch) {
    return plan.parts(batch);
  }

  @Override
  public Filter<WindowCandidates> newFilter() {
    return new TileFilter(plan, new Collector(spec, reference, limits.candidates()), stats);
  }

  @Override
  public Verifier<WindowCandidates> newVerifier() {
    return new WindowVerifier(spec, reference, limits, device);
  }

  @Override
  public void close() {
    plan.close();
    device.ifPresent(WindowDevice::close);
  }
}
