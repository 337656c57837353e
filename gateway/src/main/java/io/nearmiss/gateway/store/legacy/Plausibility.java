package io.nearmiss.gateway.store.legacy;

import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.sequence.Catalog;

/**
 * Checks on hits that were stored without a checksum. A hit says most things twice, in its spans
 * and in its CIGAR, so much damage makes it contradict itself.
 */
public final class Plausibility {
  private Plausibility() {}

  /** Whether the hits are in order of their records, and each CIGAR covers exactly its spans. */
  public static boolean isConsistent(HitBatch hits, int records) {
    for (int hit = 0, record = 0; hit < hits.size(); record = hits.record(hit++)) {
      if (hits.record(hit) < record
          || hits.record(hit) >= records
          || (hits.queryStart(hit) | hits.targetStart(hit) | hits.distance(hit)) < 0
          || hits.cigarStart(hit) > hits.cigarEnd(hit)
          || hits.cigarEnd(hit) > hits.cigars().length) {
        return false;
      }
      long paired = letters(hits, hit, Cigar.MATCH) + letters(hits, hit, Cigar.MISMATCH);
      if (paired + letters(hits, hit, Cigar.INSERTION) != hits.queryEnd(hit) - hits.queryStart(hit)
          || paired + letters(hits, hit, Cigar.DELETION)
              != hits.targetEnd(hit) - hits.targetStart(hit)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether consistent hits lie within their sequences, and have the distance that their CIGARs
   * show.
   *
   * @param recordIsTarget as in {@code locate}, where edits may be weighted
   */
  public static boolean fits(
      HitBatch hits, int[] recordLengths, Catalog catalog, boolean recordIsTarget) {
    for (int hit = 0; hit < hits.size(); hit++) {
      int inRecord = recordIsTarget ? hits.targetEnd(hit) : hits.queryEnd(hit);
      int inSequence = recordIsTarget ? hits.queryEnd(hit) : hits.targetEnd(hit);
      long edits =
          letters(hits, hit, Cigar.MISMATCH)
              + letters(hits, hit, Cigar.INSERTION)
              + letters(hits, hit, Cigar.DELETION);
      if (hits.sequence(hit) >= catalog.size()
          || inSequence > catalog.length(hits.sequence(hit))
          || inRecord > recordLengths[hits.record(hit)]
          || (!recordIsTarget && edits != hits.distance(hit))) {
        return false;
      }
    }
    return true;
  }

  private static long letters(HitBatch hits, int hit, int operation) {
    long letters = 0;
    for (int run = hits.cigarStart(hit); run < hits.cigarEnd(hit); run++) {
      int packed = hits.cigars()[run];
      letters += Cigar.operation(packed) == operation ? Cigar.length(packed) : 0;
    }
    return letters;
  }
}
