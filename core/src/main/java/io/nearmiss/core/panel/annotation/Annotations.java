package io.nearmiss.core.panel.annotation;

import io.nearmiss.core.panel.Feature;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * All that databases and tables say of a panel's targets, by their names. A {@link Catalogue}
 * applies it. Stored references hold this as JSON, so its parts' fields must keep their names.
 *
 * @param features the genes on each target that is not just one gene
 * @param warnings about what was not understood
 */
public record Annotations(
    List<Source> sources,
    List<Entry> entries,
    Map<String, List<Feature>> features,
    List<Scheme> schemes,
    List<PrimerSite> primers,
    List<String> warnings) {
  public static final Annotations NONE = of(List.of(), Map.of(), List.of());

  /**
   * A database or a table, as a report names it.
   *
   * @param version empty if it states none
   * @param sha256 of the files that were read
   */
  public record Source(String name, String kind, String version, String sha256) {}

  /** A primer on the target of this name; 0-based and half-open. */
  public record PrimerSite(String target, int start, int end, boolean left, String amplicon) {}

  public static Annotations of(
      List<Entry> entries, Map<String, List<Feature>> features, List<String> warnings) {
    return new Annotations(List.of(), entries, features, List.of(), List.of(), warnings);
  }

  public Annotations and(Annotations other) {
    Map<String, List<Feature>> placed = new LinkedHashMap<>(features);
    placed.putAll(other.features);
    return new Annotations(
        joined(sources, other.sources),
        joined(entries, other.entries),
        placed,
        joined(schemes, other.schemes),
        joined(primers, other.primers),
        joined(warnings, other.warnings));
  }

  public Annotations from(Source source) {
    return new Annotations(List.of(source), entries, features, schemes, primers, warnings);
  }

  private static <T> List<T> joined(List<T> one, List<T> other) {
    return Stream.concat(one.stream(), other.stream()).toList();
  }
}
