package io.nearmiss.core.engine.gapped.seed;

import static jdk.incubator.vector.VectorOperators.EQ;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.NE;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.nearmiss.core.backend.Species;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.ShortVector;

/** The vector twin of {@link FlankTest}: each lane holds one entry. */
final class VectorFlankTest extends FlankTest {
  private static final int ENTRIES = Species.INTS.length();
  private static final short ALL_BUT_LAST = 0x3fff;

  private VectorFlankTest(SeedTable table) {
    super(table);
  }

  static FlankTest create(SeedTable table) {
    return new VectorFlankTest(table);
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
  void skipLine(int[] entries, int[] flanks, int[] starts, int[] ends, int[] open, int count) {
    if (mask != -1) {
      return;
    }
    for (int n = 0; n < count; n++) {
      int i = open[n];
      int start = starts[i];
      boolean any = false;
      for (int entry = 0; entry < LINE; entry += ENTRIES) {
        any |= mayPass(flanks[i], entries, start + entry);
      }
      if (!any) {
        starts[i] = start + LINE;
        open[n] = i | start + LINE - ends[i] & Integer.MIN_VALUE;
      }
    }
  }

  /**
   * True if any of a vector of entries passes, and for a few more. It takes half the steps of the
   * exact test, since it does not round the first differing bit down to its letter.
   */
  private static boolean mayPass(int flanks, int[] entries, int entry) {
    ShortVector query = IntVector.broadcast(Species.INTS, flanks).reinterpretAsShorts();
    ShortVector target = IntVector.fromArray(Species.INTS, entries, entry).reinterpretAsShorts();
    ShortVector differences = query.lanewise(XOR, target);
    ShortVector deleted = query.and(ALL_BUT_LAST).lanewise(XOR, target.lanewise(LSHR, 2));
    ShortVector inserted = target.and(ALL_BUT_LAST).lanewise(XOR, query.lanewise(LSHR, 2));
    ShortVector fromFirst = differences.or(differences.neg());
    return differences
        .lanewise(LSHR, 2)
        .min(deleted)
        .min(inserted)
        .and(fromFirst)
        .compare(EQ, 0)
        .anyTrue();
  }

  @Override
  int select(int[] entries, int[] flanks, int[] starts, int[] ends, int count, int[] selected) {
    int size = 0;
    // One loop, since the compiler would make two copies of an inner one's body.
    for (int n = 0; n < count; ) {
      int i = selected[n];
      int entry = starts[i];
      int passing = passing(flanks[i], entries, entry);
      if (entry + ENTRIES < ends[i] && passing == 0) {
        starts[i] = entry + ENTRIES;
      } else {
        starts[i] = entry + Integer.numberOfTrailingZeros(passing);
        selected[size] = i;
        size += starts[i] - ends[i] >>> 31;
        n++;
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
