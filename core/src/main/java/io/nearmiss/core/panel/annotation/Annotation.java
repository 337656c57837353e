package io.nearmiss.core.panel.annotation;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a table says of a target or of a change. Each part is empty where it says nothing.
 *
 * @param drugs joined by commas. The note holds them too
 */
public record Annotation(String drugClass, String note, String drugs, String mechanism) {
  public static final Annotation NONE = new Annotation("", "", "", "");

  /** Puts the drugs at the start of the note. */
  public static Annotation of(String drugClass, String drugs, String remarks, String mechanism) {
    String note =
        drugs.isEmpty() ? remarks : joined("; ", drugs, remarks.replaceAll(" ?;[; ]*", "; "));
    return new Annotation(drugClass, note, drugs, mechanism);
  }

  /** One row's note without its drugs. */
  public String remarks() {
    return note.startsWith(drugs) ? note.substring(drugs.length()).replaceFirst("^; ", "") : note;
  }

  /** What two rows say together, without repeats. */
  public Annotation and(Annotation other) {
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
