package io.nearmiss.core.engine.screen.verify;

import io.nearmiss.core.search.SearchSpec;
import java.util.Arrays;

/**
 * Verifies candidates as Pevzner and Waterman's extended potential matches: the first k + 1
 * mismatches behind a cell and ahead of it decide every window that holds the cell.
 *
 * <p>An extension is 2 (k + 1) offsets from the cell's row: the mismatches behind it and then those
 * from it on, nearest first. Each half is padded with the first offset that is out of reach.
 * Candidates that follow each other on a diagonal share one extension, which also lists the
 * mismatches between them.
 */
public final class ExtendedMatch {
  /** The most rows between the first and the last candidate of one extension. */
  private static final int MOST_SHARED = 512;

  private final int window;
  private final int k;
  private final boolean everyWindow;
  private final Diagonal diagonal;
  private final int[] extension;

  public ExtendedMatch(SearchSpec spec, Diagonal diagonal) {
    window = spec.window();
    k = spec.maxErrors(0);
    everyWindow = spec.report() == SearchSpec.Report.ENDS;
    this.diagonal = diagonal;
    extension = new int[2 * (k + 1) + MOST_SHARED];
  }

  /** Adds the start of each hit whose first window holds one of the first {@code count} cells. */
  public void findStarts(CellRange tile, long[] cells, int count, StartSet starts) {
    if (count == 0) {
      return;
    }
    diagonal.open(tile, 2 * window);
    long reach = window * tile.step(false);
    for (int i = 0; i < count; i++) {
      long cell = cells[i];
      if (cell >= tile.from() && cell - reach < starts.limit() && diagonal.moveTo(cell)) {
        long step = tile.step(diagonal.reverse());
        int span = 0;
        for (int rows;
            i + 1 < count && (rows = rowsAlong(cells[i + 1] - cell, step, span)) > 0;
            i++) {
          span = rows;
        }
        lookBehind(diagonal.row(), Math.min(window, diagonal.rowsBehind()));
        int between =
            lookAhead(diagonal.row(), span, Math.min(span + window, diagonal.rowsAhead()));
        addStarts(extension, 0, between, cell, step, starts);
      }
    }
  }

  /** How far down the diagonal a cell lies, if it may share an extension of this span; else 0. */
  private int rowsAlong(long distance, long step, int span) {
    int most = Math.min(Math.min(span + window, MOST_SHARED), diagonal.rowsAhead() - 1);
    long rows = distance / step;
    return rows * step == distance && rows > span && rows <= most ? (int) rows : 0;
  }

  private void lookBehind(int row, int reach) {
    int found = 0;
    for (int done = 0; done < reach && found <= k; done += Long.SIZE) {
      int count = Math.min(Long.SIZE, reach - done);
      long bits = diagonal.mismatches(row - done - count, count) << -count;
      for (; bits != 0 && found <= k; bits ^= Long.highestOneBit(bits)) {
        extension[found++] = -1 - done - Long.numberOfLeadingZeros(bits);
      }
    }
    Arrays.fill(extension, found, k + 1, -1 - reach);
  }

  /** Returns how many of the mismatches lie within the span. */
  private int lookAhead(int row, int span, int reach) {
    int found = k + 1;
    int wanted = 2 * (k + 1);
    for (int done = 0; done < reach && found < wanted; done += Long.SIZE) {
      long bits = diagonal.mismatches(row + done, Math.min(Long.SIZE, reach - done));
      for (; bits != 0 && found < wanted; bits &= bits - 1) {
        int offset = done + Long.numberOfTrailingZeros(bits);
        extension[found++] = offset;
        wanted += offset < span ? 1 : 0;
      }
    }
    Arrays.fill(extension, found, wanted, reach);
    return wanted - 2 * (k + 1);
  }

  /**
   * Reads the hits off the extension at {@code offsets[at...]}. With t mismatches ahead and k - t
   * behind, the good windows start in one range of rows.
   */
  void addStarts(int[] offsets, int at, int between, long cell, long step, StartSet starts) {
    // A run under way at the farthest window looked at may have begun earlier. If it did not, a
    // candidate inside that window finds it.
    int lastGood = -window - 1;
    for (int t = 0; t <= k + between; t++) {
      int first = offsets[at + (t <= k ? k - t : t)] + 1;
      int last = offsets[at + k + 1 + t] - window;
      if (first > last) {
        continue;
      }
      if (everyWindow) {
        int fresh = Math.max(first, lastGood + 1);
        starts.add(cell + fresh * step, last - fresh + 1, step);
      } else if (first > lastGood + 1) {
        starts.add(cell + first * step, 1, step);
      }
      lastGood = last;
    }
  }
}
