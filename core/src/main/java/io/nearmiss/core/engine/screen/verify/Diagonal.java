package io.nearmiss.core.engine.screen.verify;

import io.nearmiss.core.engine.indexed.PackedStrand;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.Reference;
import java.lang.foreign.ValueLayout;

/**
 * A cursor on one diagonal of one record and one reference sequence. Rows are a {@link
 * CellRange}'s.
 */
public final class Diagonal {
  private static final int LEAST_REPACKED = 1 << 10;
  private static final int MOST_REPACKED = 1 << 23;

  private final Reference reference;
  private final PackedStrand packed = new PackedStrand();
  private CellRange tile = CellRange.EMPTY;
  private ByteRows letters = tile.batch().letters();
  private int packedFrom;
  private int packedTo;

  /**
   * The query letters to pack on each side of a row outside the packed stretch. It doubles each
   * time, or the many long hits of a repeat would each pack the same letters again.
   */
  private int repacked = LEAST_REPACKED;

  private int record;
  private int sequence;
  private boolean reverse;
  private int row;
  private long position;
  private int rowsBehind;
  private int rowsAhead;

  public Diagonal(Reference reference) {
    this.reference = reference;
  }

  /** Prepares for cells of this tile, or up to a margin of rows outside it. */
  @SuppressWarnings("ReferenceEquality")
  void open(CellRange next, int margin) {
    int from = Math.max(0, next.firstRow() - margin);
    int to = next.endLetter(next.endRow(next.to()), margin + 1);
    boolean isPacked = next.batch().letters() == letters && from >= packedFrom && to <= packedTo;
    tile = next;
    letters = next.batch().letters();
    record = 0;
    if (!isPacked && reference.alphabet() == Alphabet.DNA) {
      pack(from, to);
      repacked = LEAST_REPACKED;
    }
  }

  /** Moves to a cell, and returns whether it lies inside a reference sequence. */
  boolean moveTo(long cell) {
    row = tile.row(cell);
    long inRow = cell - tile.cell(row, false, 0);
    reverse = inRow >= tile.span();
    position = reverse ? inRow - tile.span() : inRow;
    if (row < letters.start(record) || row >= letters.end(record)) {
      record = letters.rowAt(row);
    }
    if (position < reference.start(sequence) || position >= reference.end(sequence)) {
      sequence = reference.sequenceAt(position);
    }
    long before = position - reference.start(sequence);
    long after = reference.end(sequence) - position - 1;
    rowsBehind = (int) Math.min(row - letters.start(record), reverse ? after : before);
    rowsAhead = (int) Math.min(letters.end(record) - row, 1 + (reverse ? before : after));
    return before >= 0 && after >= 0;
  }

  int record() {
    return record;
  }

  int sequence() {
    return sequence;
  }

  boolean reverse() {
    return reverse;
  }

  int row() {
    return row;
  }

  /** The rows before this one at which both sequences have a letter. */
  int rowsBehind() {
    return rowsBehind;
  }

  /** The rows from this one on at which both sequences have a letter. */
  int rowsAhead() {
    return rowsAhead;
  }

  /** The reference position that pairs with a row. */
  long position(int at) {
    return reverse ? position - (at - row) : position + (at - row);
  }

  /** Bit i says that row {@code from + i} is a mismatch, for 1 to 64 rows of this diagonal. */
  long mismatches(int from, int count) {
    long bits =
        reference.alphabet() == Alphabet.DNA
            ? baseMismatches(from, count)
            : codeMismatches(from, count);
    return bits & (-1L >>> -count);
  }

  private long baseMismatches(int from, int count) {
    if (from < packedFrom || from + count > packedTo) {
      pack(from - repacked, (long) from + repacked);
      repacked = Math.min(2 * repacked, MOST_REPACKED);
    }
    int offset = from - packedFrom;
    if (!reverse) {
      return packed.mismatches(offset, reference, position(from));
    }
    long at = position(from) - 63;
    return (packed.plane(Reference.HIGH, offset)
            ^ ~Long.reverse(reference.bits(Reference.HIGH, at)))
        | (packed.plane(Reference.LOW, offset) ^ ~Long.reverse(reference.bits(Reference.LOW, at)))
        | packed.unknown(offset)
        | Long.reverse(reference.bits(Reference.UNKNOWN, at));
  }

  private long codeMismatches(int from, int count) {
    long bits = 0;
    long at = position(from);
    for (int i = 0; i < count; i++) {
      byte code = reference.alphabet().code(letters.bytes()[from + i]);
      bits |= (code != reference.storage().get(ValueLayout.JAVA_BYTE, at + i) ? 1L : 0L) << i;
    }
    return bits;
  }

  private void pack(int from, long to) {
    packedFrom = Math.max(0, from);
    packedTo = (int) Math.min(to, letters.totalLength());
    packed.load(letters.bytes(), packedFrom, packedTo, false);
  }
}
