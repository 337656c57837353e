package io.nearmiss.core.align.extend;

import static io.nearmiss.core.align.extend.ScoreBand.BLOCK;
import static io.nearmiss.core.align.extend.ScoreBand.LANES;
import static io.nearmiss.core.align.extend.ScoreBand.ROW;

import io.nearmiss.core.backend.Species;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * For vectors that hold a whole antidiagonal. It shifts the last two in registers, because loading
 * a vector from beside where one was just stored takes longer than computing it.
 */
final class VectorRowKernel extends BandKernel {
  private static final VectorSpecies<Short> SHORTS = Species.SHORTS;

  /**
   * From entry 1 + s on, the lanes s further on. One outside the band selects the second vector.
   */
  private static final short[] SHIFTED = new short[ROW];

  static {
    for (int i = 0; i < ROW; i++) {
      SHIFTED[i] = (short) (i == 0 ? LANES : i - 1);
    }
  }

  private int bestLane;

  @Override
  int block(ScoreBand band, int from) {
    short[] scores = band.scores;
    int[] firsts = band.firsts;
    ShortVector impossible = ShortVector.broadcast(SHORTS, ScoreBand.IMPOSSIBLE);
    ShortVector highest = impossible;
    ShortVector earlier = ShortVector.fromArray(SHORTS, scores, (from - 1) * ROW + 1);
    ShortVector previous = ShortVector.fromArray(SHORTS, scores, from * ROW + 1);
    ShortVector deletions = ShortVector.fromArray(SHORTS, gaps, 1);
    ShortVector insertions = ShortVector.fromArray(SHORTS, gaps, ROW + 1);
    for (int d = from; d < from + BLOCK; d++) {
      int first = firsts[d + 1];
      int moved = first - firsts[d];
      // Codes are single bits, so this is 1 where they match and 0 elsewhere.
      ShortVector equal =
          ShortVector.fromArray(SHORTS, band.query, ScoreBand.QUERY_ZERO + first)
              .and(ShortVector.fromArray(SHORTS, band.target, ScoreBand.TARGET_ZERO - d + first))
              .min((short) 1);
      ShortVector deletion =
          ShortVector.fromArray(SHORTS, SHIFTED, moved + 1).selectFrom(deletions, impossible);
      ShortVector insertion =
          ShortVector.fromArray(SHORTS, SHIFTED, moved).selectFrom(insertions, impossible);
      ShortVector diagonal =
          ShortVector.fromArray(SHORTS, SHIFTED, first - firsts[d - 1])
              .selectFrom(earlier, impossible);
      ShortVector score =
          equal
              .mul((short) (Steps.MATCH - Steps.MISMATCH))
              .add((short) Steps.MISMATCH)
              .add(diagonal)
              .max(deletion.max(insertion));
      score.intoArray(scores, (d + 1) * ROW + 1);
      ShortVector opened = score.add(GAP_FIRST);
      deletions = opened.max(deletion.add((short) Steps.GAP_EXTEND));
      insertions = opened.max(insertion.add((short) Steps.GAP_EXTEND));
      highest = highest.max(score);
      earlier = previous;
      previous = score;
    }
    deletions.intoArray(gaps, 1);
    insertions.intoArray(gaps, ROW + 1);
    bestLane = previous.eq(previous.reduceLanes(VectorOperators.MAX)).firstTrue();
    return highest.reduceLanes(VectorOperators.MAX);
  }

  @Override
  int bestLane(short[] scores, int row) {
    return bestLane;
  }
}
