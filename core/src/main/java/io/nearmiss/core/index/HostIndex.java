package io.nearmiss.core.index;

import static io.nearmiss.core.index.NeighbourhoodIndex.INT;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.nearmiss.core.sequence.Reference;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * The places of every {@link Syncmers syncmer} of a host, repeats included, in about 0.85 bytes a
 * base. Thread-safe.
 *
 * <p>The first bits of a seed's key choose a bucket, and the next eight are its check. A bucket's
 * entries are sorted by check, then by position. Two seeds may share both bucket and check, so a
 * place has yet to be compared with the read.
 *
 * @param order there are 4 to this power of buckets
 * @param buckets for each bucket, then once more, its first entry
 * @param checks a byte for each entry, and {@link #SPARE_CHECKS} more
 * @param positions for each entry, where its seed starts, as an unsigned int
 */
public record HostIndex(
    Reference reference,
    int order,
    MemorySegment buckets,
    MemorySegment checks,
    MemorySegment positions) {

  /** Checks are read eight at a time. */
  static final int SPARE_CHECKS = Long.BYTES;

  private static final long ONES = 0x0101010101010101L;

  /** The stored index that the source names, or else one of its sequences, built in the arena. */
  public static HostIndex of(ReferenceSource source, Arena arena) {
    return source.files().size() == 1 && IndexFile.isHostIndex(source.files().getFirst())
        ? IndexFile.openHost(source.files().getFirst(), arena)
        : new HostIndexBuilder(source).build(arena);
  }

  public long position(int entry) {
    return Integer.toUnsignedLong(positions.get(INT, 4L * entry));
  }

  /**
   * Looks up the seeds that were picked last.
   *
   * @param ranges gets each seed's first entry in its low half, and the end of its entries above
   * @param scratch as long as {@code ranges}
   */
  public void find(Syncmers seeds, int count, long[] ranges, long[] scratch) {
    for (int i = 0; i < count; i++) {
      ranges[i] = 4L * bucket(seeds.key(i), order);
    }
    Gather.longs(buckets, ranges, count);
    for (int i = 0; i < count; i++) {
      scratch[i] = (int) ranges[i];
    }
    Gather.longs(checks, scratch, count);
    for (int i = 0; i < count; i++) {
      int first = (int) ranges[i];
      int end = (int) (ranges[i] >>> 32);
      int check = check(seeds.key(i), order);
      long differences = scratch[i] ^ check * ONES;
      boolean amongEight = (differences - ONES & ~differences & ONES << 7) != 0;
      boolean further = end - first > 8 && scratch[i] >>> 56 < check;
      boolean possible = seeds.key(i) != Syncmers.NO_KEY && (amongEight || further);
      ranges[i] = possible ? range(first, end, check) : 0;
    }
  }

  static int bucket(long key, int order) {
    return (int) (key << 1 >>> -2 * order);
  }

  static int check(long key, int order) {
    return (int) (key << 1 + 2 * order >>> -8);
  }

  private long range(int first, int end, int check) {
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
    return Byte.toUnsignedInt(checks.get(JAVA_BYTE, entry));
  }
}
