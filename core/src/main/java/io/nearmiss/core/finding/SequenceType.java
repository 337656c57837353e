package io.nearmiss.core.finding;

import java.util.Map;

/**
 * A sample's type in one scheme.
 *
 * @param type a profile's name, or one of the three words here
 * @param alleles by locus, as the mlst program writes them: 3, ~3 for a new allele most like it, 3?
 *     if unsettled, 3,4 for a mixture, - if absent, and ? for no reads yet
 */
public record SequenceType(String scheme, String type, Map<String, String> alleles) {
  public static final String NEW = "new";
  public static final String MIXED = "mixed";
  public static final String UNRESOLVED = "unresolved";

  public boolean isSettled() {
    return !type.equals(UNRESOLVED);
  }
}
