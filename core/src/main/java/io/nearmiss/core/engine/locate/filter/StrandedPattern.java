package io.nearmiss.core.engine.locate.filter;

import io.nearmiss.core.align.pattern.Query;

/**
 * A query as a search knows it.
 *
 * @param id what {@link Hints} call it
 * @param before codes that the text must match, without error, just before a hit
 * @param after the same, just after it
 */
public record StrandedPattern(int id, Query query, byte[] before, byte[] after) {
  /** Whichever of the two is given: a probe never has both. */
  byte[] pam() {
    return before.length > 0 ? before : after;
  }
}
