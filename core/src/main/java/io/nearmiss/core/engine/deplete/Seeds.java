package io.nearmiss.core.engine.deplete;

import io.nearmiss.core.sequence.SequenceBatch;

/**
 * Every seed of a batch's reads, in order, with the host's entries that it may equal.
 *
 * @param firstSeeds for each read, then once more, the number of its first seed
 * @param offsets where each seed starts in its read
 * @param ranges each seed's first entry, and in the high half the end of its entries
 */
record Seeds(SequenceBatch reads, int[] firstSeeds, int[] offsets, long[] ranges) {
  boolean anyPresent(int read) {
    long any = 0;
    for (int seed = firstSeeds[read]; seed < firstSeeds[read + 1]; seed++) {
      any |= ranges[seed];
    }
    return any != 0;
  }

  int firstEntry(int seed) {
    return (int) ranges[seed];
  }

  int copies(int seed) {
    return copiesIn(ranges[seed]);
  }

  static int copiesIn(long range) {
    return (int) (range >>> 32) - (int) range;
  }

  /**
   * Sorts seeds by their copies, scatters equals over the read, and has the seed as its low half.
   */
  static long rarity(long range, int offset, int seed) {
    return (long) Math.min(copiesIn(range), (1 << 23) - 1) << 40
        | (long) (offset * 157 & 0xff) << 32
        | seed;
  }
}
