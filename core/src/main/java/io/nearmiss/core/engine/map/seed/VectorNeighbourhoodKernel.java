package io.nearmiss.core.engine.map.seed;

import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.BIT_COUNT;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.nearmiss.core.backend.Species;
import io.nearmiss.core.index.NeighbourhoodIndex;
import java.nio.ByteOrder;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector twin of {@link NeighbourhoodTests}. Vectors stay inside one method, since one that
 * crosses a call that is not inlined gets boxed.
 */
public final class VectorNeighbourhoodKernel extends ScalarNeighbourhoodKernel {
  private static final VectorSpecies<Long> LONGS = Species.LONGS;
  private static final VectorSpecies<Short> SHORTS = Species.SHORTS;
  private static final int LANES = LONGS.length();

  private final long entries;

  /** The words' first eight letters, a short each, and then their next eight. */
  private final short[] striped = new short[2 * SHORTS.length()];

  public VectorNeighbourhoodKernel(NeighbourhoodIndex index) {
    super(index);
    entries = index.neighbourhoods().byteSize() / Long.BYTES;
  }

  /** The JVM compares vectors of two longs in plain Java, more slowly than the scalar code does. */
  static boolean comparesLongs() {
    return LANES >= 4;
  }

  @Override
  int siftProbe(SeedHits probes, int probe, long[] survivors, int size) {
    int test = probes.tests[probe];
    int kind = SeedHits.kind(test);
    int count = probes.counts[probe];
    long entry = probes.firstEntries[probe];
    // The last vector may reach into the next run, but not beyond the index.
    boolean fits = entry + count + SHORTS.length() <= entries;
    if (fits && kind == SeedHits.MFLBPR && count > 1) {
      return byAutomaton(probes, probe, survivors, size);
    }
    if (!fits || !comparesLongs() || kind == SeedHits.PASS || kind > SeedHits.ONE_EDIT) {
      return super.siftProbe(probes, probe, survivors, size);
    }
    long pattern = probes.words[probe];
    long flags = NeighbourhoodTests.flags(test);
    int next = size;
    for (int offset = 0; offset < count; offset += Long.SIZE) {
      int tested = Math.min(Long.SIZE, count - offset);
      long passed = 0;
      for (int i = 0; i < tested; i += LANES) {
        long at = entry + offset + i;
        passed |=
            (kind == SeedHits.ONE_EDIT
                    ? withinOneEdit(at, pattern, flags)
                    : fewMismatches(at, pattern, flags, SeedHits.budget(test)))
                << i;
      }
      next = list(passed & -1L >>> -tested, (long) probe << 32 | offset, survivors, next);
    }
    return next;
  }

  /** Lists four bits at a step, whether or not they exist, which spares most wrong branches. */
  private static int list(long passed, long base, long[] survivors, int size) {
    int end = size + Long.bitCount(passed);
    long left = passed;
    int at = size;
    do {
      for (int i = 0; i < OVERRUN; i++, left &= left - 1) {
        survivors[at++] = base + Long.numberOfTrailingZeros(left);
      }
    } while (left != 0);
    return end;
  }

  private int byAutomaton(SeedHits probes, int probe, long[] survivors, int size) {
    int test = probes.tests[probe];
    int count = probes.counts[probe];
    short high = (short) NeighbourhoodTests.patternPlane(probes.words[probe], test, 0);
    short low = (short) NeighbourhoodTests.patternPlane(probes.words[probe], test, 1);
    int letters = SeedHits.length(test) - SeedHits.skip(test);
    int next = size;
    for (int offset = 0; offset < count; offset += SHORTS.length()) {
      stripe(probes.firstEntries[probe] + offset, 2 * SeedHits.skip(test));
      long passed = automaton(high, low, letters, SeedHits.budget(test));
      for (; passed != 0; passed &= passed - 1) {
        int lane = Long.numberOfTrailingZeros(passed);
        int found = offset + (lane & 3) * LANES + (lane >>> 2);
        survivors[next] = (long) probe << 32 | found;
        next += found < count ? 1 : 0;
      }
    }
    return next;
  }

  private long fewMismatches(long entry, long pattern, long flags, int budget) {
    LongVector bits =
        LongVector.fromMemorySegment(
                LONGS, index.neighbourhoods(), 8 * entry, ByteOrder.LITTLE_ENDIAN)
            .lanewise(XOR, pattern);
    return bits.or(bits.lanewise(LSHR, 1))
        .and(flags)
        .lanewise(BIT_COUNT)
        .compare(LE, budget)
        .toLong();
  }

  private long withinOneEdit(long entry, long pattern, long flags) {
    LongVector words =
        LongVector.fromMemorySegment(
            LONGS, index.neighbourhoods(), 8 * entry, ByteOrder.LITTLE_ENDIAN);
    LongVector straight = words.lanewise(XOR, pattern);
    LongVector inserted = words.lanewise(LSHR, 2).lanewise(XOR, pattern);
    LongVector deleted = words.lanewise(LSHL, 2).lanewise(XOR, pattern);
    straight = straight.or(straight.lanewise(LSHR, 1)).and(flags);
    inserted = inserted.or(inserted.lanewise(LSHR, 1)).and(flags);
    deleted = deleted.or(deleted.lanewise(LSHR, 1)).and(flags);
    LongVector clean =
        inserted
            .lanewise(XOR, inserted.sub(1))
            .or(deleted.not().and(deleted.sub(1)))
            .or(straight.lanewise(XOR, straight.sub(1)))
            .and(Long.MAX_VALUE);
    return straight.compare(LE, clean).toLong();
  }

  /** Short lane {@code 4 * i + slice} gets the word of entry {@code slice * LANES + i}. */
  private void stripe(long entry, int skippedBits) {
    LongVector early = LongVector.zero(LONGS);
    LongVector late = LongVector.zero(LONGS);
    for (int slice = 0; slice < 4; slice++) {
      long at = 8 * (entry + (long) slice * LANES);
      LongVector words =
          LongVector.fromMemorySegment(LONGS, index.neighbourhoods(), at, ByteOrder.LITTLE_ENDIAN)
              .lanewise(LSHL, skippedBits);
      early = early.lanewise(LSHR, 16).or(words.and(-1L << 48));
      late = late.lanewise(LSHR, 16).or(words.lanewise(LSHL, 16).and(-1L << 48));
    }
    early.reinterpretAsShorts().intoArray(striped, 0);
    late.reinterpretAsShorts().intoArray(striped, SHORTS.length());
  }

  /** A lane is a slice, so no bit can leak from one word's state into another's. */
  private long automaton(short high, short low, int letters, int budget) {
    ShortVector row0 = ShortVector.zero(SHORTS);
    ShortVector row1 = ShortVector.broadcast(SHORTS, (short) 1);
    ShortVector row2 = ShortVector.broadcast(SHORTS, (short) 3);
    ShortVector row3 = ShortVector.broadcast(SHORTS, (short) 7);
    ShortVector accepted = row0;
    for (int read = 0; read < letters + budget; read++) {
      ShortVector text =
          ShortVector.fromArray(SHORTS, striped, (read >>> 3) * SHORTS.length())
              .lanewise(LSHL, 2L * (read & 7));
      ShortVector match =
          text.lanewise(ASHR, 15)
              .lanewise(XOR, high)
              .or(text.add(text).lanewise(ASHR, 15).lanewise(XOR, low))
              .not();
      ShortVector moved0 = row0.add(row0).or(feed(read, 0));
      ShortVector moved1 = row1.add(row1).or(feed(read, 1));
      ShortVector next0 = moved0.and(match);
      ShortVector next1 = moved1.and(match).or(row0).or(moved0).or(next0.add(next0));
      if (budget > 1) {
        ShortVector moved2 = row2.add(row2).or(feed(read, 2));
        ShortVector next2 = moved2.and(match).or(row1).or(moved1).or(next1.add(next1));
        row3 = row3.add(row3).or(feed(read, 3)).and(match).or(row2).or(moved2).or(next2.add(next2));
        row2 = next2;
        accepted = accepted.or(row2).or(row3.and((short) (2 - budget)));
      }
      row0 = next0;
      row1 = next1;
      accepted = accepted.or(row1);
    }
    return accepted.lanewise(LSHL, 16 - letters).lt((short) 0).toLong();
  }

  private static short feed(int read, int row) {
    return (short) (read <= row ? 1 : 0);
  }
}
