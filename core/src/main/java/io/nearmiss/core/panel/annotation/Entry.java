package io.nearmiss.core.panel.annotation;

import java.util.List;

/**
 * One row of a table.
 *
 * @param table what a warning calls the table
 * @param target a target's name, or that of a gene or an accession
 * @param change as {@link Mutation} reads it, or empty if the row is about the whole target
 * @param needs sets of partners. If there are any, a sample must have all of one set too
 * @param leastShare the per cent of the molecules that must have the change
 */
public record Entry(
    String table,
    long line,
    String target,
    String change,
    Annotation annotation,
    List<List<Partner>> needs,
    double leastShare) {

  /** A target that has any of these changes, or with none, a target that is there at all. */
  public record Partner(String target, List<String> changes) {}

  public Entry(String table, long line, String target, String change, Annotation annotation) {
    this(table, line, target, change, annotation, List.of(), 0);
  }
}
