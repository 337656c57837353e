package io.nearmiss.core.index;

import io.nearmiss.core.sequence.Reference;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;

/**
 * Tran's neighbourhood index over DNA: beside each seed occurrence stand the letters that follow
 * it, so that most candidates are rejected without a visit to the text. Thread-safe.
 *
 * <p>There is an entry for every position that is a multiple of the stride and holds a known base.
 * Entries are grouped into buckets by their first {@code seedLength} letters, and sorted inside a
 * bucket by neighbourhood (unsigned), then by position. Seeds and neighbourhoods are words: two
 * bits a letter, the first letter highest. An unknown letter reads as A, which can only admit more
 * candidates.
 *
 * @param buckets for each seed, then once more, the first entry of its bucket as an unsigned int
 * @param neighbourhoods for each entry, the {@link #NEIGHBOURHOOD} letters after its seed
 * @param positions for each entry, its position divided by the stride, as an unsigned int
 */
public record NeighbourhoodIndex(
    Reference reference,
    int seedLength,
    int stride,
    MemorySegment buckets,
    MemorySegment neighbourhoods,
    MemorySegment positions) {

  public static final int NEIGHBOURHOOD = 32;
  static final int MAX_SEED_LENGTH = 14;
  public static final int MAX_STRIDE = 64;

  static final ValueLayout.OfInt INT =
      ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

  /** The word of the first 32 letters of two {@link Reference} planes. */
  public static long word(long high, long low) {
    return Long.reverse(
        Long.expand(high, 0x5555555555555555L) | Long.expand(low, 0xAAAAAAAAAAAAAAAAL));
  }

  /** The bits of a word's first {@code letters} letters, from 0 to 32. */
  public static long prefixMask(int letters) {
    return ~(-1L >>> letters >>> letters);
  }

  /** The seed made of the first letters of two planes. */
  public static int seed(long high, long low, int seedLength) {
    return (int) (word(high, low) >>> (64 - 2 * seedLength));
  }

  public long entries() {
    return positions.byteSize() / Integer.BYTES;
  }

  public long bucketStart(int seed) {
    return Integer.toUnsignedLong(buckets.get(INT, 4L * seed));
  }

  public long neighbourhood(long entry) {
    return neighbourhoods.get(Reference.WORD, 8 * entry);
  }

  public long position(long entry) {
    return Integer.toUnsignedLong(positions.get(INT, 4 * entry)) * stride;
  }

  /** Inside one bucket, the first of entries {@code [from, to)} that is not below a word. */
  public long firstAtLeast(long from, long to, long word) {
    long low = from;
    long signed = word + Long.MIN_VALUE;
    for (long count = to - from; count > 0; count >>>= 1) {
      long half = count >>> 1;
      low += neighbourhood(low + half) + Long.MIN_VALUE < signed ? count - half : 0;
    }
    return low;
  }

  /** Inside one bucket, the first of entries {@code [from, to)} that is above a word. */
  public long firstAbove(long from, long to, long word) {
    return word == -1 ? to : firstAtLeast(from, to, word + 1);
  }
}
