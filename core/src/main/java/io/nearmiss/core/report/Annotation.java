package io.nearmiss.core.report;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a table says of a target or of a change. Each part is empty where it says nothing.
 *
 * @param drugs ResFinder's phenotype, which the note holds too
 */
public record Annotation(String drugClass, String note, String drugs, String mechanism) {
  static final Annotation NONE = new Annotation("", "", "", "");

  /** What two rows say together, without repeats. */
  Annotation and(Annotation other) {
    return new Annotation(
        joined(", ", drugClass, other.drugClass),
        joined("; ", note, other.note),
        joined(", ", drugs, other.drugs),
        joined("; ", mechanism, other.mechanism));
  }

  private static String joined(String separator, String one, String other) {
    return Stream.of(one, other)
        .flatMap(text -> Stream.of(text.split(separator)))
        .filter(part -> !part.isEmpty())
        .distinct()
        .collect(Collectors.joining(separator));
  }
}
