package io.nearmiss.core.engine.locate.filter;

import io.nearmiss.core.align.pattern.Query;

/** The pigeonhole rule: k errors cannot spoil all of enough disjoint pieces of a pattern. */
enum Pigeonhole {
  /** Of k + 1 pieces, one has no error. */
  EXACT,

  /** Of k / 2 + 1 pieces, one has at most one. */
  NEAR;

  int pieces(Query query) {
    return (this == EXACT ? query.maxErrors() : query.maxErrors() / 2) + 1;
  }

  /** The offsets of enough pieces of plain letters, or none if the query has too few. */
  int[] of(Query query, int length) {
    int needed = pieces(query);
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

  boolean serves(Query query, int length) {
    return length > 0 && of(query, length).length > 0;
  }

  /** The greatest length, up to a limit, at which the query has enough pieces; 0 if none. */
  int longest(Query query, int limit) {
    int length = Math.min(limit, query.length() / pieces(query));
    while (length > 0 && !serves(query, length)) {
      length--;
    }
    return length;
  }
}
