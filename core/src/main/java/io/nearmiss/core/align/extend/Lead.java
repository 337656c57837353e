package io.nearmiss.core.align.extend;

import io.nearmiss.core.hit.Cigar;

/** One direction of an extension, which takes band after band until its score drops. */
final class Lead {
  /** The end of a full band is computed again, since what follows may show a better path. */
  static final int REDONE = 256;

  final Ray query;
  final Ray target;
  final Steps steps;
  boolean ended;

  Lead(Ray query, Ray target, Steps steps) {
    this.query = query;
    this.target = target;
    this.steps = steps;
  }

  Ray queryAhead() {
    return query.skip(steps.onQuery());
  }

  Ray targetAhead() {
    return target.skip(steps.onTarget());
  }

  long antidiagonal() {
    return (long) steps.onQuery() + steps.onTarget();
  }

  /** Takes so many exact matches, and says whether a band must follow them. */
  boolean needsBandAfter(int matches) {
    steps.push(Cigar.MATCH, matches);
    ended = steps.onQuery() == query.room() || steps.onTarget() == target.room();
    return !ended;
  }

  /** Called once the steps of a band that began on the antidiagonal {@code start} are added. */
  void endBand(long start, int bestBlockEnd, boolean dropped) {
    ended = dropped || bestBlockEnd <= 2 * REDONE;
    if (!ended) {
      cutBack(start + ScoreBand.LENGTH - REDONE, start);
    }
  }

  /** Drops runs that start past an antidiagonal, unless that would leave nothing of this band. */
  private void cutBack(long limit, long start) {
    int keep = steps.size();
    long end = antidiagonal();
    for (int run = steps.size() - 1; run >= 0 && end > start; run--) {
      int operation = steps.operation(run);
      keep = operation == Cigar.MATCH ? run + 1 : keep;
      end -=
          (operation == Cigar.MATCH || operation == Cigar.MISMATCH ? 2L : 1L) * steps.length(run);
      if (operation == Cigar.MATCH && end <= limit) {
        break;
      }
    }
    while (steps.size() > keep) {
      steps.pop(steps.lastLength());
    }
  }
}
