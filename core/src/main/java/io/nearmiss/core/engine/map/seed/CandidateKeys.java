package io.nearmiss.core.engine.map.seed;

import io.nearmiss.core.index.Gather;
import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.search.SlicedStep;
import io.nearmiss.core.sequence.Sorted;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Sifts probes into sorted, distinct keys, a bounded round at a time.
 *
 * <p>A key is {@code query << 44 | diagonal + BIAS}, where the diagonal is the position that the
 * query's first letter would face. A round ends between queries. If one query overflows it, the
 * round keeps the lowest keys, and the next sifts that query again for the rest.
 */
public final class CandidateKeys implements AutoCloseable {
  public static final int QUERY_SHIFT = 44;
  public static final long BIAS = 1L << 32;
  private static final int ENTRIES_A_CALL = 1 << 16;

  private final NeighbourhoodIndex index;
  private final NeighbourhoodKernel kernel;
  private final @Nullable BlockFilter blocks;
  private final int roundLimit;
  private final long[] survivors =
      new long[ENTRIES_A_CALL + SeedHits.MAX_ENTRIES + NeighbourhoodKernel.OVERRUN];
  private final RadixSort sorter = new RadixSort();
  private final long[] places = new long[512];

  public long[] keys = new long[1 << 12];
  public int size;

  private int nextProbe;
  private long dropped;

  /** This round keeps keys in {@code [floor, ceiling)}. */
  private long floor;

  private long ceiling;

  public CandidateKeys(
      NeighbourhoodIndex index,
      NeighbourhoodKernel kernel,
      @Nullable BlockFilter blocks,
      int roundLimit) {
    this.blocks = blocks;
    this.index = index;
    this.kernel = kernel;
    this.roundLimit = roundLimit;
  }

  public static long key(int query, long diagonal) {
    return ((long) query << QUERY_SHIFT) + diagonal + BIAS;
  }

  public static int query(long key) {
    return (int) (key >>> QUERY_SHIFT);
  }

  public static long diagonal(long key) {
    return (key & (1L << QUERY_SHIFT) - 1) - BIAS;
  }

  public void rewind() {
    nextProbe = 0;
    size = 0;
    ceiling = 0;
  }

  /** The candidates that the {@link BlockFilter} has dropped since the last call. */
  public long takeDropped() {
    long count = dropped;
    dropped = 0;
    return count;
  }

  /** Makes these sorted, distinct keys the round in hand. */
  public void preset(long[] found) {
    if (found.length > keys.length) {
      keys = new long[found.length];
    }
    System.arraycopy(found, 0, keys, 0, found.length);
    size = found.length;
  }

  /** Replaces the keys with the next round's. False when the probes are used up. */
  public boolean nextRound(QueryGroup group, SeedHits probes, BitSet scanned) {
    size = 0;
    floor = ceiling == Long.MAX_VALUE ? 0 : ceiling;
    ceiling = Long.MAX_VALUE;
    int first = nextProbe;
    while (nextProbe < probes.size && !(size > 0 && startsQuery(probes, nextProbe))) {
      SlicedStep.mayPause();
      int to = callEnd(probes, scanned);
      if (!scanned.get(probes.query(nextProbe))) {
        collect(group, probes, kernel.sift(probes, nextProbe, to, survivors));
      }
      nextProbe = to;
    }
    sortDistinct();
    if (ceiling != Long.MAX_VALUE) {
      while (nextProbe > first && probes.query(nextProbe - 1) >= query(ceiling)) {
        nextProbe--;
      }
    }
    return size > 0;
  }

  @Override
  public void close() {
    kernel.close();
  }

  private static boolean startsQuery(SeedHits probes, int probe) {
    return probes.query(probe) != probes.query(probe - 1);
  }

  /** Takes probes up to a call's worth, and stops at a query's start if that is near. */
  private int callEnd(SeedHits probes, BitSet scanned) {
    boolean skipping = scanned.get(probes.query(nextProbe));
    int to = nextProbe + 1;
    int entries = probes.counts[nextProbe];
    while (to < probes.size && entries < ENTRIES_A_CALL) {
      if (startsQuery(probes, to)
          && (size > 0
              || entries >= ENTRIES_A_CALL / 2
              || scanned.get(probes.query(to)) != skipping)) {
        break;
      }
      entries += probes.counts[to++];
    }
    return to;
  }

  private void collect(QueryGroup group, SeedHits probes, int count) {
    int first = size;
    if (size + count > keys.length) {
      keys = Arrays.copyOf(keys, Math.max(size + count, Math.min(2 * keys.length, roundLimit)));
    }
    for (int from = 0; from < count; from += places.length) {
      addKeys(probes, from, Math.min(places.length, count - from));
    }
    if (blocks != null) {
      int kept = blocks.keepLikely(group, keys, first, size);
      dropped += size - kept;
      size = kept;
    }
    if (size > roundLimit) {
      sortDistinct();
      if (size > roundLimit / 2) {
        size = roundLimit / 2;
        ceiling = keys[size];
      }
    }
  }

  private void addKeys(SeedHits probes, int from, int count) {
    for (int i = 0; i < count; i++) {
      long survivor = survivors[from + i];
      long entry = probes.firstEntries[(int) (survivor >>> 32)] + (int) survivor;
      places[i] = 4 * entry;
    }
    Gather.unsignedInts(index.positions(), places, count);
    int next = size;
    for (int i = 0; i < count; i++) {
      long base = probes.keyBases[(int) (survivors[from + i] >>> 32)];
      long key = base + places[i] * index.stride();
      keys[next] = key;
      next += key >= floor && key < ceiling ? 1 : 0;
    }
    size = next;
  }

  private void sortDistinct() {
    sorter.sort(keys, size);
    size = Sorted.dropRepeats(keys, size);
  }
}
