package io.nearmiss.core.wavefront;

/**
 * A matrix in which a cell depends only on its neighbours above and to the left, so that strips of
 * its columns can be computed side by side, each a block behind the one on its left. Thread-safe.
 */
public interface Wavefront {
  Recurrence recurrence();

  long rows();

  int columns();

  /** What a kernel needs to know of some rows, at most two bytes for each. */
  byte[] rowLetters(long from, int count);

  /** The same for columns. */
  byte[] columnLetters(int from, int count);

  /** The margin above the matrix, from the corner on. */
  BoundaryCells top();

  /** The margin left of some rows. */
  BoundaryCells left(long from, int count);
}
