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
public interface Search<C> extends AutoCloseable {
  SearchSpec spec();

  /** The sequences that {@code HitBatch.sequence} counts. */
  Catalog catalog();

  SearchStats stats();

  /**
   * Into how many parts a batch falls, so that threads can share one long record. The parts' hits,
   * in part order, are the batch's.
   */
  default int parts(SequenceBatch batch) {
    return 1;
  }

  /**
   * Whether one call of a filter or verifier may take seconds, and should be a {@link SlicedStep}.
   */
  default boolean hasLongSteps(SequenceBatch batch) {
    return false;
  }

  /**
   * How many batches a device should take as one, at most, to be filled. A search that wants more
   * than one has no parts, and reads nothing but the letters.
   */
  default int batchesALaunch() {
    return 1;
  }

  /** Present if a device may search parts beside the processor. */
  default Optional<DeviceTwin> deviceTwin() {
    return Optional.empty();
  }

  Filter<C> newFilter();

  Verifier<C> newVerifier();

  @Override
  default void close() {}
}
