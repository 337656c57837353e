package io.nearmiss.core.engine.map.seed;

import static jdk.incubator.vector.VectorOperators.BIT_COUNT;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.nearmiss.core.backend.Species;
import io.nearmiss.core.sequence.Reference;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/** The vector twin of {@link BlockFilter}, with a candidate in each lane. */
final class VectorBlockFilter extends BlockFilter {
  private static final VectorSpecies<Long> LONGS = Species.LONGS;

  VectorBlockFilter(Reference reference, boolean edits, int crowd) {
    super(reference, edits, crowd);
  }

  @Override
  void countSpoilt(int size, int diagonals, long firstMask, long secondMask) {
    for (int i = 0; i < size; i += LONGS.length()) {
      countLanes(i, diagonals, firstMask, secondMask);
    }
  }

  private void countLanes(int i, int diagonals, long firstMask, long secondMask) {
    LongVector high = LongVector.fromArray(LONGS, text, i);
    LongVector low = LongVector.fromArray(LONGS, text, GROUP + i);
    LongVector nextHigh = LongVector.fromArray(LONGS, text, 2 * GROUP + i);
    LongVector nextLow = LongVector.fromArray(LONGS, text, 3 * GROUP + i);
    LongVector first = LongVector.broadcast(LONGS, firstMask);
    LongVector second = LongVector.broadcast(LONGS, secondMask);
    LongVector rest = LongVector.broadcast(LONGS, ~BLOCK_FLAGS);
    for (int at = 0; at < 4 * diagonals; at += 4) {
      LongVector early = high.lanewise(XOR, pattern[at]).or(low.lanewise(XOR, pattern[at + 1]));
      LongVector late =
          nextHigh.lanewise(XOR, pattern[at + 2]).or(nextLow.lanewise(XOR, pattern[at + 3]));
      first = first.and(early.and(rest).add(rest).or(early));
      second = second.and(late.and(rest).add(rest).or(late));
    }
    first.or(second.lanewise(LSHR, 1)).lanewise(BIT_COUNT).intoArray(spoilt, i);
  }
}
