package io.nearmiss.core.call.model;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.hit.Cigar;
import java.util.Arrays;

/**
 * A few close substitutions can score less than a short insertion and deletion that balance. As
 * changes those would read as frameshifts, so they are made pairs of bases again.
 */
final class BalancedGaps {
  /** The most bases from the start of the first gap to the end of the last. */
  private static final int REACH = 15;

  private BalancedGaps() {}

  static Alignment closed(Alignment alignment, byte[] query, byte[] target) {
    int[] runs = alignment.runs();
    var cigar = new Cigar();
    int i = alignment.queryStart();
    int j = alignment.targetStart();
    for (int run = 0; run < runs.length; ) {
      int end = balancedUpTo(runs, run);
      int fromI = i;
      int fromJ = j;
      for (int each = run; each < end; each++) {
        i += Cigar.onQuery(runs[each]);
        j += Cigar.onTarget(runs[each]);
      }
      if (end == run + 1) {
        cigar.add(Cigar.operation(runs[run]), Cigar.length(runs[run]));
      } else {
        for (int n = 0; n < i - fromI; n++) {
          cigar.add((query[fromI + n] & target[fromJ + n]) != 0 ? Cigar.MATCH : Cigar.MISMATCH, 1);
        }
      }
      run = end;
    }
    return new Alignment(
        alignment.score(),
        alignment.queryStart(),
        i,
        alignment.targetStart(),
        j,
        Arrays.copyOf(cigar.runs(), cigar.size()));
  }

  /** The run after those that bring the alignment back to this one's diagonal, or else the next. */
  private static int balancedUpTo(int[] runs, int first) {
    int onQuery = 0;
    int onTarget = 0;
    for (int run = first; run < runs.length && Math.max(onQuery, onTarget) < REACH; run++) {
      onQuery += Cigar.onQuery(runs[run]);
      onTarget += Cigar.onTarget(runs[run]);
      if (onQuery == onTarget && onQuery <= REACH) {
        return run + 1;
      }
    }
    return first + 1;
  }
}
