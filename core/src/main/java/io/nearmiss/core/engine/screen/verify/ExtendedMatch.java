package io.nearmiss.core.engine.screen.verify;

import io.nearmiss.core.search.SearchSpec;
import java.util.Arrays;

/**
 * Verifies candidates as Pevzner and Waterman's extended potential matches: the first k + 1
 * mismatches behind a cell and ahead of it decide every window that holds the cell.
 *
 * <p>An extension is 2 (k + 1) offsets from the cell's row: the mismatches behind it and then those
 * from it on, nearest first. Each half is padded with the first offset that is out of reach.
 */
public final class ExtendedMatch implements StartFinder {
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
    extension = new int[2 * (k + 1)];
  }

  @Override
  public void findStarts(CellRange tile, long[] cells, int count, StartSet starts) {
    if (count == 0) {
      return;
    }
    diagonal.open(tile, 2 * window);
    long reach = window * tile.step(false);
    for (int i = 0; i < count; i++) {
      long cell = cells[i];
      if (cell >= tile.from() && cell - reach < starts.limit() && diagonal.moveTo(cell)) {
        lookBehind(diagonal.row(), Math.min(window, diagonal.rowsBehind()));
        lookAhead(diagonal.row(), Math.min(window, diagonal.rowsAhead()));
        addStarts(extension, 0, cell, tile.step(diagonal.reverse()), starts);
      }
    }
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

  private void lookAhead(int row, int reach) {
    int found = k + 1;
    for (int done = 0; done < reach && found < extension.length; done += Long.SIZE) {
      long bits = diagonal.mismatches(row + done, Math.min(Long.SIZE, reach - done));
      for (; bits != 0 && found < extension.length; bits &= bits - 1) {
        extension[found++] = done + Long.numberOfTrailingZeros(bits);
      }
    }
    Arrays.fill(extension, found, extension.length, reach);
  }

  /**
   * Reads the hits off the extension at {@code offsets[at...]}. With t mismatches ahead and k - t
   * behind, the good windows start in one range of rows.
   */
  void addStarts(int[] offsets, int at, long cell, long step, StartSet starts) {
    // A run under way at the farthest window looked at may have begun earlier. If it did not, a
    // candidate inside that window finds it.
    int lastGood = -window - 1;
    for (int t = 0; t <= k; t++) {
      int first = offsets[at + k - t] + 1;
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
