package io.nearmiss.core.align.sweep;

/** Computes a table's last row from its first, in linear space. One thread at a time. */
public interface Sweep {
  /**
   * The paths that matter, which lets a sweep skip cells: those that arrive on one of some
   * diagonals (column less row), in the last row or beyond it, with at least some score.
   *
   * @param floor that score, or {@link Edge#NONE} for the best that the last row offers
   */
  record Goal(long floor, int firstDiagonal, int lastDiagonal) {}

  /**
   * Returns one cell for the margin and one for each column. A cell that is on no path to the goal
   * may score too low.
   *
   * @param top the first cells of the row above, from the margin on; a deletion gives the rest
   */
  Edge down(byte[] rows, byte[] columns, Edge top, Goal goal);
}
