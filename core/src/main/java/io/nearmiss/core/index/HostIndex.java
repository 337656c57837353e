package io.nearmiss.core.index;

import static io.nearmiss.core.index.NeighbourhoodIndex.INT;

import io.nearmiss.core.sequence.Reference;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/**
 * The places of every {@link Syncmers syncmer} of a host, repeats included, in about 0.94 bytes a
 * base. Thread-safe.
 *
 * <p>A seed's key gives it a bucket, two of that bucket's 32 flags, and a check of eight bits. The
 * flags rule out most absent seeds with one load. A bucket's entries are sorted by check, then by
 * position. Two seeds may share bucket and check, so a place has yet to be compared with the read.
 *
 * @param buckets for each bucket, then once more, two ints: its first entry and its flags
 * @param checks a byte for each entry, and {@link #SPARE_CHECKS} more
 * @param positions for each entry, where its seed starts, as an unsigned int
 */
public record HostIndex(
    Reference reference, MemorySegment buckets, MemorySegment checks, MemorySegment positions) {

  /** Checks are read eight at a time. */
  static final int SPARE_CHECKS = Long.BYTES;

  /** These hold 48 letters, which have about seven seeds. */
  private static final int REFERENCE_BYTES_A_BUCKET = 18;

  /** The stored index that the source names, or else one of its sequences, built in the arena. */
  public static HostIndex of(ReferenceSource source, Arena arena) {
    return source.files().size() == 1 && IndexFile.isHostIndex(source.files().getFirst())
        ? IndexFile.openHost(source.files().getFirst(), arena)
        : new HostIndexBuilder(source).build(arena);
  }

  public long position(int entry) {
    return Integer.toUnsignedLong(positions.get(INT, 4L * entry));
  }

  static long bucketBytes(long referenceBytes) {
    return Long.BYTES * (referenceBytes / REFERENCE_BYTES_A_BUCKET + 1);
  }

  static long bucketCount(MemorySegment buckets) {
    return buckets.byteSize() / Long.BYTES - 1;
  }

  /** Where a key's bucket lies among so many, in bytes. */
  static long bucketAt(long key, long bucketCount) {
    return Long.BYTES * ((key << 1 >>> 32) * bucketCount >>> 32);
  }

  static int flags(long key) {
    return 1 << (int) (key >>> 13) | 1 << (int) (key >>> 18);
  }

  static int check(long key) {
    return (int) (key >>> 23) & 0xff;
  }
}
