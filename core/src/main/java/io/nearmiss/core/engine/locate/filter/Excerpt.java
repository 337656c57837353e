package io.nearmiss.core.engine.locate.filter;

import io.nearmiss.core.align.pattern.Query;

/**
 * The letters {@code [from, to)} of a probe that the lanes look for. Wherever the whole matches, so
 * does any part, and more letters than chance calls for would only cost time.
 */
record Excerpt(StrandedPattern probe, int from, int to) {
  /** Excerpts come from a pattern's first letters, which bounds the overlap of stripes. */
  static final int REACH = 512;

  /** The shortest excerpt worth so many plain letters, or failing that the longest. */
  static Excerpt of(StrandedPattern probe, int plainLetters) {
    Query query = probe.query();
    int reach = Math.min(query.length(), REACH);
    int bestFrom = 0;
    int bestTo = reach;
    int quarters = 0;
    for (int from = 0, to = 1; to <= reach; to++) {
      quarters += Selectivity.quarters(query, to - 1);
      for (; quarters >= 4L * plainLetters; from++) {
        if (to - from < bestTo - bestFrom) {
          bestFrom = from;
          bestTo = to;
        }
        quarters -= Selectivity.quarters(query, from);
      }
    }
    return new Excerpt(probe, bestFrom, bestTo);
  }

  int length() {
    return to - from;
  }

  /** How many plain letters it is worth. */
  int plainLetters() {
    int quarters = 0;
    for (int i = from; i < to; i++) {
      quarters += Selectivity.quarters(probe.query(), i);
    }
    return quarters / 4;
  }
}
