package io.nearmiss.core.align.pattern;

import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.BadSettingException;

/**
 * What each kind of error costs. As in a CIGAR, an insertion is a pattern letter that the text
 * lacks, and a deletion is a text letter that the pattern lacks.
 */
public record EditCosts(int substitution, int insertion, int deletion) {
  /** A cost above every k. */
  public static final int FORBIDDEN = SearchSpec.MAX_K + 1;

  public static final EditCosts UNIT = new EditCosts(1, 1, 1);
  public static final EditCosts HAMMING = new EditCosts(1, FORBIDDEN, FORBIDDEN);

  /** Reads "substitution,insertion,deletion", each a whole number or "no". */
  public static EditCosts parse(String text) {
    String[] fields = text.split(",", -1);
    if (fields.length != 3) {
      throw malformed(text);
    }
    return new EditCosts(cost(fields[0], text), cost(fields[1], text), cost(fields[2], text));
  }

  private static int cost(String field, String text) {
    String word = field.strip();
    if (word.equals("no")) {
      return FORBIDDEN;
    }
    int cost = word.matches("[0-9]{1,7}") ? Integer.parseInt(word) : 0;
    if (cost < 1 || cost > SearchSpec.MAX_K) {
      throw malformed(text);
    }
    return cost;
  }

  private static BadSettingException malformed(String text) {
    return new BadSettingException(
        "costs are substitution,insertion,deletion, each from 1 to %d or 'no', not '%s'"
            .formatted(SearchSpec.MAX_K, text));
  }

  /** The most errors that a total cost of k pays for. */
  public int maxErrors(int k) {
    return Math.max(k / substitution, maxGaps(k));
  }

  /** The most by which a match of cost k is longer or shorter than its pattern. */
  public int maxGaps(int k) {
    return k / Math.min(insertion, deletion);
  }

  /** Whether k pays for getting every letter of a pattern wrong. */
  public boolean matchesAnything(int length, int k) {
    return (long) length * Math.min(substitution, insertion) <= k;
  }

  /** Whether each kind of error costs 1 or is forbidden. */
  public boolean unweighted() {
    return unweighted(substitution) && unweighted(insertion) && unweighted(deletion);
  }

  // Written out, since a record's own take long to set up at each start.
  @Override
  public boolean equals(Object other) {
    return other instanceof EditCosts costs
        && substitution == costs.substitution
        && insertion == costs.insertion
        && deletion == costs.deletion;
  }

  @Override
  public int hashCode() {
    return (substitution * 31 + insertion) * 31 + deletion;
  }

  private static boolean unweighted(int cost) {
    return cost == 1 || cost == FORBIDDEN;
  }
}
