package io.nearmiss.core.search;

import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Optional;

/**
 * A planned search of one reference. It is thread-safe and makes filters and verifiers, which are
 * not. Each pair serves one part of one batch at a time, and the two may run at once.
 *
 * @param <C> a bounded chunk of candidates, in flat arrays; it never leaves the JVM
 */
public abstract class Search<C> implements AutoCloseable {
  protected final SearchSpec spec;
  protected final SearchStats stats;
  private final Catalog catalog;

  protected Search(SearchSpec spec, Catalog catalog, SearchStats stats) {
    this.spec = spec;
    this.catalog = catalog;
    this.stats = stats;
  }

  /** For a search that is built on another. */
  protected Search(Search<?> inner) {
    this(inner.spec, inner.catalog, inner.stats);
  }

  public final SearchSpec spec() {
    return spec;
  }

  /** The sequences that {@code HitBatch.sequence} counts. */
  public final Catalog catalog() {
    return catalog;
  }

  public final SearchStats stats() {
    return stats;
  }

  /**
   * Into how many parts a batch falls, so that threads can share one long record. The parts' hits,
   * in part order, are the batch's.
   */
  public int parts(SequenceBatch batch) {
    return 1;
  }

  /**
   * Whether one call of a filter or verifier may take seconds, and should be a {@link SlicedStep}.
   */
  public boolean hasLongSteps(SequenceBatch batch) {
    return false;
  }

  /**
   * How many batches a device should take as one, at most, to be filled. A search that wants more
   * than one has no parts, and reads nothing but the letters.
   */
  public int batchesALaunch() {
    return 1;
  }

  /** Present if a device may search parts beside the processor. */
  public Optional<DeviceTwin> deviceTwin() {
    return Optional.empty();
  }

  public abstract Filter<C> newFilter();

  public abstract Verifier<C> newVerifier();

  @Override
  public void close() {}
}
