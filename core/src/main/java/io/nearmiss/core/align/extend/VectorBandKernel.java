package io.nearmiss.core.align.extend;

import static io.nearmiss.core.align.extend.ScoreBand.BLOCK;
import static io.nearmiss.core.align.extend.ScoreBand.LANES;
import static io.nearmiss.core.align.extend.ScoreBand.ROW;

import io.nearmiss.core.backend.Species;
import java.util.Arrays;
import jdk.incubator.vector.ShortVector;
import jdk.incubator.vector.VectorSpecies;

/** The vector twin of {@link BandKernel}: each lane holds one cell of the antidiagonal. */
final class VectorBandKernel extends BandKernel {
  private static final VectorSpecies<Short> SHORTS = Species.SHORTS;

  private final short[] highests = new short[SHORTS.length()];

  static BandKernel create() {
    return SHORTS.length() == LANES ? new VectorRowKernel() : new VectorBandKernel();
  }

  @Override
  int block(ScoreBand band, int from) {
    Arrays.fill(highests, ScoreBand.IMPOSSIBLE);
    short[] scores = band.scores;
    int[] firsts = band.firsts;
    for (int d = from; d < from + BLOCK; d++) {
      int first = firsts[d + 1];
      int row = (d + 1) * ROW + 1;
      int diagonal = row - 2 * ROW + first - firsts[d - 1] - 1;
      int out = (d & 1) * 2 * ROW + 1;
      int in = (~d & 1) * 2 * ROW + 1 + first - firsts[d];
      for (int lane = 0; lane < LANES; lane += SHORTS.length()) {
        // Codes are single bits, so this is 1 where they match and 0 elsewhere.
        ShortVector equal =
            ShortVector.fromArray(SHORTS, band.query, ScoreBand.QUERY_ZERO + first + lane)
                .and(
                    ShortVector.fromArray(
                        SHORTS, band.target, ScoreBand.TARGET_ZERO - d + first + lane))
                .min((short) 1);
        ShortVector deletion = ShortVector.fromArray(SHORTS, gaps, in + lane);
        ShortVector insertion = ShortVector.fromArray(SHORTS, gaps, in + ROW - 1 + lane);
        ShortVector score =
            equal
                .mul((short) (Steps.MATCH - Steps.MISMATCH))
                .add((short) Steps.MISMATCH)
                .add(ShortVector.fromArray(SHORTS, scores, diagonal + lane))
                .max(deletion.max(insertion));
        score.intoArray(scores, row + lane);
        ShortVector opened = score.add(GAP_FIRST);
        opened.max(deletion.add((short) Steps.GAP_EXTEND)).intoArray(gaps, out + lane);
        opened.max(insertion.add((short) Steps.GAP_EXTEND)).intoArray(gaps, out + ROW + lane);
        score.max(ShortVector.fromArray(SHORTS, highests, 0)).intoArray(highests, 0);
      }
    }
    int highest = ScoreBand.IMPOSSIBLE;
    for (short score : highests) {
      highest = Math.max(highest, score);
    }
    return highest;
  }
}
