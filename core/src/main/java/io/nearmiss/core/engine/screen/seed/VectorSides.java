package io.nearmiss.core.engine.screen.seed;

import static jdk.incubator.vector.VectorOperators.BIT_COUNT;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.nearmiss.core.backend.Species;
import jdk.incubator.vector.IntVector;

/**
 * For a quick test that {@link QuickTest#isBySide}: each side of a tuple has a byte lane. Without
 * AVX-512, counting the bits of bytes takes a fraction of the time that those of ints take.
 */
final class VectorSides extends Flanks {
  private static final int LANES = Species.INTS.length();

  private final int sides;
  private final byte budget;

  VectorSides(QuickTest quick, int k, int rest) {
    super(quick, k, rest);
    sides = quick.left() | quick.right();
    budget = (byte) Math.min(quick.budget(), Byte.SIZE);
  }

  @Override
  int near(int[] entries, int first, int probe) {
    long passed = 0;
    for (int i = 0; i < GROUP; i += LANES) {
      IntVector differing =
          IntVector.fromArray(Species.INTS, entries, first + i).lanewise(XOR, probe);
      IntVector mismatches = differing.or(differing.lanewise(LSHR, 16)).and(sides);
      passed |=
          mismatches.reinterpretAsBytes().lanewise(BIT_COUNT).compare(LE, budget).toLong() << 4 * i;
    }
    // Of an entry's four bytes, the first two are its sides. Some processors compress slowly.
    return passed == 0 ? 0 : (int) Long.compress(passed | passed >>> 1, 0x1111_1111_1111_1111L);
  }
}
