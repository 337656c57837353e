package io.nearmiss.core.engine.screen.verify;

import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Arrays;

/**
 * Completes hits whose first windows are known: finds each one's end, mismatches and CIGAR. One
 * thread at a time.
 */
public final class WindowHits {
  private final int window;
  private final int k;
  private final boolean oneWindow;
  private final Reference reference;
  private final Diagonal diagonal;
  private final Cigar cigar = new Cigar();
  private CellRange tile = CellRange.EMPTY;
  private int[] mismatchRows = new int[64];
  private int mismatches;

  public WindowHits(SearchSpec spec, Reference reference) {
    this(spec, reference, new Diagonal(reference));
  }

  WindowHits(SearchSpec spec, Reference reference, Diagonal diagonal) {
    window = spec.window();
    k = spec.maxErrors(0);
    oneWindow = spec.report() == SearchSpec.Report.ENDS;
    this.reference = reference;
    this.diagonal = diagonal;
  }

  /**
   * Adds the hit that starts at a letter of a query's forward strand. Output order is by record,
   * query start, strand (forward first), sequence and paired letter.
   *
   * @param pairedLetter the target letter opposite the query's first: the hit's first on the
   *     forward strand and its last on the reverse strand
   */
  public void add(
      SequenceBatch queries,
      int record,
      int queryStart,
      boolean reverse,
      int sequence,
      int pairedLetter,
      HitBatch.Builder hits) {
    int row = queries.letters().start(record) + queryStart;
    open(CellRange.ofRows(queries, row, row + 1, 2, reference.span()), 0);
    add(tile.cell(row, reverse, reference.start(sequence) + pairedLetter), hits);
  }

  void open(CellRange next, int margin) {
    tile = next;
    diagonal.open(next, margin);
  }

  /** Adds the hit that starts at a cell of the open tile. */
  void add(long cell, HitBatch.Builder hits) {
    diagonal.moveTo(cell);
    int start = diagonal.row();
    int end = findEnd(start, start + (oneWindow ? window : diagonal.rowsAhead()));
    boolean reverse = diagonal.reverse();
    cigar.clear();
    int done = 0;
    for (int i = 0; i < mismatches; i++) {
      int offset = reverse ? end - 1 - mismatchRows[mismatches - 1 - i] : mismatchRows[i] - start;
      cigar.add(Cigar.MATCH, offset - done).add(Cigar.MISMATCH, 1);
      done = offset + 1;
    }
    int length = end - start;
    cigar.add(Cigar.MATCH, length - done);
    int queryStart = start - tile.batch().letters().start(diagonal.record());
    int targetStart =
        (int) (diagonal.position(reverse ? end - 1 : start) - reference.start(diagonal.sequence()));
    hits.add(
        diagonal.record(),
        diagonal.sequence(),
        reverse,
        queryStart,
        queryStart + length,
        targetStart,
        targetStart + length,
        mismatches,
        cigar);
  }

  /** A run ends before the first mismatch that is a window's k + 1st. */
  private int findEnd(int start, int end) {
    mismatches = 0;
    for (int from = start; from < end; from += Math.min(Long.SIZE, end - from)) {
      long bits = diagonal.mismatches(from, Math.min(Long.SIZE, end - from));
      for (; bits != 0; bits &= bits - 1) {
        if (mismatches == mismatchRows.length) {
          mismatchRows = Arrays.copyOf(mismatchRows, 2 * mismatches);
        }
        int row = from + Long.numberOfTrailingZeros(bits);
        mismatchRows[mismatches] = row;
        if (mismatches >= k && row - mismatchRows[mismatches - k] < window) {
          return row;
        }
        mismatches++;
      }
    }
    return end;
  }
}
