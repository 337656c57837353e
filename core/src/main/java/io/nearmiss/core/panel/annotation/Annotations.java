package io.nearmiss.core.panel.annotation;

import io.nearmiss.core.panel.Feature;
import java.util.List;
import java.util.Map;

/**
 * All that tables say of a panel's targets, by their names. A {@link Catalogue} applies it.
 *
 * @param features the genes on each target that is not just one gene
 * @param warnings about what was not understood
 */
public record Annotations(
    String name, List<Entry> entries, Map<String, List<Feature>> features, List<String> warnings) {
  public static final Annotations NONE = new Annotations("", List.of(), Map.of(), List.of());

  /**
   * Reads ResFinder's phenotypes.txt, or a table of target, class, note and change.
   *
   * @param name what errors and the report call the table
   * @throws io.nearmiss.core.sequence.BadInputException if it is no such table
   */
  public static Annotations parse(String text, String name) {
    return new Annotations(name, AnnotationTable.read(text, name), Map.of(), List.of());
  }
}
