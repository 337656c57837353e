package io.nearmiss.core.engine.deplete;

import io.nearmiss.core.sequence.ByteRows;

/**
 * Every seed of a batch's reads, in order, with the host's entries that it may equal.
 *
 * @param firstSeeds for each read, then once more, the number of its first seed
 * @param offsets where each seed starts in its read
 * @param ranges each seed's first entry, and in the high half the end of its entries
 */
record Seeds(ByteRows letters, int[] firstSeeds, int[] offsets, long[] ranges) {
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
    return (int) (ranges[seed] >>> 32) - (int) ranges[seed];
  }

  /** Sorts seeds by their copies, and gives the seed back as its low half. */
  long rarity(int seed) {
    return (long) copies(seed) << 32 | seed;
  }
}
