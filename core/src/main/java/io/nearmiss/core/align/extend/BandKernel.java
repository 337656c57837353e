package io.nearmiss.core.align.extend;

import static io.nearmiss.core.align.extend.ScoreBand.BLOCK;
import static io.nearmiss.core.align.extend.ScoreBand.LANES;
import static io.nearmiss.core.align.extend.ScoreBand.ROW;

import io.nearmiss.core.backend.Backend;
import java.util.Arrays;

/**
 * Gotoh's recurrence along the band, a cell at a time. Its vector twins give the same cells. One
 * thread at a time.
 */
sealed class BandKernel permits VectorBandKernel, VectorRowKernel {
  static final short GAP_FIRST = Steps.GAP_OPEN + Steps.GAP_EXTEND;

  /**
   * What each cell offers the next antidiagonal if a gap goes on from it: a row for deletions, then
   * one for insertions. Even and odd antidiagonals each have such a pair.
   */
  final short[] gaps = new short[4 * ROW];

  /** The kernel for the work that a back end leaves to the processor. */
  static BandKernel of(Backend backend) {
    return backend.usesVectors() ? VectorBandKernel.create() : new BandKernel();
  }

  /** Fills a band to its end or its drop. */
  final void fill(ScoreBand band) {
    Arrays.fill(gaps, ScoreBand.IMPOSSIBLE);
    gaps[1 + LANES / 2] = GAP_FIRST;
    gaps[ROW + 1 + LANES / 2] = GAP_FIRST;
    int downs = BLOCK / 2;
    for (int done = 0; done < ScoreBand.LENGTH && !band.dropped; done += BLOCK) {
      int first = band.firsts[done + 1];
      for (int step = 1; step <= BLOCK; step++) {
        band.firsts[done + 1 + step] = first + step * downs / BLOCK;
      }
      band.load(first + downs + LANES, done + BLOCK - first - downs);
      int highest = block(band, done + 1);
      if (highest > band.best) {
        band.best = highest;
        band.bestBlockEnd = done + BLOCK;
      }
      band.dropped = highest < band.best - ScoreBand.DROP;
      downs =
          Math.clamp(
              BLOCK / 2 + bestLane(band.scores, (done + BLOCK + 1) * ROW + 1) - LANES / 2,
              0,
              BLOCK);
    }
  }

  /** Computes one block of antidiagonals, and returns its highest score. */
  int block(ScoreBand band, int from) {
    short[] scores = band.scores;
    int highest = ScoreBand.IMPOSSIBLE;
    for (int d = from; d < from + BLOCK; d++) {
      int first = band.firsts[d + 1];
      int row = (d + 1) * ROW + 1;
      int diagonal = row - 2 * ROW + first - band.firsts[d - 1] - 1;
      int out = (d & 1) * 2 * ROW + 1;
      int in = (~d & 1) * 2 * ROW + 1 + first - band.firsts[d];
      for (int lane = 0; lane < LANES; lane++) {
        boolean equal =
            band.query[ScoreBand.QUERY_ZERO + first + lane]
                == band.target[ScoreBand.TARGET_ZERO - d + first + lane];
        int deletion = gaps[in + lane];
        int insertion = gaps[in + ROW - 1 + lane];
        int score =
            Math.max(
                scores[diagonal + lane] + (equal ? Steps.MATCH : Steps.MISMATCH),
                Math.max(deletion, insertion));
        scores[row + lane] = (short) score;
        gaps[out + lane] = (short) Math.max(score + GAP_FIRST, deletion + Steps.GAP_EXTEND);
        gaps[out + ROW + lane] = (short) Math.max(score + GAP_FIRST, insertion + Steps.GAP_EXTEND);
        highest = Math.max(highest, score);
      }
    }
    return highest;
  }

  /** The first of the best in the last row that was computed. */
  int bestLane(short[] scores, int row) {
    int best = Integer.MIN_VALUE;
    for (int lane = 0; lane < LANES; lane++) {
      best = Math.max(best, scores[row + lane] * LANES + LANES - 1 - lane);
    }
    return LANES - 1 - (best & LANES - 1);
  }
}
