package io.nearmiss.core.index;

import static io.nearmiss.core.index.NeighbourhoodIndex.INT;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.Reference;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/** Builds a {@link HostIndex} by a counting sort, which gives the same bytes on any threads. */
final class HostIndexBuilder {
  private static final long MOST_LETTERS = 1L << 32;

  /** So many letters have about eight seeds, whose checks one load fetches. */
  private static final int LETTERS_A_BUCKET = 52;

  private static final VarHandle CURSORS = ValueLayout.JAVA_INT.varHandle();

  /** Takes the seeds of a block, with the entry that each one's bucket gave it. */
  @FunctionalInterface
  private interface Entries {
    void accept(Syncmers seeds, int count, long from, long[] entries);
  }

  private final Reference reference;
  private final int threads;
  private final int order;
  private final int bucketCount;

  HostIndexBuilder(ReferenceSource source) {
    reference = source.reference(Alphabet.DNA);
    threads = Math.clamp(reference.span() >>> 20, 1, source.threads());
    if (reference.span() >= MOST_LETTERS) {
      throw tooLarge();
    }
    int bits = Long.SIZE - Long.numberOfLeadingZeros(reference.span() / LETTERS_A_BUCKET);
    order = Math.max(1, Math.ceilDiv(bits, 2));
    bucketCount = 1 << 2 * order;
  }

  HostIndex build(Arena arena) {
    MemorySegment buckets = arena.allocate(IndexBuilder.bucketBytes(order), 64);
    // Each bucket's cursor lies where its end will be.
    MemorySegment cursors = buckets.asSlice(Integer.BYTES);
    advance(cursors, (_, _, _, _) -> {});
    long entries = 0;
    for (int bucket = 0; bucket < bucketCount; bucket++) {
      entries +=
          Integer.toUnsignedLong((int) CURSORS.getAndSet(cursors, 4L * bucket, (int) entries));
    }
    if (entries > Integer.MAX_VALUE) {
      throw tooLarge();
    }
    MemorySegment checks = arena.allocate(entries + HostIndex.SPARE_CHECKS, 64);
    MemorySegment positions = arena.allocate(4 * entries, 64);
    advance(
        cursors,
        (seeds, count, from, places) -> {
          for (int i = 0; i < count; i++) {
            if (seeds.key(i) != Syncmers.NO_KEY) {
              checks.set(JAVA_BYTE, places[i], (byte) HostIndex.check(seeds.key(i), order));
              positions.set(INT, 4 * places[i], (int) (from + seeds.offset(i)));
            }
          }
        });
    var index = new HostIndex(reference, order, buckets, checks, positions);
    Shares.run(threads, share -> sort(index, share));
    return index;
  }

  /** Moves the cursor of each seed's bucket on by one. */
  private void advance(MemorySegment cursors, Entries sink) {
    long places = reference.span() - Syncmers.LENGTH + 1;
    Shares.run(
        threads,
        share -> {
          var seeds = new Syncmers();
          long[] entries = new long[Syncmers.BLOCK];
          long end = places * (share + 1) / threads;
          for (long from = places * share / threads; from < end; from += Syncmers.BLOCK) {
            int count =
                seeds.pick(reference::bits, from, (int) Math.min(Syncmers.BLOCK, end - from));
            advance(cursors, seeds, count, entries);
            sink.accept(seeds, count, from, entries);
          }
        });
  }

  private void advance(MemorySegment cursors, Syncmers seeds, int count, long[] entries) {
    for (int i = 0; i < count; i++) {
      entries[i] = 4L * HostIndex.bucket(seeds.key(i), order);
    }
    // Atomic additions would each wait for their own cache miss.
    Gather.unsignedInts(cursors, entries, count);
    for (int i = 0; i < count; i++) {
      if (seeds.key(i) != Syncmers.NO_KEY) {
        entries[i] =
            (int) CURSORS.getAndAdd(cursors, 4L * HostIndex.bucket(seeds.key(i), order), 1);
      }
    }
  }

  private void sort(HostIndex index, int share) {
    long[] sorted = new long[0];
    long endBucket = (long) bucketCount * (share + 1) / threads;
    for (long bucket = (long) bucketCount * share / threads; bucket < endBucket; bucket++) {
      int first = index.buckets().get(INT, 4 * bucket);
      int size = index.buckets().get(INT, 4 * bucket + 4) - first;
      sorted = sorted.length < size ? new long[size] : sorted;
      for (int i = 0; i < size; i++) {
        long check = Byte.toUnsignedLong(index.checks().get(JAVA_BYTE, first + i));
        sorted[i] = check << 32 | index.position(first + i);
      }
      Arrays.sort(sorted, 0, size);
      for (int i = 0; i < size; i++) {
        index.checks().set(JAVA_BYTE, first + i, (byte) (sorted[i] >>> 32));
        index.positions().set(INT, 4L * (first + i), (int) sorted[i]);
      }
    }
  }

  private static BadInputException tooLarge() {
    return new BadInputException(
        "the host is too large for one index, which holds 4.29 Gbp; divide its sequences, and deplete with each part in turn");
  }
}
