package io.nearmiss.core.engine.gapped.verify;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * One strand's hits by target position, for a walk along the query that forgets those behind it.
 */
final class HitGrid {
  private static final int CELL_BITS = 10;

  private final int margin;
  private Map<Integer, List<FoundHit>> cells = new HashMap<>();

  /** A hit is listed up to {@code margin} letters beyond its ends. */
  HitGrid(int margin) {
    this.margin = margin;
  }

  void clear() {
    if (!cells.isEmpty()) {
      cells = new HashMap<>();
    }
  }

  void add(FoundHit hit) {
    for (int cell = cellOf(hit.targetStart - margin);
        cell <= cellOf(hit.targetEnd + margin);
        cell++) {
      cells.computeIfAbsent(cell, _ -> new ArrayList<>(4)).add(hit);
    }
  }

  /**
   * The hits that may lie at a target position. Those that end before {@code behind} are dropped.
   */
  List<FoundHit> near(long position, int behind) {
    List<FoundHit> hits = cells.get(cellOf(position));
    if (hits == null) {
      return List.of();
    }
    for (int i = hits.size() - 1; i >= 0 && behind > 0; i--) {
      if (hits.get(i).queryEnd < behind) {
        hits.remove(i);
      }
    }
    return hits;
  }

  private static int cellOf(long position) {
    return (int) (position >> CELL_BITS);
  }
}
