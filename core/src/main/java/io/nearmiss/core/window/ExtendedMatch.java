package io.nearmiss.core.window;

import io.nearmiss.core.search.SearchSpec;
import java.util.Arrays;

/**
 * Verifies candidates as Pevzner and Waterman's extended potential matches: the first k + 1
 * mismatches behind a cell and ahead of it decide every window that holds the cell.
 */
final class ExtendedMatch {
  private final int window;
  private final int k;
  private final boolean everyWindow;
  private final Diagonal diagonal;

  /** Rows of mismatches, nearest first, padded with the first row that is out of reach. */
  private final int[] behind;

  private final int[] ahead;

  ExtendedMatch(SearchSpec spec, Diagonal diagonal) {
    window = spec.window();
    k = spec.maxErrors(0);
    everyWindow = spec.report() == SearchSpec.Report.ENDS;
    this.diagonal = diagonal;
    behind = new int[k + 1];
    ahead = new int[k + 1];
  }

  /** Adds the start of each hit whose first window holds one of the first {@code count} cells. */
  void findStarts(Tile tile, long[] cells, int count, StartSet starts) {
    if (count == 0) {
      return;
    }
    diagonal.open(tile, 2 * window);
    long reach = window * tile.step(false);
    for (int i = 0; i < count; i++) {
      long cell = cells[i];
      if (cell >= tile.from() && cell - reach < starts.limit() && diagonal.moveTo(cell)) {
        int row = diagonal.row();
        lookBehind(row, Math.max(diagonal.firstRow(), row - window));
        lookAhead(row, (int) Math.min(diagonal.endRow(), (long) row + window));
        addStarts(cell, tile.step(diagonal.reverse()), starts);
      }
    }
  }

  private void lookBehind(int row, int first) {
    int found = 0;
    for (int end = row; end > first && found <= k; end -= Long.SIZE) {
      int from = Math.max(first, end - Long.SIZE);
      long bits = diagonal.mismatches(from, end - from);
      for (; bits != 0 && found <= k; bits ^= Long.highestOneBit(bits)) {
        behind[found++] = from + 63 - Long.numberOfLeadingZeros(bits);
      }
    }
    Arrays.fill(behind, found, k + 1, first - 1);
  }

  private void lookAhead(int row, int end) {
    int found = 0;
    for (int from = row; from < end && found <= k; from += Math.min(Long.SIZE, end - from)) {
      long bits = diagonal.mismatches(from, Math.min(Long.SIZE, end - from));
      for (; bits != 0 && found <= k; bits &= bits - 1) {
        ahead[found++] = from + Long.numberOfTrailingZeros(bits);
      }
    }
    Arrays.fill(ahead, found, k + 1, end);
  }

  /** With t mismatches ahead and k - t behind, the good windows start in one range of rows. */
  private void addStarts(long cell, long step, StartSet starts) {
    int row = diagonal.row();
    // A run under way at the farthest window looked at may have begun earlier. If it did not, a
    // candidate inside that window finds it.
    int lastGood = row - window - 1;
    for (int t = 0; t <= k; t++) {
      int first = behind[k - t] + 1;
      int last = ahead[t] - window;
      if (first > last) {
        continue;
      }
      if (everyWindow) {
        int fresh = Math.max(first, lastGood + 1);
        starts.add(cell + (fresh - row) * step, last - fresh + 1, step);
      } else if (first > lastGood + 1) {
        starts.add(cell + (first - row) * step, 1, step);
      }
      lastGood = last;
    }
  }
}
