package io.nearmiss.core.wavefront;

import io.nearmiss.core.sequence.EightBytes;
import java.util.Arrays;

/**
 * A range of the window matrix's columns, computed a block of rows at a time: boundary cells come
 * in on the left and go out on the right.
 *
 * <p>A cell follows from the one before it on its diagonal: one pair of letters enters the window
 * and one leaves. The leaving pair, which is the top bit of the paper's bit-vector, is compared
 * again rather than stored. So a diagonal's whole state is a count, and time and boundaries are the
 * same size for any window.
 *
 * <p>In a block of h rows, lane {@code h + column - row} follows one diagonal. Blanks pad the
 * columns, so a lane stands still before it enters the block and after it leaves.
 */
final class WindowStrip {
  /** Takes a run by the cell that follows its last window's end, relative to the block. */
  @FunctionalInterface
  interface EndedRuns {
    void run(int row, int column, int windows);
  }

  private final LaneScreen screen;
  private final int needed;
  private final int width;
  private final int padding;
  private final Letters columns;
  private final int[] listed;
  private int[] matches;
  private int[] runs;

  /**
   * Starts below a row of cells.
   *
   * @param needed the matches that make a hit
   * @param top the cells above the strip, from the column before its first; the strip takes them
   *     over, with any room to spare
   */
  WindowStrip(LaneScreen screen, int needed, Letters columns, byte blank, WindowCells top) {
    this.screen = screen;
    this.needed = needed;
    width = columns.length();
    padding = screen.lanes() + LaneScreen.MAX_ROWS;
    this.columns = new Letters(pad(columns.entering(), blank), pad(columns.leaving(), blank));
    listed = new int[screen.lanes()];
    matches = top.matches();
    runs = top.runs();
  }

  /** Computes the next block and turns {@code side} from its left boundary into its right. */
  void advance(Letters rows, WindowCells side, EndedRuns sink) {
    int height = rows.length();
    matches = enter(matches, side.matches());
    runs = enter(runs, side.runs());
    screen.open(rows);
    for (int first = 0; first < width + height; first += screen.lanes()) {
      int firstRow = Math.max(0, height - first - screen.lanes() + 1);
      int endRow = Math.min(height, width + height - first);
      for (int from = firstRow; from < endRow; from += LaneScreen.MAX_ROWS) {
        int to = Math.min(endRow, from + LaneScreen.MAX_ROWS);
        int column = padding + first - height + from;
        int count = screen.advance(rows, from, to, columns, column, matches, first, needed, listed);
        for (int i = 0; i < count; i++) {
          follow(listed[i], rows, from, to, sink);
        }
      }
    }
    for (int row = 0; row < height; row++) {
      side.matches()[row] = matches[width + height - 1 - row];
      side.runs()[row] = runs[width + height - 1 - row];
    }
  }

  /** The last row computed, from the column before the strip's first. */
  WindowCells bottom() {
    return new WindowCells(Arrays.copyOf(matches, width + 1), Arrays.copyOf(runs, width + 1));
  }

  /** The run that reaches one cell of the {@link #bottom}. */
  int bottomRun(int cell) {
    return runs[cell];
  }

  /**
   * Walks one lane where it is in the block. In a repeat nearly every lane comes here, so cells
   * that cannot begin or end a run go all at once, or else eight at a time.
   */
  private void follow(int lane, Letters rows, int from, int to, EndedRuns sink) {
    int shift = lane - rows.length();
    int count = matches[lane];
    int run = runs[lane];
    int end = Math.min(to, width - shift);
    int start = Math.max(from, -shift);
    if (run > 0 && start < end && agrees(rows, start, end, padding + shift)) {
      runs[lane] += end - start;
      return;
    }
    for (int first = start; first < end; first += Long.BYTES) {
      if (first + Long.BYTES <= end) {
        long in = mismatches(rows.entering(), first, columns.entering(), padding + first + shift);
        long out = mismatches(rows.leaving(), first, columns.leaving(), padding + first + shift);
        int falls = Long.bitCount(in & ~out);
        int rises = Long.bitCount(out & ~in);
        boolean allHit = count - falls >= needed;
        if (allHit || (run == 0 && count + rises < needed)) {
          count += rises - falls;
          run += allHit ? Long.BYTES : 0;
          continue;
        }
      }
      for (int row = first; row < Math.min(end, first + Long.BYTES); row++) {
        int at = padding + row + shift;
        count += equal(rows.entering()[row], columns.entering()[at]);
        count -= equal(rows.leaving()[row], columns.leaving()[at]);
        if (count >= needed) {
          run++;
        } else if (run > 0) {
          sink.run(row, row + shift, run);
          run = 0;
        }
      }
    }
    matches[lane] = count;
    runs[lane] = run;
  }

  /** Whether no mismatch enters or leaves a diagonal in these rows, as in an exact repeat. */
  private boolean agrees(Letters rows, int from, int to, int shift) {
    return Arrays.equals(rows.entering(), from, to, columns.entering(), from + shift, to + shift)
        && Arrays.equals(rows.leaving(), from, to, columns.leaving(), from + shift, to + shift);
  }

  private static long mismatches(byte[] rows, int row, byte[] columns, int column) {
    return EightBytes.differing(EightBytes.at(rows, row), EightBytes.at(columns, column));
  }

  /** One or zero, without a branch that would be mispredicted. */
  private static int equal(byte a, byte b) {
    return (((a ^ b) & 0xff) - 1) >>> 31;
  }

  /** Lays out a block's lanes: the left boundary from its foot upwards, then the row above. */
  private int[] enter(int[] lanes, int[] left) {
    int height = left.length;
    int size = width + height + screen.lanes();
    int[] laid = lanes.length >= size ? lanes : new int[size];
    System.arraycopy(lanes, 0, laid, height, width + 1);
    Arrays.fill(laid, width + height + 1, size, 0);
    for (int row = 0; row < height; row++) {
      laid[height - 1 - row] = left[row];
    }
    return laid;
  }

  private byte[] pad(byte[] codes, byte blank) {
    byte[] padded = new byte[width + 2 * padding];
    Arrays.fill(padded, blank);
    System.arraycopy(codes, 0, padded, padding, width);
    return padded;
  }
}
