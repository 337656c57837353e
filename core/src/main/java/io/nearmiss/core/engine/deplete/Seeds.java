package io.nearmiss.core.engine.deplete;

import io.nearmiss.core.index.HostLookup;
import io.nearmiss.core.index.Syncmers;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Arrays;

/**
 * Every seed of a batch's reads, in order, with the host's entries that it may equal.
 *
 * @param firstSeeds for each read, then once more, the number of its first seed
 * @param offsets where each seed starts in its read
 * @param ranges each seed's first entry, and in the high half the end of its entries
 */
record Seeds(SequenceBatch reads, int[] firstSeeds, int[] offsets, long[] ranges) {
  /** Looks up a batch's seeds. It takes the reads as one text, so that short ones cost no more. */
  static Seeds of(SequenceBatch batch, HostLookup lookup, SearchStats stats) {
    ByteRows letters = batch.letters();
    int[] firstSeeds = new int[letters.size() + 1];
    int[] offsets = new int[letters.totalLength() / 6];
    long[] ranges = new long[offsets.length];
    int size = 0;
    int read = 0;
    int present = 0;
    int end = letters.totalLength() - Syncmers.LENGTH + 1;
    for (int from = 0, places; from < end; from += places) {
      places = Math.min(Syncmers.BLOCK, end - from);
      Alphabet.DNA.encode(
          letters.bytes(), from, from + places + Syncmers.LENGTH - 1, lookup.codes());
      int count = lookup.find(places);
      if (size + count > offsets.length) {
        offsets = Arrays.copyOf(offsets, Math.clamp(2L * size + count, 0, letters.totalLength()));
        ranges = Arrays.copyOf(ranges, offsets.length);
      }
      for (int i = 0; i < count; i++) {
        int at = from + lookup.offset(i);
        while (at >= letters.end(read)) {
          firstSeeds[++read] = size;
        }
        if (at + Syncmers.LENGTH <= letters.end(read)) {
          offsets[size] = at - letters.start(read);
          ranges[size++] = lookup.range(i);
          present += Long.signum(lookup.range(i));
        }
      }
    }
    Arrays.fill(firstSeeds, read + 1, firstSeeds.length, size);
    stats.candidates.add(present);
    return new Seeds(batch, firstSeeds, offsets, ranges);
  }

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
