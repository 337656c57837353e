package io.nearmiss.core.engine.locate.filter;

import io.nearmiss.core.sequence.SequenceBatch;

/**
 * A filter for some of a search's probes. It may read a batch's letters as one text, since a hit in
 * a record is also a hit there. One thread at a time.
 */
public interface PatternFilter extends AutoCloseable {
  /** Adds hints that cover the start of every hit in {@code [hints.from(), hints.to())}. */
  void sift(SequenceBatch batch, Hints hints);

  @Override
  default void close() {}
}
