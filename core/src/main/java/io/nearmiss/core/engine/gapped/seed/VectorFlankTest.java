package io.nearmiss.core.engine.gapped.seed;

import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.NE;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.nearmiss.core.backend.Species;
import jdk.incubator.vector.IntVector;

/** The vector twin of {@link FlankTest}: each lane holds one entry. */
final class VectorFlankTest extends FlankTest {
  private static final int ENTRIES = Species.INTS.length();

  private VectorFlankTest(SeedTable table, SeedPlan plan) {
    super(table, plan);
  }

  static FlankTest create(SeedTable table, SeedPlan plan) {
    return new VectorFlankTest(table, plan);
  }

  @Override
  public int next(int flanks, int from, int to) {
    // Within a family of alleles most entries pass.
    if (from >= to || passes(flanks, from)) {
      return from;
    }
    for (int entry = from + 1; entry < to; entry += ENTRIES) {
      int passing = passing(flanks, table.flanks(), entry);
      if (passing != 0) {
        return Math.min(to, entry + Integer.numberOfTrailingZeros(passing));
      }
    }
    return to;
  }

  @Override
  int select(int[] entries, int[] flanks, int[] starts, int[] ends, int count, int[] selected) {
    int size = 0;
    // One loop, since the compiler would make two copies of an inner one's body.
    for (int i = 0; i < count; ) {
      int entry = starts[i];
      int passing = passing(flanks[i], entries, entry);
      if (entry + ENTRIES < ends[i] && passing == 0) {
        starts[i] = entry + ENTRIES;
      } else {
        starts[i] = entry + Integer.numberOfTrailingZeros(passing);
        selected[size] = i;
        size += starts[i] - ends[i++] >>> 31;
      }
    }
    return size;
  }

  private int passing(int flanks, int[] entries, int entry) {
    IntVector query = IntVector.broadcast(Species.INTS, flanks);
    IntVector target = IntVector.fromArray(Species.INTS, entries, entry);
    IntVector differences = query.lanewise(XOR, target).and(mask);
    IntVector first = differences.and(differences.lanewise(XOR, -1).add(ONES));
    IntVector fromFirst =
        first
            .or(first.lanewise(LSHR, 1))
            .and(LOW_BITS)
            .sub(ONES)
            .lanewise(XOR, -1)
            .and(shorterMask);
    IntVector replaced = differences.lanewise(LSHR, 2).and(fromFirst).add(NONZERO);
    IntVector deleted = query.lanewise(XOR, target.lanewise(LSHR, 2)).and(fromFirst).add(NONZERO);
    IntVector inserted = target.lanewise(XOR, flanks >>> 2).and(fromFirst).add(NONZERO);
    return (int) replaced.and(deleted).and(inserted).or(NONZERO).compare(NE, -1).toLong();
  }
}
