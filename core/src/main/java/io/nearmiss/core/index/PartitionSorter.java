package io.nearmiss.core.index;

import static io.nearmiss.core.index.NeighbourhoodIndex.INT;

import io.nearmiss.core.sequence.Reference;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/** Puts the entries that share their first letters into index order. Every step is stable. */
final class PartitionSorter {
  private static final int INSERTION_SORT_LIMIT = 40;
  private static final int DIGIT_BITS = 6;

  /** Loops run over this many entries a call, so that they are compiled early. */
  private static final int STEP = 256;

  private final Reference reference;
  private final int seedLength;
  private final int stride;

  /** Where each of the partition's buckets ends, once entries are dealt. */
  private final int[] bucketEnds;

  private final long[] touched = new long[2 * STEP];
  private int[] bucketOf = new int[0];
  private long[] words = new long[0];
  private int[] slots = new int[0];
  private long[] spareWords = new long[0];
  private int[] spareSlots = new int[0];

  PartitionSorter(Reference reference, int seedLength, int partitionLetters, int stride) {
    this.reference = reference;
    this.seedLength = seedLength;
    this.stride = stride;
    bucketEnds = new int[1 << (2 * (seedLength - partitionLetters))];
  }

  /** Sorts the positions in place, fills in their buckets and returns their neighbourhoods. */
  long[] sort(
      int partition, long first, int count, MemorySegment positions, MemorySegment buckets) {
    reserve(count);
    MemorySegment.copy(positions, INT, 4 * first, spareSlots, 0, count);
    for (int from = 0; from < count; from += STEP) {
      touchText(from, Math.min(count, from + STEP));
      readText(from, Math.min(count, from + STEP));
    }
    countBuckets(count, first, buckets.asSlice(4L * partition * bucketEnds.length));
    for (int from = 0; from < count; from += STEP) {
      dealToBuckets(from, Math.min(count, from + STEP));
    }
    int start = 0;
    for (int end : bucketEnds) {
      sortByWord(start, end, 64);
      start = end;
    }
    MemorySegment.copy(slots, 0, positions, INT, 4 * first, count);
    return words;
  }

  private void reserve(int count) {
    if (count > words.length) {
      bucketOf = new int[count];
      words = new long[count];
      slots = new int[count];
      spareWords = new long[count];
      spareSlots = new int[count];
    }
  }

  /** Brings both ends of each entry's letters into the cache. */
  private void touchText(int from, int to) {
    for (int i = from; i < to; i++) {
      long block = Integer.toUnsignedLong(spareSlots[i]) * stride >>> 6;
      touched[2 * (i - from)] = block * Reference.BLOCK_BYTES;
      touched[2 * (i - from) + 1] = (block + 1) * Reference.BLOCK_BYTES + Reference.LOW;
    }
    Gather.longs(reference.storage(), touched, 2 * (to - from));
  }

  private void readText(int from, int to) {
    for (int i = from; i < to; i++) {
      long position = Integer.toUnsignedLong(spareSlots[i]) * stride;
      long high = reference.bits(Reference.HIGH, position);
      long low = reference.bits(Reference.LOW, position);
      bucketOf[i] = NeighbourhoodIndex.seed(high, low, seedLength) & (bucketEnds.length - 1);
      spareWords[i] = NeighbourhoodIndex.word(high >>> seedLength, low >>> seedLength);
    }
  }

  private void countBuckets(int count, long first, MemorySegment buckets) {
    Arrays.fill(bucketEnds, 0);
    for (int i = 0; i < count; i++) {
      bucketEnds[bucketOf[i]]++;
    }
    countsToStarts(bucketEnds, 0);
    for (int bucket = 0; bucket < bucketEnds.length; bucket++) {
      buckets.setAtIndex(INT, bucket, (int) (first + bucketEnds[bucket]));
    }
  }

  private void dealToBuckets(int from, int to) {
    for (int i = from; i < to; i++) {
      int at = bucketEnds[bucketOf[i]]++;
      words[at] = spareWords[i];
      slots[at] = spareSlots[i];
    }
  }

  /** Sorts entries whose words agree in all but their lowest {@code bits} bits. */
  private void sortByWord(int from, int to, int bits) {
    if (to - from <= INSERTION_SORT_LIMIT) {
      insertionSort(from, to);
    } else if (bits > 0) {
      radixSort(from, to, Math.max(0, bits - DIGIT_BITS));
    }
  }

  private void radixSort(int from, int to, int shift) {
    int[] ends = new int[1 << DIGIT_BITS];
    System.arraycopy(words, from, spareWords, from, to - from);
    System.arraycopy(slots, from, spareSlots, from, to - from);
    for (int i = from; i < to; i++) {
      ends[(int) (spareWords[i] >>> shift) & (ends.length - 1)]++;
    }
    countsToStarts(ends, from);
    for (int i = from; i < to; i++) {
      int at = ends[(int) (spareWords[i] >>> shift) & (ends.length - 1)]++;
      words[at] = spareWords[i];
      slots[at] = spareSlots[i];
    }
    int start = from;
    for (int end : ends) {
      sortByWord(start, end, shift);
      start = end;
    }
  }

  private void insertionSort(int from, int to) {
    for (int i = from + 1; i < to; i++) {
      long word = words[i];
      int slot = slots[i];
      int at = i;
      for (; at > from && Long.compareUnsigned(words[at - 1], word) > 0; at--) {
        words[at] = words[at - 1];
        slots[at] = slots[at - 1];
      }
      words[at] = word;
      slots[at] = slot;
    }
  }

  private static void countsToStarts(int[] counts, int first) {
    int start = first;
    for (int i = 0; i < counts.length; i++) {
      int count = counts[i];
      counts[i] = start;
      start += count;
    }
  }
}
