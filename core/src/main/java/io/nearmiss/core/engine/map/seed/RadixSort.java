package io.nearmiss.core.engine.map.seed;

import java.util.Arrays;

/**
 * Sorts longs that are not negative, by the bits in which they differ. Without AVX-512 the
 * library's sort mispredicts a branch for most comparisons.
 */
final class RadixSort {
  private static final int DIGIT_BITS = 11;
  private static final int DIGIT_MASK = (1 << DIGIT_BITS) - 1;

  /** Fewer keys do not repay the clearing and summing of the counts. */
  private static final int FEWEST_KEYS = 512;

  private final int[] counts = new int[1 << DIGIT_BITS];
  private long[] spare = new long[0];

  void sort(long[] keys, int size) {
    if (size < FEWEST_KEYS) {
      Arrays.sort(keys, 0, size);
      return;
    }
    if (spare.length < size) {
      spare = new long[keys.length];
    }
    long[] from = keys;
    long[] to = spare;
    for (long unsorted = differingBits(keys, size); unsorted != 0; ) {
      int shift = Long.numberOfTrailingZeros(unsorted);
      distribute(from, to, size, shift);
      unsorted &= ~((long) DIGIT_MASK << shift);
      long[] filled = to;
      to = from;
      from = filled;
    }
    System.arraycopy(from, 0, keys, 0, size);
  }

  private static long differingBits(long[] keys, int size) {
    long bits = 0;
    for (int i = 0; i < size; i++) {
      bits |= keys[i] ^ keys[0];
    }
    return bits;
  }

  private void distribute(long[] from, long[] to, int size, int shift) {
    Arrays.fill(counts, 0);
    for (int i = 0; i < size; i++) {
      counts[(int) (from[i] >>> shift) & DIGIT_MASK]++;
    }
    for (int digit = 0, start = 0; digit < counts.length; digit++) {
      int count = counts[digit];
      counts[digit] = start;
      start += count;
    }
    for (int i = 0; i < size; i++) {
      to[counts[(int) (from[i] >>> shift) & DIGIT_MASK]++] = from[i];
    }
  }
}
