package io.nearmiss.core.finding;

import io.nearmiss.core.panel.Feature;
import io.nearmiss.core.panel.annotation.Catalogue.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Puts the catalogued positions that the reads leave open into words. */
final class Gaps {
  private Gaps() {}

  /** Such as "pncA" or "katG (bases -12 to -7, codons 1 to 138)", for each gene. */
  static List<String> describe(List<Rule> open, List<Rule> all, Judge judge) {
    return open.stream()
        .collect(Collectors.groupingBy(judge::symbol, TreeMap::new, Collectors.toList()))
        .entrySet()
        .stream()
        .map(gene -> gene.getKey() + places(gene.getValue(), all, judge.rows()))
        .toList();
  }

  /** Nothing for a gene that has no row at all. */
  private static String places(List<Rule> open, List<Rule> all, Rows rows) {
    Rule first = open.getFirst();
    if (rows.on(first.target()).isEmpty()) {
      return "";
    }
    Set<Integer> lacking = open.stream().map(Gaps::position).collect(Collectors.toSet());
    var catalogued = new TreeSet<>(lacking);
    all.stream()
        .filter(
            rule -> rule.target() == first.target() && Objects.equals(rule.gene(), first.gene()))
        .map(Gaps::position)
        .forEach(catalogued::add);
    boolean coding = Objects.requireNonNull(first.gene()).coding() != null;
    return " (" + stretches(List.copyOf(catalogued), lacking, coding) + ")";
  }

  /** Open positions are one stretch unless a settled one, or the start codon, lies between them. */
  private static String stretches(List<Integer> catalogued, Set<Integer> lacking, boolean coding) {
    List<String> stretches = new ArrayList<>();
    for (int from = 0, to; from < catalogued.size(); from = to) {
      int first = catalogued.get(from);
      to = from + 1;
      if (lacking.contains(first)) {
        while (to < catalogued.size()
            && lacking.contains(catalogued.get(to))
            && first < 0 == catalogued.get(to) < 0) {
          to++;
        }
        String unit = coding && first > 0 ? "codon" : "base";
        stretches.add(
            first == 0
                ? "some bases"
                : to == from + 1
                    ? unit + " " + first
                    : unit + "s " + first + " to " + catalogued.get(to - 1));
      }
    }
    return String.join(", ", stretches);
  }

  /** A codon's number, or in a promoter or RNA a base's; 0 for a rule about the whole gene. */
  private static int position(Rule rule) {
    Feature gene = Objects.requireNonNull(rule.gene()).feature();
    Feature.Part place = Objects.requireNonNull(rule.mutation()).place();
    if (place.end() - place.start() >= gene.length() - 2) {
      return 0;
    }
    int base = gene.inGene((place.start() + place.end() - 1) / 2);
    return base < 0 ? base : gene.coding() ? base / 3 + 1 : base + 1;
  }
}
