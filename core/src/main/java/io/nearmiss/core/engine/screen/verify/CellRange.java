package io.nearmiss.core.engine.screen.verify;

import io.nearmiss.core.sequence.SequenceBatch;

/**
 * A range of cells of the dot matrix, which are numbered in output order.
 *
 * <p>A row is a query letter, by its offset among all of the batch's letters. A cell is a row, a
 * strand and the reference position that pairs with that letter; on the reverse strand, positions
 * fall as rows rise. A hit belongs to the tile that holds the cell of its first query letter.
 *
 * @param origin the row of cell 0
 * @param span the number of reference positions
 */
public record CellRange(
    SequenceBatch batch, int origin, int strands, long span, long from, long to) {
  public static final CellRange EMPTY = ofRows(SequenceBatch.of(), 0, 0, 1, 1);

  /** All cells of rows {@code [fromRow, toRow)}. */
  public static CellRange ofRows(
      SequenceBatch batch, int fromRow, int toRow, int strands, long span) {
    return new CellRange(batch, fromRow, strands, span, 0, (toRow - fromRow) * span * strands);
  }

  public CellRange cut(long newFrom, long newTo) {
    return new CellRange(batch, origin, strands, span, newFrom, newTo);
  }

  public boolean isEmpty() {
    return from >= to;
  }

  public long cell(int row, boolean reverse, long position) {
    return ((long) (row - origin) * strands + (reverse ? 1 : 0)) * span + position;
  }

  /** How far apart the numbers of two neighbours on a diagonal are. */
  public long step(boolean reverse) {
    return strands * span + (reverse ? -1 : 1);
  }

  int row(long cell) {
    return origin + (int) (cell / (span * strands));
  }

  public int firstRow() {
    return row(from);
  }

  /** The row after the last one with a cell below this limit. */
  public int endRow(long limit) {
    return origin + (int) Math.ceilDiv(limit, span * strands);
  }

  /** The end of the letters that windows starting before this row can cover. */
  public int endLetter(int endRow, int window) {
    return (int) Math.min(batch.totalLetters(), (long) endRow + window - 1);
  }
}
