package io.nearmiss.core.wavefront;

import java.util.Arrays;

/** Consecutive cells of a boundary, each two numbers whose meaning is the {@link Recurrence}'s. */
public record BoundaryCells(long[] values, long[] extras) {
  public static BoundaryCells zeros(int length) {
    return new BoundaryCells(new long[length], new long[length]);
  }

  public int length() {
    return values.length;
  }

  public BoundaryCells slice(int from, int to) {
    return new BoundaryCells(
        Arrays.copyOfRange(values, from, to), Arrays.copyOfRange(extras, from, to));
  }

  public void copyTo(BoundaryCells other, int at) {
    System.arraycopy(values, 0, other.values, at, length());
    System.arraycopy(extras, 0, other.extras, at, length());
  }
}
