package io.nearmiss.core.engine.screen.seed;

import io.nearmiss.core.backend.Species;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The quick flank test with one table entry in each lane. */
final class VectorFlanks extends Flanks {
  private static final VectorSpecies<Integer> INTS = Species.INTS;

  private VectorFlanks(QuickTest quick, int k, int rest) {
    super(quick, k, rest);
  }

  /** Typed as the scalar twin, so that a caller's class can be verified without this one. */
  static Flanks create(QuickTest quick, int k, int rest) {
    return quick.isBySide() ? new VectorSides(quick, k, rest) : new VectorFlanks(quick, k, rest);
  }

  @Override
  int near(int[] entries, int first, int probe) {
    long passed = 0;
    for (int i = 0; i < GROUP; i += INTS.length()) {
      passed |= lanes(entries, first + i, probe) << i;
    }
    return (int) passed;
  }

  private long lanes(int[] entries, int first, int probe) {
    IntVector differing =
        IntVector.fromArray(INTS, entries, first).lanewise(VectorOperators.XOR, probe);
    differing = differing.or(differing.lanewise(VectorOperators.LSHR, 16));
    IntVector left = differing.and(quick.left()).lanewise(VectorOperators.BIT_COUNT);
    IntVector middle = differing.and(quick.middle()).lanewise(VectorOperators.BIT_COUNT);
    IntVector right = differing.and(quick.right()).lanewise(VectorOperators.BIT_COUNT);
    return left.min(middle).min(right).compare(VectorOperators.LE, quick.budget()).toLong();
  }
}
