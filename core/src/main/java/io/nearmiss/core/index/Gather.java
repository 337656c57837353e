package io.nearmiss.core.index;

import io.nearmiss.core.sequence.Reference;
import java.lang.foreign.MemorySegment;

/**
 * Loads from scattered places. The processor overlaps only as many cache misses as fit its window
 * of instructions, so these loops do nothing else; callers work out the offsets beforehand.
 */
public final class Gather {
  private Gather() {}

  /** Replaces each of the first {@code count} byte offsets with the long that starts there. */
  public static void longs(MemorySegment memory, long[] offsets, int count) {
    for (int i = 0; i < count; i++) {
      offsets[i] = memory.get(Reference.WORD, offsets[i]);
    }
  }

  public static void unsignedInts(MemorySegment memory, long[] offsets, int count) {
    for (int i = 0; i < count; i++) {
      offsets[i] = Integer.toUnsignedLong(memory.get(NeighbourhoodIndex.INT, offsets[i]));
    }
  }
}
