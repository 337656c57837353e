package io.nearmiss.core.align.sweep;

/**
 * A rectangle of the table with its boundaries, which a kernel overwrites: the row above with the
 * last row, and the column on the left with the last column.
 *
 * @param columns the tile takes {@code [from, to)} of these
 * @param top entry j + 1 belongs to column j
 * @param corner the score above the left boundary
 * @param local whether a path may start anywhere, so that no score falls below zero
 */
record Tile(
    byte[] rows,
    byte[] columns,
    int from,
    int to,
    Edge top,
    Edge side,
    long corner,
    boolean local) {
  int width() {
    return to - from;
  }
}
