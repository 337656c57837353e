package io.nearmiss.core.engine;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.gapped.GappedSearch;
import io.nearmiss.core.engine.gapped.IndexedGappedSearch;
import io.nearmiss.core.engine.indexed.WindowIndex;
import io.nearmiss.core.engine.locate.LocateSearch;
import io.nearmiss.core.engine.map.MapSearch;
import io.nearmiss.core.engine.screen.WindowSearch;
import io.nearmiss.core.engine.screen.seed.WorkSizes;
import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.sequence.Reference;
import java.util.Optional;

/** The one way from a question to a search. Each engine then picks its own lossless filter. */
public final class Planner {
  /**
   * Up to this size a table of the reference is built in a moment, and is quicker than the index.
   */
  private static final long SMALL_REFERENCE = 1 << 24;

  private Planner() {}

  /** Refuses, before any reference is read, a search by windows whose settings cannot be served. */
  public static void checkWindows(SearchSpec spec) {
    if (spec.isGapped()) {
      GappedSearch.check(spec);
    } else {
      WindowSearch.check(spec);
    }
  }

  /**
   * Loads what the search needs of the reference, which must outlive it.
   *
   * @throws BadSettingException if the settings cannot be served
   */
  public static Search<?> plan(SearchSpec spec, ReferenceSource source, Backend backend) {
    return plan(spec, source, backend, SMALL_REFERENCE);
  }

  static Search<?> plan(
      SearchSpec spec, ReferenceSource source, Backend backend, long smallReference) {
    Search<?> search =
        switch (spec.mode()) {
          case MAP -> MapSearch.plan(spec, source, backend);
          case SCREEN, DETECT -> windows(spec, source, backend, smallReference);
          case LOCATE -> LocateSearch.plan(spec, source, backend);
        };
    return spec.firstHitOnly() && spec.window() > 0 ? new FirstWindowSearch(search) : search;
  }

  /**
   * Refuses what {@link #plan} would, and names the sequences that hits would lie on. It builds no
   * index or table of the reference.
   */
  public static Catalog survey(SearchSpec spec, ReferenceSource source) {
    switch (spec.mode()) {
      case MAP -> MapSearch.check(spec);
      case SCREEN, DETECT -> checkWindows(spec);
      case LOCATE -> {
        // Patterns are small, and only planning shows whether they can be served.
        try (Search<?> search = plan(spec, source, Backend.SCALAR)) {
          return search.catalog();
        }
      }
    }
    return source.reference(spec.alphabet()).catalog();
  }

  private static Search<?> windows(
      SearchSpec spec, ReferenceSource source, Backend backend, long smallReference) {
    checkWindows(spec);
    Optional<WindowIndex> index = storedIndex(spec, source, smallReference);
    Reference reference =
        index.map(WindowIndex::reference).orElseGet(() -> source.reference(spec.alphabet()));
    int threads = source.threads();
    if (!spec.isGapped()) {
      return new WindowSearch(spec, reference, index, backend, WorkSizes.withThreads(threads));
    }
    return index.isPresent()
        ? IndexedGappedSearch.plan(spec, index.get(), backend, threads)
        : GappedSearch.plan(spec, reference, backend, threads, new SearchStats());
  }

  /** Calls count seeds that only a table lists, and a filter that is named is kept. */
  private static Optional<WindowIndex> storedIndex(
      SearchSpec spec, ReferenceSource source, long smallReference) {
    if (spec.alphabet() != Alphabet.DNA
        || spec.makesCalls()
        || !spec.filter().equals(SearchSpec.AUTO)
        || !spec.algorithm().equals(SearchSpec.AUTO)) {
      return Optional.empty();
    }
    NeighbourhoodIndex given = source.givenIndex().orElse(null);
    if (given == null || given.reference().span() <= smallReference) {
      return Optional.empty();
    }
    Optional<WindowIndex> index = WindowIndex.of(spec, given, source.threads());
    if (index.isEmpty()) {
      source.warn(
          ("an index of stride %s cannot look up windows of %s bases with k = %s, so only its"
                  + " sequences are used; a longer window or a smaller k would start sooner")
              .formatted(given.stride(), spec.window(), spec.maxErrors(0)));
    }
    return index;
  }
}
