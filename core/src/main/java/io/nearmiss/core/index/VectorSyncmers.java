package io.nearmiss.core.index;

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

/** The vector twin of {@link Syncmers}: each lane holds one place. */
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
      ShortVector ahead = ShortVector.zero(SHORTS);
      ShortVector back = ahead;
      for (int j = 0; j < SHORT; j++) {
        ahead = ahead.lanewise(LSHL, 2).or(at(bases, i + SHORT - 1 - j));
        back = back.lanewise(LSHL, 2).or(at(bases, i + j));
      }
      back = back.lanewise(XOR, COMPLEMENT);
      ahead.intoArray(forward, i);
      back.intoArray(reverse, i);
      ahead.min(back).lanewise(XOR, SCRAMBLE).mul(SPREAD).intoArray(ranks, i);
    }
  }

  private long compareEnds(int from) {
    long bits = 0;
    for (int i = from; i < from + Long.SIZE; i += SHORTS.length()) {
      ShortVector least = at(ranks, i + 1);
      for (int j = 2; j < LAST_SHORT; j++) {
        least = least.min(at(ranks, i + j));
      }
      bits |= at(ranks, i).min(at(ranks, i + LAST_SHORT)).compare(LE, least).toLong() << i;
    }
    return bits;
  }

  private static ShortVector at(short[] values, int from) {
    return ShortVector.fromArray(SHORTS, values, from);
  }
}
