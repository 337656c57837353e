package io.nearmiss.core.engine.locate.filter;

import io.nearmiss.core.align.pattern.Query;

/** The pigeonhole rule: of k + 1 disjoint pieces of a pattern, k errors leave one intact. */
final class Pigeonhole {
  private Pigeonhole() {}

  /** The offsets of enough pieces of plain letters, or none if the query has too few. */
  static int[] of(Query query, int length) {
    int needed = query.maxErrors() + 1;
    if ((long) needed * length > query.length()) {
      return new int[0];
    }
    int[] offsets = new int[needed];
    int count = 0;
    for (int i = 0, run = 0; i < query.length() && count < needed; i++) {
      run = query.isPlain(i) ? run + 1 : 0;
      if (run == length) {
        offsets[count++] = i + 1 - length;
        run = 0;
      }
    }
    return count == needed ? offsets : new int[0];
  }

  /** The greatest length, up to a limit, at which the query has enough pieces; 0 if none. */
  static int longest(Query query, int limit) {
    int length = Math.min(limit, query.length() / (query.maxErrors() + 1));
    while (length > 0 && of(query, length).length == 0) {
      length--;
    }
    return length;
  }
}
