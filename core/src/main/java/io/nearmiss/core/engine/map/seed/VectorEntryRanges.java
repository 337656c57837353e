package io.nearmiss.core.engine.map.seed;

import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.nearmiss.core.backend.Species;
import io.nearmiss.core.index.NeighbourhoodIndex;
import java.nio.ByteOrder;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/** Compares a whole window at once, so that most buckets need no binary search. */
final class VectorEntryRanges extends EntryRanges {
  private static final VectorSpecies<Long> LONGS = Species.LONGS;
  private static final int WINDOW = 8;

  private final long lastWindow;

  VectorEntryRanges(NeighbourhoodIndex index, int capacity) {
    super(index, capacity, WINDOW);
    lastWindow = index.entries() - WINDOW;
  }

  @Override
  int countInWindow(long first, int entries, long least, long most) {
    if (first > lastWindow) {
      return super.countInWindow(first, entries, least, most);
    }
    // A window that starts earlier may spare a cache line.
    long start = Math.min(first, first + Math.max(1, entries) - 1 & -WINDOW);
    long below = 0;
    long notAbove = 0;
    for (int i = 0; i < WINDOW; i += LONGS.length()) {
      LongVector signed =
          LongVector.fromMemorySegment(
                  LONGS, index.neighbourhoods(), 8 * (start + i), ByteOrder.LITTLE_ENDIAN)
              .lanewise(XOR, Long.MIN_VALUE);
      below |= signed.lt(least ^ Long.MIN_VALUE).toLong() << i;
      notAbove |= signed.compare(LE, most ^ Long.MIN_VALUE).toLong() << i;
    }
    long inside = (1L << entries) - 1 << first - start;
    return Long.bitCount(below & inside) | Long.bitCount(notAbove & inside) << 8;
  }
}
