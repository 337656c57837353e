package io.nearmiss.core.index;

import static io.nearmiss.core.index.NeighbourhoodIndex.INT;
import static io.nearmiss.core.sequence.EightBytes.ONES;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.sequence.Alphabet;
import java.util.Arrays;

/** Picks the seeds of a block of text and finds them in a host. One thread at a time. */
public final class HostLookup {
  private final HostIndex index;
  private final Syncmers seeds = Syncmers.of(Backend.AUTO);
  private final long[] ranges = new long[Syncmers.BLOCK];
  private final long[] loaded = new long[Syncmers.BLOCK];
  private final int[] flagged = new int[Syncmers.BLOCK];
  private final int[] firsts = new int[Syncmers.BLOCK];

  public HostLookup(HostIndex index) {
    this.index = index;
  }

  /** Takes the text, as {@link Alphabet} codes, for up to {@link Syncmers#BLOCK} places. */
  public byte[] codes() {
    return seeds.codes;
  }

  /** Looks up the seeds that start at the first so many places, and returns their number. */
  public int find(int places) {
    int count = seeds.pick(places);
    long buckets = HostIndex.bucketCount(index.buckets());
    for (int i = 0; i < count; i++) {
      loaded[i] = HostIndex.bucketAt(seeds.key(i), buckets);
    }
    Gather.longs(index.buckets(), loaded, count);
    int left = keepFlagged(count);
    Gather.longs(index.checks(), loaded, left);
    Arrays.fill(ranges, 0, count, 0);
    for (int i = 0; i < left; i++) {
      long key = seeds.key(flagged[i]);
      int end = index.buckets().get(INT, HostIndex.bucketAt(key, buckets) + Long.BYTES);
      int check = HostIndex.check(key);
      long differences = loaded[i] ^ check * ONES;
      boolean amongEight = (differences - ONES & ~differences & ONES << 7) != 0;
      boolean further = end - firsts[i] > 8 && loaded[i] >>> 56 < check;
      if ((amongEight || further) && key != Syncmers.NO_KEY) {
        ranges[flagged[i]] = entries(firsts[i], end, check);
      }
    }
    return count;
  }

  /** Where a seed starts in the text. */
  public int offset(int seed) {
    return seeds.offset(seed);
  }

  /** A seed's first entry, and in the high half the end of its entries, or 0 if it has none. */
  public long range(int seed) {
    return ranges[seed];
  }

  /** Lists the seeds whose bucket has both their flags, each with the bucket's first entry. */
  private int keepFlagged(int count) {
    int left = 0;
    for (int i = 0; i < count; i++) {
      long bucket = loaded[i];
      flagged[left] = i;
      firsts[left] = (int) bucket;
      loaded[left] = (int) bucket;
      left += Integer.bitCount(HostIndex.flags(seeds.key(i)) & ~(int) (bucket >>> 32)) - 1 >>> 31;
    }
    return left;
  }

  private long entries(int first, int end, int check) {
    int from = firstFrom(first, end, check);
    return from == end || checkAt(from) != check
        ? 0
        : from | (long) firstFrom(from + 1, end, check + 1) << 32;
  }

  /** The first of these entries whose check is at least the given one. */
  private int firstFrom(int first, int end, int check) {
    int low = first;
    for (int left = end - first; left > 0; ) {
      int below = checkAt(low + left / 2) - check >> 31;
      low += below & left / 2 + 1;
      left = left + below >> 1;
    }
    return low;
  }

  private int checkAt(int entry) {
    return Byte.toUnsignedInt(index.checks().get(JAVA_BYTE, entry));
  }
}
