package io.nearmiss.core.engine.locate.filter;

import static io.nearmiss.core.engine.locate.filter.Stripes.WORDS;
import static jdk.incubator.vector.VectorOperators.XOR;

import io.nearmiss.core.backend.Species;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The lane kernels on vectors of up to 512 stripes. Columns are written out one after another,
 * because vectors that pass through a method which is not inlined end up on the heap.
 */
final class VectorLaneKernel implements LaneKernel {
  private static final VectorSpecies<Long> SPECIES = Species.LONGS;

  @Override
  public void edits(
      long[] planes, int at, int stride, int[] rows, long[] state, int bits, long[] flags, int to) {
    for (int word = 0; word < WORDS; word += SPECIES.length()) {
      fourColumns(planes, at + word, stride, rows, state, word, bits, flags, to + word);
    }
  }

  private static void fourColumns(
      long[] planes,
      int at,
      int stride,
      int[] rows,
      long[] state,
      int word,
      int bits,
      long[] flags,
      int to) {
    LongVector ph0 = LongVector.zero(SPECIES);
    LongVector ph1 = ph0;
    LongVector ph2 = ph0;
    LongVector ph3 = ph0;
    LongVector mh0 = ph0;
    LongVector mh1 = ph0;
    LongVector mh2 = ph0;
    LongVector mh3 = ph0;
    int cell = word;
    for (int row : rows) {
      int first = at + row;
      LongVector pv = LongVector.fromArray(SPECIES, state, cell);
      LongVector mv = LongVector.fromArray(SPECIES, state, cell + WORDS);
      LongVector rose = LongVector.fromArray(SPECIES, planes, first).and(mv.or(mh0).not());
      LongVector ph = mv.or(rose.and(pv.not()));
      LongVector mh = pv.and(rose.not());
      pv = mh0.or(rose.and(ph0.not()));
      mv = ph0.and(rose.not());
      ph0 = ph;
      mh0 = mh;

      rose = LongVector.fromArray(SPECIES, planes, first + stride).and(mv.or(mh1).not());
      ph = mv.or(rose.and(pv.not()));
      mh = pv.and(rose.not());
      pv = mh1.or(rose.and(ph1.not()));
      mv = ph1.and(rose.not());
      ph1 = ph;
      mh1 = mh;

      rose = LongVector.fromArray(SPECIES, planes, first + 2 * stride).and(mv.or(mh2).not());
      ph = mv.or(rose.and(pv.not()));
      mh = pv.and(rose.not());
      pv = mh2.or(rose.and(ph2.not()));
      mv = ph2.and(rose.not());
      ph2 = ph;
      mh2 = mh;

      rose = LongVector.fromArray(SPECIES, planes, first + 3 * stride).and(mv.or(mh3).not());
      ph = mv.or(rose.and(pv.not()));
      mh = pv.and(rose.not());
      pv = mh3.or(rose.and(ph3.not()));
      mv = ph3.and(rose.not());
      ph3 = ph;
      mh3 = mh;
      pv.intoArray(state, cell);
      mv.intoArray(state, cell + WORDS);
      cell += 2 * WORDS;
    }
    LongVector carry0 = ph0.or(mh0);
    LongVector carry1 = ph1.or(mh1);
    LongVector carry2 = ph2.or(mh2);
    LongVector carry3 = ph3.or(mh3);
    for (int bit = 0; bit < bits; bit++, cell += WORDS) {
      LongVector before = LongVector.fromArray(SPECIES, state, cell);
      LongVector after0 = before.lanewise(XOR, carry0);
      LongVector after1 = after0.lanewise(XOR, carry1);
      LongVector after2 = after1.lanewise(XOR, carry2);
      LongVector after3 = after2.lanewise(XOR, carry3);
      carry0 = carry0.and(before.lanewise(XOR, mh0));
      carry1 = carry1.and(after0.lanewise(XOR, mh1));
      carry2 = carry2.and(after1.lanewise(XOR, mh2));
      carry3 = carry3.and(after2.lanewise(XOR, mh3));
      after3.intoArray(state, cell);
      // The last bit, the sign, is the one that stays.
      after0.or(after1).or(after2).or(after3).intoArray(flags, to);
    }
  }

  @Override
  public void mismatches(
      long[] planes, int at, int stride, int[] rows, int[] strict, int k, long[] flags, int to) {
    for (int word = 0; word < WORDS; word += SPECIES.length()) {
      LongVector.zero(SPECIES).intoArray(flags, to + word);
      for (int step = 0; step < Hints.GROUP; step++) {
        count(
            planes, at + step * stride + word, rows, strict, MAX_MISMATCHES - k, flags, to + word);
      }
    }
  }

  private static void count(
      long[] planes, int at, int[] rows, int[] strict, int headStart, long[] flags, int to) {
    LongVector failed = LongVector.zero(SPECIES);
    for (int row : strict) {
      failed = failed.or(LongVector.fromArray(SPECIES, planes, at + row));
    }
    LongVector ones = LongVector.broadcast(SPECIES, -(headStart & 1));
    LongVector twos = LongVector.broadcast(SPECIES, -(headStart >> 1 & 1));
    LongVector fours = LongVector.broadcast(SPECIES, -(headStart >> 2 & 1));
    LongVector eights = LongVector.broadcast(SPECIES, -(headStart >> 3 & 1));
    for (int i = 0; i < rows.length; i += 4) {
      LongVector a = LongVector.fromArray(SPECIES, planes, at + rows[i]);
      LongVector b = LongVector.fromArray(SPECIES, planes, at + rows[i + 1]);
      LongVector firstTwo = a.and(b).or(ones.and(a.or(b)));
      ones = ones.lanewise(XOR, a).lanewise(XOR, b);
      a = LongVector.fromArray(SPECIES, planes, at + rows[i + 2]);
      b = LongVector.fromArray(SPECIES, planes, at + rows[i + 3]);
      LongVector secondTwo = a.and(b).or(ones.and(a.or(b)));
      ones = ones.lanewise(XOR, a).lanewise(XOR, b);
      LongVector four = firstTwo.and(secondTwo).or(twos.and(firstTwo.or(secondTwo)));
      twos = twos.lanewise(XOR, firstTwo).lanewise(XOR, secondTwo);
      LongVector eight = fours.and(four);
      fours = fours.lanewise(XOR, four);
      failed = failed.or(eights.and(eight));
      eights = eights.lanewise(XOR, eight);
    }
    LongVector.fromArray(SPECIES, flags, to).or(failed.not()).intoArray(flags, to);
  }
}
