package io.nearmiss.core.search;

import io.nearmiss.core.sequence.SequenceBatch;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The first stage: narrows a batch to candidates, and loses no hit, unless it is one that {@code
 * --best} would drop. One thread at a time.
 */
public interface Filter<C> extends AutoCloseable {
  /** Starts on one part of a batch, and forgets any unfinished one. */
  void open(SequenceBatch batch, int part);

  /** A filter whose chunk is the whole of a part. */
  static <C> Filter<C> ofOneChunk(BiFunction<SequenceBatch, Integer, C> chunkOfPart) {
    return new Filter<>() {
      private @Nullable C unsent;

      @Override
      public void open(SequenceBatch batch, int part) {
        unsent = chunkOfPart.apply(batch, part);
      }

      @Override
      public @Nullable C next(BooleanSupplier abandoned) {
        C chunk = unsent;
        unsent = null;
        return chunk;
      }
    };
  }

  /**
   * The next chunk, or null when the part is done. A chunk and the hits that come of it take a few
   * megabytes at most, however many candidates one record has. The filter does not touch it again.
   *
   * <p>A filter whose steps can be long asks now and then whether its part is {@code abandoned},
   * and then ends it short. That answer must never turn false again.
   */
  @Nullable C next(BooleanSupplier abandoned);

  default @Nullable C next() {
    return next(() -> false);
  }

  @Override
  default void close() {}
}
