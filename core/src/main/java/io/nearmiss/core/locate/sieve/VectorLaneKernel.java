package io.nearmiss.core.locate.sieve;

import static io.nearmiss.core.locate.sieve.Stripes.WORDS;
import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The lane kernels on vectors of up to 512 stripes. Columns are written out one after another,
 * because vectors that pass through a method which is not inlined end up on the heap.
 */
final class VectorLaneKernel implements LaneKernel {
  private static final VectorSpecies<Long> SPECIES =
      LongVector.SPECIES_PREFERRED.length() > WORDS
          ? LongVector.SPECIES_512
          : LongVector.SPECIES_PREFERRED;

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
    LongVector gain0 = LongVector.zero(SPECIES);
    LongVector gain1 = gain0;
    LongVector gain2 = gain0;
    LongVector gain3 = gain0;
    LongVector loss0 = gain0;
    LongVector loss1 = gain0;
    LongVector loss2 = gain0;
    LongVector loss3 = gain0;
    int cell = word;
    for (int row : rows) {
      int first = at + row;
      LongVector up = LongVector.fromArray(SPECIES, state, cell);
      LongVector down = LongVector.fromArray(SPECIES, state, cell + WORDS);
      LongVector rose = LongVector.fromArray(SPECIES, planes, first).and(down.or(loss0).not());
      LongVector gain = down.or(rose.and(up.not()));
      LongVector loss = up.and(rose.not());
      up = loss0.or(rose.and(gain0.not()));
      down = gain0.and(rose.not());
      gain0 = gain;
      loss0 = loss;

      rose = LongVector.fromArray(SPECIES, planes, first + stride).and(down.or(loss1).not());
      gain = down.or(rose.and(up.not()));
      loss = up.and(rose.not());
      up = loss1.or(rose.and(gain1.not()));
      down = gain1.and(rose.not());
      gain1 = gain;
      loss1 = loss;

      rose = LongVector.fromArray(SPECIES, planes, first + 2 * stride).and(down.or(loss2).not());
      gain = down.or(rose.and(up.not()));
      loss = up.and(rose.not());
      up = loss2.or(rose.and(gain2.not()));
      down = gain2.and(rose.not());
      gain2 = gain;
      loss2 = loss;

      rose = LongVector.fromArray(SPECIES, planes, first + 3 * stride).and(down.or(loss3).not());
      gain = down.or(rose.and(up.not()));
      loss = up.and(rose.not());
      up = loss3.or(rose.and(gain3.not()));
      down = gain3.and(rose.not());
      gain3 = gain;
      loss3 = loss;
      up.intoArray(state, cell);
      down.intoArray(state, cell + WORDS);
      cell += 2 * WORDS;
    }
    LongVector carry0 = gain0.or(loss0);
    LongVector carry1 = gain1.or(loss1);
    LongVector carry2 = gain2.or(loss2);
    LongVector carry3 = gain3.or(loss3);
    for (int bit = 0; bit < bits; bit++, cell += WORDS) {
      LongVector before = LongVector.fromArray(SPECIES, state, cell);
      LongVector after0 = before.lanewise(XOR, carry0);
      LongVector after1 = after0.lanewise(XOR, carry1);
      LongVector after2 = after1.lanewise(XOR, carry2);
      LongVector after3 = after2.lanewise(XOR, carry3);
      carry0 = carry0.and(before.lanewise(XOR, loss0));
      carry1 = carry1.and(after0.lanewise(XOR, loss1));
      carry2 = carry2.and(after1.lanewise(XOR, loss2));
      carry3 = carry3.and(after2.lanewise(XOR, loss3));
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
