package io.nearmiss.core.panel.annotation;

import java.util.List;
import java.util.stream.Stream;

/**
 * One row of a table.
 *
 * @param table what a warning calls the table
 * @param target a target's name, or that of a gene or an accession
 * @param change as {@link Mutation} reads it, or empty if the row is about the whole target
 */
public record Entry(
    String table, long line, String target, String change, Annotation annotation, Terms terms) {

  /**
   * When a row counts as a marker of its drugs, or if it names none, of its class.
   *
   * @param marker false for a row that only informs, such as one about a plasmid
   * @param organism in a table for many species, the one that this row is about; else empty
   * @param needs sets of partners. If there are any, a sample must have all of one set too
   * @param leastShare the per cent of the molecules that must have the change
   * @param label the makers' name for the change, if the calls would not show it; else empty
   */
  public record Terms(
      boolean marker, String organism, List<List<Partner>> needs, double leastShare, String label) {
    public static final Terms MARKER = new Terms(true, "", List.of(), 0, "");
    public static final Terms REMARK = new Terms(false, "", List.of(), 0, "");

    public static Terms needing(List<List<Partner>> needs) {
      return new Terms(true, "", needs, 0, "");
    }
  }

  /** A target with any of these changes, where an empty one stands for the target itself. */
  public record Partner(String target, List<String> changes) {}

  /** The drugs that it is a marker of. */
  public List<String> drugs() {
    String named = annotation.drugs().isEmpty() ? annotation.drugClass() : annotation.drugs();
    return Stream.of(named.split("[,;]"))
        .map(String::strip)
        .filter(drug -> terms.marker && !drug.isEmpty())
        .toList();
  }
}
