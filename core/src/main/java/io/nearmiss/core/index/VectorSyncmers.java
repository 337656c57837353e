package io.nearmiss.core.index;

import static jdk.incubator.vector.ShortVector.fromArray;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.B2S;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.nearmiss.core.backend.Species;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector twin of {@link Syncmers}: each lane holds one place. No vector passes between methods
 * or turns of a loop, where the compiler at times loses its type and puts it on the heap.
 */
final class VectorSyncmers extends Syncmers {
  private static final VectorSpecies<Short> SHORTS = Species.SHORTS;
  private static final VectorSpecies<Byte> BYTES =
      VectorSpecies.of(byte.class, VectorShape.forBitSize(SHORTS.vectorBitSize() / 2));

  private final short[] bases = new short[ROOM];

  static Syncmers create() {
    return new VectorSyncmers();
  }

  @Override
  void mark(int places) {
    // Many short calls get a method optimised sooner than one long loop.
    for (int from = 0; from < places + LENGTH; from += Long.SIZE) {
      decode(from);
    }
    for (int from = 0; from < places + LAST_SHORT; from += Long.SIZE) {
      rank(from);
    }
    for (int from = 0; from < places; from += Long.SIZE) {
      picked[from / Long.SIZE] = compareEnds(from);
    }
  }

  /** Turns the codes 1, 2, 4 and 8 into 0 to 3, and an unknown letter into all ones. */
  private void decode(int from) {
    for (int i = from; i < from + Long.SIZE; i += SHORTS.length()) {
      var code = (ShortVector) ByteVector.fromArray(BYTES, codes, i).convertShape(B2S, SHORTS, 0);
      code.sub((short) 1).min(code.lanewise(ASHR, 1)).min((short) 3).intoArray(bases, i);
    }
  }

  private void rank(int from) {
    for (int i = from; i < from + Long.SIZE; i += SHORTS.length()) {
      ShortVector b0 = fromArray(SHORTS, bases, i);
      ShortVector b1 = fromArray(SHORTS, bases, i + 1);
      ShortVector b2 = fromArray(SHORTS, bases, i + 2);
      ShortVector b3 = fromArray(SHORTS, bases, i + 3);
      ShortVector b4 = fromArray(SHORTS, bases, i + 4);
      ShortVector b5 = fromArray(SHORTS, bases, i + 5);
      ShortVector b6 = fromArray(SHORTS, bases, i + 6);
      ShortVector ahead =
          b0.or(b1.lanewise(LSHL, 2))
              .or(b2.lanewise(LSHL, 4))
              .or(b3.lanewise(LSHL, 6))
              .or(b4.lanewise(LSHL, 8))
              .or(b5.lanewise(LSHL, 10))
              .or(b6.lanewise(LSHL, 12));
      ShortVector back =
          b6.or(b5.lanewise(LSHL, 2))
              .or(b4.lanewise(LSHL, 4))
              .or(b3.lanewise(LSHL, 6))
              .or(b2.lanewise(LSHL, 8))
              .or(b1.lanewise(LSHL, 10))
              .or(b0.lanewise(LSHL, 12))
              .lanewise(XOR, COMPLEMENT);
      ahead.intoArray(forward, i);
      back.intoArray(reverse, i);
      ahead.min(back).lanewise(XOR, SCRAMBLE).mul(SPREAD).intoArray(ranks, i);
    }
  }

  private long compareEnds(int from) {
    long bits = 0;
    for (int i = from; i < from + Long.SIZE; i += SHORTS.length()) {
      ShortVector least =
          fromArray(SHORTS, ranks, i + 1)
              .min(fromArray(SHORTS, ranks, i + 2))
              .min(fromArray(SHORTS, ranks, i + 3))
              .min(fromArray(SHORTS, ranks, i + 4))
              .min(fromArray(SHORTS, ranks, i + 5))
              .min(fromArray(SHORTS, ranks, i + 6))
              .min(fromArray(SHORTS, ranks, i + 7))
              .min(fromArray(SHORTS, ranks, i + 8))
              .min(fromArray(SHORTS, ranks, i + 9))
              .min(fromArray(SHORTS, ranks, i + 10))
              .min(fromArray(SHORTS, ranks, i + 11));
      bits |=
          fromArray(SHORTS, ranks, i)
                  .min(fromArray(SHORTS, ranks, i + LAST_SHORT))
                  .compare(LE, least)
                  .toLong()
              << i;
    }
    return bits;
  }
}
