package io.nearmiss.core.panel.annotation;

import java.util.List;
import java.util.Map;

/**
 * A typing scheme. Its targets are named as a locus, an underscore and an allele.
 *
 * @param profiles each type's alleles in the order of the loci, joined by blanks, with 0 for a
 *     locus that is absent and N for one that may be anything
 */
public record Scheme(String name, List<String> loci, Map<String, String> profiles) {
  /** The allele in the name of one of its targets. */
  public static String allele(String target) {
    return target.substring(target.lastIndexOf('_') + 1);
  }
}
