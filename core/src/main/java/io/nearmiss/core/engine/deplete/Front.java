package io.nearmiss.core.engine.deplete;

import java.util.Arrays;

/**
 * Aligns one side of a {@link Placement}, one more edit at a time, by keeping how far each diagonal
 * reaches (Ukkonen, 1985). It needs no traceback, and passes matches 64 at a time. One thread at a
 * time.
 */
final class Front {
  private static final int NOWHERE = Integer.MIN_VALUE / 2;

  /** Entry i + 2 is for diagonal {@code lowest + i}: the host's letters less the read's. */
  private int[] reach = new int[64];

  private int[] next = new int[64];
  private final Placement placement;
  private boolean ahead;
  private int lowest;
  private int width;
  private int edits;
  private int furthest;

  Front(Placement placement) {
    this.placement = placement;
  }

  void start(boolean aheadOfSeed) {
    ahead = aheadOfSeed;
    lowest = 0;
    width = 1;
    edits = 0;
    furthest = placement.matching(ahead, 0, 0);
    reach[2] = furthest;
  }

  int edits() {
    return edits;
  }

  /** The most letters of the read that align with the edits so far. */
  int furthest() {
    return furthest;
  }

  boolean isAtEnd() {
    return furthest == placement.room(ahead);
  }

  /** Allows one more edit, and returns whether a diagonal then reaches at least so far. */
  boolean advance(int least) {
    if (reach.length < width + 6) {
      reach = Arrays.copyOf(reach, 2 * width + 6);
      next = new int[reach.length];
    }
    reach[0] = reach[1] = reach[width + 2] = reach[width + 3] = NOWHERE;
    int room = placement.room(ahead);
    int first = -1;
    int last = -1;
    for (int i = 0; i < width + 2; i++) {
      int onRead = Math.min(room, Math.max(reach[i], Math.max(reach[i + 1], reach[i + 2]) + 1));
      if (onRead >= 0) {
        onRead += placement.matching(ahead, onRead, onRead + lowest - 1 + i);
      }
      boolean kept = onRead >= Math.max(0, least);
      next[i] = kept ? onRead : NOWHERE;
      first = kept && first < 0 ? i : first;
      last = kept ? i : last;
      furthest = Math.max(furthest, onRead);
    }
    edits++;
    if (first < 0) {
      return false;
    }
    lowest += first - 1;
    width = last - first + 1;
    System.arraycopy(next, first, reach, 2, width);
    return true;
  }
}
