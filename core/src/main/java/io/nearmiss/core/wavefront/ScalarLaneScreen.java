package io.nearmiss.core.wavefront;

import static io.nearmiss.core.sequence.EightBytes.HIGH_BITS;
import static io.nearmiss.core.sequence.EightBytes.LOW_BITS;
import static io.nearmiss.core.sequence.EightBytes.ONES;

import io.nearmiss.core.sequence.EightBytes;

/** Eight diagonals in the bytes of a long. */
final class ScalarLaneScreen implements LaneScreen {
  @Override
  public int lanes() {
    return Long.BYTES;
  }

  @Override
  public int advance(
      Letters rows,
      int from,
      int to,
      Letters columns,
      int column,
      int[] matches,
      int firstLane,
      int needed,
      int[] listed) {
    // A lane's byte of start, plus a gain in matches, reaches 128 when the gain makes a hit.
    long start = 0;
    for (int lane = 0; lane < Long.BYTES; lane++) {
      start |= (long) (128 - Math.clamp(needed - matches[firstLane + lane], 0, 128)) << (8 * lane);
    }
    // The change is biased by 128: its high bit marks a gain, and the low bits then hold it.
    long change = HIGH_BITS;
    long reached = start;
    for (int row = from, at = column; row < to; row++, at++) {
      change += differing(rows.leaving()[row], EightBytes.at(columns.leaving(), at));
      change -= differing(rows.entering()[row], EightBytes.at(columns.entering(), at));
      reached |= change & ((change & LOW_BITS) + start);
    }
    int count = 0;
    for (int lane = 0; lane < Long.BYTES; lane++, change >>>= 8, reached >>>= 8) {
      if ((reached & 0x80) != 0) {
        listed[count++] = firstLane + lane;
      } else {
        matches[firstLane + lane] += (int) (change & 0xff) - 128;
      }
    }
    return count;
  }

  /** One in each byte that differs from the code. */
  private static long differing(byte code, long codes) {
    return EightBytes.differing((code & 0xff) * ONES, codes);
  }
}
