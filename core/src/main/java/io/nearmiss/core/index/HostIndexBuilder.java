package io.nearmiss.core.index;

import static io.nearmiss.core.index.NeighbourhoodIndex.INT;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import io.nearmiss.core.backend.Backend;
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

  private static final VarHandle INTS = ValueLayout.JAVA_INT.varHandle();

  /** Takes the seeds of a block, with the entry that each one's bucket gave it. */
  @FunctionalInterface
  private interface Entries {
    void accept(Syncmers seeds, int count, long from, long[] entries);
  }

  private final Reference reference;
  private final int threads;

  HostIndexBuilder(ReferenceSource source) {
    reference = source.reference(Alphabet.DNA);
    threads = Math.clamp(reference.span() >>> 20, 1, source.threads());
    if (reference.span() >= MOST_LETTERS) {
      throw tooLarge();
    }
  }

  HostIndex build(Arena arena) {
    MemorySegment buckets =
        arena.allocate(HostIndex.bucketBytes(reference.storage().byteSize()), 64);
    advance(buckets, (_, _, _, _) -> {});
    long entries = 0;
    for (long at = Long.BYTES; at < buckets.byteSize(); at += Long.BYTES) {
      entries += Integer.toUnsignedLong((int) INTS.getAndSet(buckets, at, (int) entries));
    }
    if (entries > Integer.MAX_VALUE) {
      throw tooLarge();
    }
    MemorySegment checks = arena.allocate(entries + HostIndex.SPARE_CHECKS, 64);
    MemorySegment positions = arena.allocate(4 * entries, 64);
    advance(
        buckets,
        (seeds, count, from, places) -> {
          for (int i = 0; i < count; i++) {
            if (seeds.key(i) != Syncmers.NO_KEY) {
              checks.set(JAVA_BYTE, places[i], (byte) HostIndex.check(seeds.key(i)));
              positions.set(INT, 4 * places[i], (int) (from + seeds.offset(i)));
            }
          }
        });
    var index = new HostIndex(reference, buckets, checks, positions);
    Shares.run(threads, share -> sort(index, share));
    return index;
  }

  /** Flags each seed in its bucket, and moves on the cursor that lies where its end will be. */
  private void advance(MemorySegment buckets, Entries sink) {
    long places = reference.span() - Syncmers.LENGTH + 1;
    Shares.run(
        threads,
        share -> {
          var seeds = Syncmers.of(Backend.AUTO);
          long[] entries = new long[Syncmers.BLOCK];
          long end = places * (share + 1) / threads;
          for (long from = places * share / threads; from < end; from += Syncmers.BLOCK) {
            int block = (int) Math.min(Syncmers.BLOCK, end - from);
            reference.copyCodes(from, block + Syncmers.LENGTH - 1, seeds.codes, 0);
            int count = seeds.pick(block);
            advance(buckets, seeds, count, entries);
            sink.accept(seeds, count, from, entries);
          }
        });
  }

  private void advance(MemorySegment buckets, Syncmers seeds, int count, long[] entries) {
    long bucketCount = HostIndex.bucketCount(buckets);
    for (int i = 0; i < count; i++) {
      entries[i] = HostIndex.bucketAt(seeds.key(i), bucketCount) + Integer.BYTES;
    }
    // Atomic additions would each wait for their own cache miss.
    Gather.longs(buckets, entries, count);
    for (int i = 0; i < count; i++) {
      if (seeds.key(i) != Syncmers.NO_KEY) {
        long at = HostIndex.bucketAt(seeds.key(i), bucketCount);
        int flags = HostIndex.flags(seeds.key(i));
        if (((int) entries[i] & flags) != flags) {
          int _ = (int) INTS.getAndBitwiseOr(buckets, at + Integer.BYTES, flags);
        }
        entries[i] = (int) INTS.getAndAdd(buckets, at + Long.BYTES, 1);
      }
    }
  }

  private void sort(HostIndex index, int share) {
    long[] sorted = new long[0];
    long bucketCount = HostIndex.bucketCount(index.buckets());
    long endBucket = bucketCount * (share + 1) / threads;
    for (long bucket = bucketCount * share / threads; bucket < endBucket; bucket++) {
      int first = index.buckets().get(INT, 8 * bucket);
      int size = index.buckets().get(INT, 8 * bucket + 8) - first;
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
