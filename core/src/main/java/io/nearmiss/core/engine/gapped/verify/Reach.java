package io.nearmiss.core.engine.gapped.verify;

import io.nearmiss.core.sequence.EightBytes;
import java.util.Arrays;

/**
 * How far two sequences agree on one side of a seed, for each number of edits up to k and on each
 * diagonal (Landau and Vishkin's furthest-reaching paths). A diagonal is the target letters used
 * less the query letters.
 */
final class Reach {
  static final int NOWHERE = -2;

  /** The arrays that are compared need so many bytes beyond their codes on either side. */
  static final int MARGIN = Long.BYTES;

  private final int k;
  private final int width;
  private final int[] letters;
  private final int[] furthest;

  Reach(int k) {
    this.k = k;
    width = 2 * k + 3;
    letters = new int[(k + 1) * width];
    furthest = new int[k + 1];
    Arrays.fill(letters, NOWHERE);
  }

  /**
   * Compares codes from {@code query[i]} and {@code target[j]} on, in steps of 1 or -1, for some
   * numbers of edits. The lower ones must be known.
   */
  void measure(
      byte[] query,
      int i,
      int queryRoom,
      byte[] target,
      int j,
      int targetRoom,
      int step,
      int fewest,
      int most) {
    for (int edits = fewest; edits <= most; edits++) {
      int best = NOWHERE;
      for (int diagonal = -edits; diagonal <= edits; diagonal++) {
        int at = edits * width + k + 1 + diagonal;
        int room = Math.min(queryRoom, targetRoom - diagonal);
        int above = at - width;
        int used =
            edits == 0
                ? 0
                : Math.min(
                    room,
                    Math.max(letters[above - 1], Math.max(letters[above], letters[above + 1]) + 1));
        if (used < Math.max(0, -diagonal)) {
          used = NOWHERE;
        } else {
          for (int equal = Long.BYTES;
              equal == Long.BYTES && used < room;
              used = Math.min(room, used + equal)) {
            equal =
                equalOfEight(query, i + step * used, target, j + step * (used + diagonal), step);
          }
        }
        letters[at] = used;
        best = Math.max(best, used);
      }
      furthest[edits] = best;
    }
  }

  /** Codes are single bits, so a byte of their AND is 0 just where they differ. */
  private static int equalOfEight(byte[] query, int i, byte[] target, int j, int step) {
    int back = step > 0 ? 0 : Long.BYTES - 1;
    long both =
        (long) EightBytes.WORDS.get(query, i - back)
            & (long) EightBytes.WORDS.get(target, j - back);
    long differing = ~(both + 0x7f7f_7f7f_7f7f_7f7fL) & 0x8080_8080_8080_8080L;
    return Long.numberOfTrailingZeros(step > 0 ? differing : Long.reverseBytes(differing)) >>> 3;
  }

  /** The most query letters that so many edits reach on a diagonal, or {@link #NOWHERE}. */
  int on(int edits, int diagonal) {
    return letters[edits * width + k + 1 + diagonal];
  }

  /** The same on any diagonal. */
  int furthest(int edits) {
    return furthest[edits];
  }

  int furthestDiagonal(int edits) {
    int diagonal = -edits;
    while (on(edits, diagonal) != furthest[edits]) {
      diagonal++;
    }
    return diagonal;
  }
}
