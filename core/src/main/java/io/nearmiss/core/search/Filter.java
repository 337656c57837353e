package io.nearmiss.core.search;

import io.nearmiss.core.sequence.SequenceBatch;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The first stage: narrows a batch to candidates, and loses no hit, unless it is one that {@code
 * --best} would drop. One thread at a time.
 */
public interface Filter<C> extends AutoCloseable {
  /** Starts on one part of a batch, and forgets any unfinished one. */
  void open(SequenceBatch batch, int part);

  /**
   * The next chunk, or null when the part is done. A chunk and the hits that come of it take a few
   * megabytes at most, however many candidates one record has. The filter does not touch it again.
   */
  @Nullable C next();

  /**
   * As {@link #next()}, but a filter whose steps can be long asks now and then whether its part is
   * {@code abandoned}, and then ends it short. That answer must never turn false again.
   */
  default @Nullable C next(BooleanSupplier abandoned) {
    return next();
  }

  @Override
  default void close() {}
}
