package io.nearmiss.core.search;

import io.nearmiss.core.hit.HitBatch;
import org.jspecify.annotations.Nullable;

/** The second stage: turns candidates into hits. One thread at a time. */
public interface Verifier<C> extends AutoCloseable {
  /**
   * Verifies a chunk. The chunks of one part reach one verifier, in order, and the last of them
   * yields every hit still owed. A verifier whose part was abandoned is closed, not used again.
   */
  HitBatch verify(C candidates);

  /** Further hits of the last chunk, where they were too many for one batch. Call it until null. */
  default @Nullable HitBatch more() {
    return null;
  }

  @Override
  default void close() {}
}
