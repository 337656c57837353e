package io.nearmiss.core.align.sweep;

import io.nearmiss.core.sequence.Alphabet;
import java.util.Arrays;

/**
 * Unit costs by Myers' bit-vectors (1999), inside Ukkonen's band.
 *
 * <p>The table is crossed in stripes of rows. Within a stripe, bit i of {@code pv} or {@code mv}
 * says that row i costs one more or one less than the row above, in the current column. Between
 * stripes the row is kept as such steps from each column to the next. After each stripe the band
 * shrinks to the cells that can still reach the goal within the budget; an unknown budget doubles
 * until it is enough.
 */
public final class EditSweep implements Sweep {
  private static final int FIRST_BUDGET = 64;

  private final LetterMasks upperMasks;
  private final LetterMasks lowerMasks;

  public EditSweep(Alphabet alphabet) {
    upperMasks = new LetterMasks(alphabet);
    lowerMasks = new LetterMasks(alphabet);
  }

  @Override
  public Edge down(byte[] rows, byte[] columns, Edge top, Goal goal) {
    byte[] steps = new byte[columns.length];
    long beyondTop = Math.max(0, goal.firstDiagonal() - top.length() + 1);
    long forced = Math.max(beyondTop, -goal.lastDiagonal()) - top.scores()[0];
    for (long slack = FIRST_BUDGET; ; slack *= 2) {
      var band =
          new Band(steps, top, goal, goal.floor() == Edge.NONE ? forced + slack : -goal.floor());
      if (cross(rows, columns, band) || goal.floor() != Edge.NONE) {
        return band.row();
      }
    }
  }

  /** Returns whether any cell of the last row is within the budget. */
  private boolean cross(byte[] rows, byte[] columns, Band band) {
    for (int row = 0, height; band.narrow(row); row += height) {
      int left = rows.length - row;
      if (left == 0) {
        return true;
      }
      height = left >= 2 * Long.SIZE ? 2 * Long.SIZE : Math.min(left, Long.SIZE);
      band.widen(row, height);
      long[] upper = upperMasks.of(rows, row, Math.min(height, Long.SIZE));
      int rise =
          height > Long.SIZE
              ? twoWords(upper, lowerMasks.of(rows, row + Long.SIZE, Long.SIZE), columns, band)
              : oneWord(upper, height - 1, columns, band);
      band.firstCost += height;
      band.lastCost = band.firstCost + rise;
    }
    return false;
  }

  /** Replaces the band's steps by those of the stripe's last row, and returns their sum. */
  private static int oneWord(long[] masks, int lastBit, byte[] columns, Band band) {
    byte[] steps = band.steps;
    long pv = -1;
    long mv = 0;
    int rise = 0;
    for (int j = band.first, end = band.last; j < end; j++) {
      long step = steps[j];
      long eq = masks[columns[j] & 0xff];
      long xv = eq | mv;
      eq |= step >>> 63;
      long xh = (((eq & pv) + pv) ^ pv) | eq;
      long ph = mv | ~(xh | pv);
      long mh = pv & xh;
      int out = (int) ((ph >>> lastBit & 1) - (mh >>> lastBit & 1));
      ph = ph << 1 | -step >>> 63;
      pv = mh << 1 | step >>> 63 | ~(xv | ph);
      mv = ph & xv;
      steps[j] = (byte) out;
      rise += out;
    }
    return rise;
  }

  /** As {@link #oneWord} twice over. One word's operations wait on each other; two overlap. */
  private static int twoWords(long[] upper, long[] lower, byte[] columns, Band band) {
    byte[] steps = band.steps;
    long pv = -1;
    long mv = 0;
    long lowerPv = -1;
    long lowerMv = 0;
    int rise = 0;
    for (int j = band.first, end = band.last; j < end; j++) {
      long step = steps[j];
      int code = columns[j] & 0xff;
      long eq = upper[code];
      long xv = eq | mv;
      eq |= step >>> 63;
      long xh = (((eq & pv) + pv) ^ pv) | eq;
      long ph = mv | ~(xh | pv);
      long mh = pv & xh;
      long carryPh = ph >>> 63;
      long carryMh = mh >>> 63;
      ph = ph << 1 | -step >>> 63;
      pv = mh << 1 | step >>> 63 | ~(xv | ph);
      mv = ph & xv;

      eq = lower[code];
      xv = eq | lowerMv;
      eq |= carryMh;
      xh = (((eq & lowerPv) + lowerPv) ^ lowerPv) | eq;
      ph = lowerMv | ~(xh | lowerPv);
      mh = lowerPv & xh;
      int out = (int) ((ph >>> 63) - (mh >>> 63));
      ph = ph << 1 | carryPh;
      lowerPv = mh << 1 | carryMh | ~(xv | ph);
      lowerMv = ph & xv;
      steps[j] = (byte) out;
      rise += out;
    }
    return rise;
  }

  /** Cells {@code first} to {@code last} of the current row. Step j leads from cell j to j + 1. */
  private static final class Band {
    final byte[] steps;
    final Goal goal;
    final long budget;
    int first;
    int last;
    long firstCost;
    long lastCost;

    Band(byte[] steps, Edge top, Goal goal, long budget) {
      this.steps = steps;
      this.goal = goal;
      this.budget = budget;
      last = Math.min(top.length() - 1, steps.length);
      for (int j = 0; j < last; j++) {
        steps[j] = (byte) (top.scores()[j] - top.scores()[j + 1]);
      }
      firstCost = -top.scores()[0];
      lastCost = -top.scores()[last];
      widen(0, 0);
    }

    /** Drops the hopeless cells at both ends, and returns whether any cell is left. */
    boolean narrow(int row) {
      while (first < last && hopeless(firstCost, first - row)) {
        firstCost += steps[first++];
      }
      while (last > first && hopeless(lastCost, last - row)) {
        lastCost -= steps[--last];
      }
      return !hopeless(firstCost, first - row);
    }

    /** Takes in the columns that a path can reach in the next rows and still return from. */
    void widen(int row, int height) {
      long diagonal = Math.floorDiv(budget - lastCost + last - row + goal.lastDiagonal(), 2);
      int end = Math.clamp(diagonal + row + height, last, steps.length);
      Arrays.fill(steps, last, end, (byte) 1);
      lastCost += end - last;
      last = end;
    }

    Edge row() {
      long[] scores = new long[steps.length + 1];
      Arrays.fill(scores, Edge.NONE);
      scores[first] = -firstCost;
      for (int j = first; j < last; j++) {
        scores[j + 1] = scores[j] - steps[j];
      }
      return new Edge(scores, scores);
    }

    private boolean hopeless(long cost, long diagonal) {
      long away = Math.max(goal.firstDiagonal() - diagonal, diagonal - goal.lastDiagonal());
      return cost + Math.max(0, away) > budget;
    }
  }
}
