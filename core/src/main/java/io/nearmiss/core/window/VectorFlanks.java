package io.nearmiss.core.window;

import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The quick flank test with one table entry in each lane. */
final class VectorFlanks extends Flanks {
  private static final VectorSpecies<Long> LONGS =
      LongVector.SPECIES_PREFERRED.length() > OVERREAD
          ? LongVector.SPECIES_512
          : LongVector.SPECIES_PREFERRED;

  private VectorFlanks(int window, int k, int tupleLetters) {
    super(window, k, tupleLetters);
  }

  /** Typed as the scalar twin, so that a caller's class can be verified without this one. */
  static Flanks create(int window, int k, int tupleLetters) {
    return new VectorFlanks(window, k, tupleLetters);
  }

  @Override
  long near(long[] entries, int first, int count, long probe) {
    long passed = 0;
    for (int i = 0; i < count; i += LONGS.length()) {
      passed |= test(entries, first + i, probe) << i;
    }
    return passed & (-1L >>> -count);
  }

  private long test(long[] entries, int first, long probe) {
    LongVector differing =
        LongVector.fromArray(LONGS, entries, first).lanewise(VectorOperators.XOR, probe);
    differing = differing.or(differing.lanewise(VectorOperators.LSHR, 32));
    LongVector left = differing.and(leftMask).lanewise(VectorOperators.BIT_COUNT);
    LongVector right = differing.and(rightMask).lanewise(VectorOperators.BIT_COUNT);
    LongVector middle = differing.and(middleMask).lanewise(VectorOperators.BIT_COUNT);
    return left.min(middle).min(right).compare(VectorOperators.LE, k).toLong();
  }
}
