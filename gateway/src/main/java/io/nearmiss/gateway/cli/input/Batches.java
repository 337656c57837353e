package io.nearmiss.gateway.cli.input;

import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sequence.SequenceBatch;
import org.jspecify.annotations.Nullable;

/** The records of one input of a {@code SearchJob}. One thread at a time. */
public interface Batches extends AutoCloseable {
  /**
   * Records of about this many letters unless they were read ahead, or null at the end. It may
   * block.
   */
  @Nullable SequenceBatch next(int maxLetters);

  @Override
  default void close() {}

  static Batches of(SequenceReader reader) {
    return of(reader::next, reader::close);
  }

  /** The records of a source, with what closes it. */
  static Batches of(Batches source, Runnable closer) {
    return new Batches() {
      @Override
      public @Nullable SequenceBatch next(int maxLetters) {
        return source.next(maxLetters);
      }

      @Override
      public void close() {
        closer.run();
      }
    };
  }
}
