package io.nearmiss.core.io.write;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.sequence.SamFields;

/**
 * What a SAM line of a paired read says of the other mate. {@code next} is the hit that gives the
 * other mate its place: its own, or if it has none, this mate's primary hit. It is {@link #NONE}
 * for a read without a mate, or if neither has a hit.
 */
final class MateFields {
  static final int NONE = -1;

  private MateFields() {}

  /** The flags of a line of mate 1 or 2. */
  static int flags(HitBatch hits, int mate, int next) {
    int own = SamFields.PAIRED | (mate == 1 ? SamFields.FIRST_MATE : SamFields.SECOND_MATE);
    if (next == NONE || hits.mate(next) == mate) {
      return own | SamFields.MATE_UNMAPPED;
    }
    return own
        | (hits.pair(next) > 0 ? SamFields.PROPER_PAIR : 0)
        | (hits.reverse(next) ? SamFields.MATE_REVERSE : 0);
  }

  /** TLEN: the span of both hits, positive for the one further left. */
  static int templateLength(HitBatch hits, int hit, int next) {
    if (hits.mate(next) == hits.mate(hit) || hits.sequence(next) != hits.sequence(hit)) {
      return 0;
    }
    int span =
        Math.max(hits.targetEnd(hit), hits.targetEnd(next))
            - Math.min(hits.targetStart(hit), hits.targetStart(next));
    int order = Integer.compare(hits.targetStart(hit), hits.targetStart(next));
    order = order != 0 ? order : Boolean.compare(hits.reverse(hit), hits.reverse(next));
    return order < 0 || (order == 0 && hits.mate(hit) == 1) ? span : -span;
  }

  /** Whether a hit's line carries the tags MQ and MC, which duplicate markers want. */
  static boolean hasTags(HitBatch hits, int hit, int next) {
    return next != NONE
        && hits.mate(next) != hits.mate(hit)
        && hits.role(hit) == HitBatch.Role.PRIMARY;
  }

  /** The most bytes that those tags take. */
  static long tagBytes(HitBatch hits, int next) {
    return 32 + 12L * (hits.cigarEnd(next) - hits.cigarStart(next));
  }
}
