package io.nearmiss.core.output;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.search.SearchSpec;

/**
 * Walks a piece record by record, and picks each record's primary hit and mapping quality.
 *
 * <p>The primary is the first hit at the lowest distance or, for windows, with the most matching
 * letters. In {@code locate} the streamed record is no read, so every hit stands alone.
 */
final class Ranking {
  private static final int MAX_QUALITY = 60;
  private static final int QUALITY_PER_ERROR = 20;
  private static final int UNKNOWN_QUALITY = 255;

  /** Under {@code --best} the runner-up is not seen; it is only known to be worse. */
  private static final int SOLE_BEST_QUALITY = 30;

  private final SearchSpec spec;
  private final Results results;
  private final HitBatch hits;
  private int record;
  private int from;
  private int to;
  private int primary;
  private int quality;

  Ranking(SearchSpec spec, Results results) {
    this.spec = spec;
    this.results = results;
    hits = results.hits();
    record = results.firstRecord() - 1;
  }

  /** Moves to the next record, and says whether there is one. */
  boolean next() {
    record++;
    from = to;
    while (to < hits.size() && hits.record(to) == record) {
      to++;
    }
    primary = -1;
    if (from < to && !isResumed() && spec.mode() != SearchSpec.Mode.LOCATE) {
      quality = spec.mode() == SearchSpec.Mode.MAP ? rankByDistance() : rankByMatches();
      // A rival may be among the hits that were dropped, or among those still to come.
      if (to - from == spec.maxHits() || record == results.endRecord()) {
        quality = 0;
      }
    }
    return record < results.endRecord() || from < to;
  }

  int record() {
    return record;
  }

  /** The record's hits in this piece are {@code [from, to)}. */
  int from() {
    return from;
  }

  int to() {
    return to;
  }

  boolean isUnmappedRead() {
    return from == to && !isResumed() && spec.mode() != SearchSpec.Mode.LOCATE;
  }

  /** The hit that carries the read's letters, or -1. */
  int primary() {
    return primary;
  }

  boolean isSecondary(int hit) {
    return hit != primary && spec.mode() != SearchSpec.Mode.LOCATE;
  }

  int quality(int hit) {
    return hit == primary ? quality : isSecondary(hit) ? 0 : UNKNOWN_QUALITY;
  }

  private boolean isResumed() {
    return results.resumed() && record == results.firstRecord();
  }

  private int rankByDistance() {
    primary = from;
    int runnerUp = Integer.MAX_VALUE;
    for (int hit = from + 1; hit < to; hit++) {
      runnerUp = Math.min(runnerUp, Math.max(hits.distance(hit), hits.distance(primary)));
      primary = hits.distance(hit) < hits.distance(primary) ? hit : primary;
    }
    long lead = (long) runnerUp - hits.distance(primary);
    return (int) Math.min(QUALITY_PER_ERROR * lead, ceiling());
  }

  /** Only a hit on at least half of the primary's stretch of the read is its rival. */
  private int rankByMatches() {
    long most = -1;
    for (int hit = from; hit < to; hit++) {
      int matches = hits.matches(hit);
      if (matches > most) {
        most = matches;
        primary = hit;
      }
    }
    int start = hits.queryStart(primary);
    int end = hits.queryEnd(primary);
    long rival = 0;
    for (int hit = from; hit < to; hit++) {
      int overlap = Math.min(end, hits.queryEnd(hit)) - Math.max(start, hits.queryStart(hit));
      if (hit != primary && 2L * overlap >= end - start) {
        rival = Math.max(rival, hits.matches(hit));
      }
    }
    return (int) Math.min(MAX_QUALITY * (most - rival) / Math.max(1, most), ceiling());
  }

  private int ceiling() {
    return spec.best() ? SOLE_BEST_QUALITY : MAX_QUALITY;
  }
}
