package io.nearmiss.core.align.extend;

import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.sequence.Bases;
import java.util.Arrays;

/**
 * One stretch of an extension's score table, in a band that follows the best path.
 *
 * <p>Cell (i, j) aligns i query letters with j target letters, and lies on antidiagonal d = i + j.
 * The band holds {@link #LANES} cells of each antidiagonal, which depend only on the two before, so
 * a kernel computes them together. After each {@link #BLOCK} antidiagonals the band steers towards
 * its best cell, and stops if the block's scores lie more than {@link #DROP} below the best so far.
 */
final class ScoreBand {
  static final int LANES = 32;
  static final int BLOCK = 16;
  static final int DROP = 100;

  /**
   * Antidiagonals at a time: few enough for scores to fit shorts, and for the table to be cached.
   */
  static final int LENGTH = 2048;

  /** A row has an impossible cell on either side of its lanes. */
  static final int ROW = LANES + 2;

  static final short IMPOSSIBLE = -20_000;

  /**
   * Where the letter of query cell 0 lies, and that of target cell 0. The target runs backwards.
   */
  static final int QUERY_ZERO = LANES;

  static final int TARGET_ZERO = LENGTH + LANES;

  private static final int LOADED_AT_ONCE = 96;

  /** Stands for unknown and missing query letters. Those of the target are 0, so none match. */
  static final short NO_QUERY_LETTER = 16;

  final short[] query = new short[LENGTH + 2 * LANES + LOADED_AT_ONCE];
  final short[] target = new short[LENGTH + 2 * LANES];

  /** Row d + 1 holds the scores of antidiagonal d, from -1 on. */
  final short[] scores = new short[(LENGTH + 2) * ROW];

  /** Entry d + 1 is the i of antidiagonal d's first lane. */
  final int[] firsts = new int[LENGTH + 2];

  // What a kernel finds.
  int best;
  int bestBlockEnd;
  boolean dropped;

  private final byte[] codes = new byte[LOADED_AT_ONCE];
  private Ray queryRay = new Ray(Bases.of(codes), 0, false);
  private Ray targetRay = queryRay;
  private int queryLoaded;
  private int targetLoaded;

  ScoreBand() {
    Arrays.fill(query, NO_QUERY_LETTER);
    Arrays.fill(scores, IMPOSSIBLE);
    scores[ROW + 1 + LANES / 2] = 0;
    firsts[0] = -LANES / 2;
    firsts[1] = -LANES / 2;
  }

  void open(Ray queryLetters, Ray targetLetters) {
    queryRay = queryLetters;
    targetRay = targetLetters;
    queryLoaded = 0;
    targetLoaded = 0;
    best = 0;
    bestBlockEnd = 0;
    dropped = false;
  }

  /** Makes ready the letters of all cells up to (i, j). Most extensions end long before LENGTH. */
  void load(int i, int j) {
    for (; queryLoaded < i; queryLoaded += LOADED_AT_ONCE) {
      int count = queryRay.copy(queryLoaded, LOADED_AT_ONCE, codes);
      int at = QUERY_ZERO + queryLoaded + 1;
      for (int n = 0; n < count; n++) {
        query[at + n] = codes[n] == 0 ? NO_QUERY_LETTER : codes[n];
      }
      Arrays.fill(query, at + count, at + LOADED_AT_ONCE, NO_QUERY_LETTER);
    }
    for (; targetLoaded < j; targetLoaded += LOADED_AT_ONCE) {
      int at = TARGET_ZERO - targetLoaded - 1;
      int wanted = Math.min(LOADED_AT_ONCE, at + 1);
      int count = targetRay.copy(targetLoaded, wanted, codes);
      for (int n = 0; n < count; n++) {
        target[at - n] = codes[n];
      }
      Arrays.fill(target, at + 1 - wanted, at + 1 - count, (short) 0);
    }
  }

  /** Gives the steps from the first best cell back to the origin: pairs where it can, then gaps. */
  void traceBack(Steps steps) {
    int at = (bestBlockEnd - BLOCK + 2) * ROW;
    while (scores[at] != best) {
      at++;
    }
    int d = at / ROW - 1;
    int i = firsts[d + 1] + at % ROW - 1;
    int score = best;
    while (d > 0) {
      int matched = 0;
      while (query[QUERY_ZERO + i] == target[TARGET_ZERO - d + i]
          && scores[(d - 1) * ROW + 1 + i - 1 - firsts[d - 1]] == score - Steps.MATCH) {
        matched++;
        score -= Steps.MATCH;
        d -= 2;
        i--;
      }
      steps.push(Cigar.MATCH, matched);
      if (d == 0) {
        break;
      }
      if (score(d - 2, i - 1) == score - Steps.MISMATCH) {
        steps.push(Cigar.MISMATCH, 1);
        d -= 2;
        i--;
      } else {
        int length = 1;
        int before = score - Steps.GAP_OPEN - Steps.GAP_EXTEND;
        for (;
            score(d - length, i - length) != before && score(d - length, i) != before;
            length++) {
          before -= Steps.GAP_EXTEND;
        }
        boolean inserted = score(d - length, i - length) == before;
        steps.push(inserted ? Cigar.INSERTION : Cigar.DELETION, length);
        d -= length;
        i -= inserted ? length : 0;
      }
      score = score(d, i);
    }
  }

  private int score(int d, int i) {
    int lane = i - firsts[d + 1];
    return lane < 0 || lane >= LANES ? IMPOSSIBLE : scores[(d + 1) * ROW + 1 + lane];
  }
}
