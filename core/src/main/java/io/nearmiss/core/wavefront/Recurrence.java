package io.nearmiss.core.wavefront;

import io.nearmiss.core.backend.Backend;

/** The rule of a {@link Wavefront}'s cells, small enough to send to each node. */
public interface Recurrence {
  /**
   * Starts a strip.
   *
   * @param top the row above it, from the column before its first
   * @param last whether it ends at the matrix's right edge
   */
  Kernel start(
      Backend backend, byte[] columnLetters, BoundaryCells top, boolean last, Findings findings);

  /** One strip under way. One thread at a time. */
  interface Kernel {
    /** Computes the next block from its left boundary, and returns its right boundary. */
    BoundaryCells advance(byte[] rowLetters, BoundaryCells left);

    /** The last row computed, laid out as the top was. */
    BoundaryCells bottom();
  }

  /** Takes the cells worth reporting. A kernel counts from its own first row and column. */
  @FunctionalInterface
  interface Findings {
    void found(long row, int column, long value);
  }
}
