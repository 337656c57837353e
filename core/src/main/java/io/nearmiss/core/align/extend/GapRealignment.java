package io.nearmiss.core.align.extend;

import io.nearmiss.core.align.Aligner;
import io.nearmiss.core.hit.Cigar;

/**
 * Aligns the surroundings of each long gap again, without a band. A band that swings across to a
 * distant diagonal may clip the best path on its way.
 */
final class GapRealignment {
  /** A shift of so many diagonals, while the score is below its peak, is a long gap. */
  static final int LONG = 16;

  /** The stretch goes on until the score is this far above that peak. */
  static final int RECOVERED = 64;

  /** It must end with so many matches in a row. Amid noise, the work would gain too little. */
  static final int CLEAN = 24;

  /** In either sequence. Longer stretches are noise rather than one gap. */
  static final int MAX_LETTERS = 400;

  private final Aligner aligner;
  private final Steps result = new Steps();

  GapRealignment(Aligner aligner) {
    this.aligner = aligner;
  }

  /** Steps over the same letters that score no less, and also begin and end with a match. */
  Steps of(Steps steps, Ray query, Ray target) {
    result.clear();
    int peakRuns = 0;
    long peakScore = 0;
    int peakOnQuery = 0;
    int peakOnTarget = 0;
    for (int run = 0; run < steps.size(); run++) {
      result.push(steps.operation(run), steps.length(run));
      boolean inner = run > 0 && run + 1 < steps.size();
      if (steps.operation(run) != Cigar.MATCH || (inner && steps.length(run) < Extender.FIRM)) {
        continue;
      }
      int onQuery = result.onQuery() - peakOnQuery;
      int onTarget = result.onTarget() - peakOnTarget;
      boolean shifted = Math.abs(onQuery - onTarget) >= LONG;
      if (inner && result.score() < peakScore + (shifted ? RECOVERED : 0)) {
        continue;
      }
      // Most of the closing matches stay as they are.
      int kept = Math.max(1, steps.length(run) - RECOVERED / Steps.MATCH);
      if (shifted
          && steps.length(run) >= CLEAN
          && Math.max(onQuery, onTarget) - kept <= MAX_LETTERS) {
        while (result.size() > peakRuns) {
          result.pop(result.lastLength());
        }
        result.pushAll(
            aligner
                .align(
                    query.skip(peakOnQuery).letters(onQuery - kept),
                    target.skip(peakOnTarget).letters(onTarget - kept))
                .runs());
        result.push(Cigar.MATCH, kept);
      }
      peakRuns = result.size();
      peakScore = result.score();
      peakOnQuery = result.onQuery();
      peakOnTarget = result.onTarget();
    }
    return result;
  }
}
