package io.nearmiss.core.panel.annotation;

import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.Feature;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.panel.TargetName;
import io.nearmiss.core.panel.annotation.Mutation.MisfitException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@link Annotations} applied to a panel: each row on the targets that it names. Immutable. */
public final class Catalogue {
  /**
   * A row on one target.
   *
   * @param mutation null, as the gene is, if the row is about the whole target
   * @param needs sets of partners, each of which any of its rules will meet
   */
  public record Rule(
      Entry entry,
      int target,
      @Nullable PlacedGene gene,
      @Nullable Mutation mutation,
      List<List<List<Rule>>> needs) {}

  /** A rule, and the changes of a call that meet it. */
  public record Met(Rule rule, List<Change> changes) {}

  /** A target, or one of the genes on it. */
  private record Named(int target, @Nullable Feature feature) {}

  private final Panel panel;
  private final Annotations annotations;
  private final Map<String, List<Named>> names = new HashMap<>();
  private final Map<Integer, List<Feature>> features = new HashMap<>();
  private final Map<Named, PlacedGene> placed = new HashMap<>();
  private final Map<Integer, List<Rule>> rules = new TreeMap<>();
  private final Map<String, List<Integer>> loci = new HashMap<>();
  private final Map<String, List<String>> faults = new LinkedHashMap<>();

  public Catalogue(Panel panel, Annotations annotations) {
    this.panel = panel;
    this.annotations = annotations;
    annotations
        .schemes()
        .forEach(scheme -> scheme.loci().forEach(locus -> loci.put(locus, new ArrayList<>())));
    for (int target = 0; !loci.isEmpty() && target < panel.catalog().size(); target++) {
      List<Integer> alleles = loci.get(locus(target));
      if (alleles != null) {
        alleles.add(target);
      }
    }
    if (!annotations.entries().isEmpty() || !annotations.features().isEmpty()) {
      nameTargets();
      annotations.features().forEach(this::place);
    }
    for (Entry entry : annotations.entries()) {
      for (Rule rule : bind(entry, entry.target(), entry.change(), needs(entry))) {
        rules.computeIfAbsent(rule.target, _ -> new ArrayList<>()).add(rule);
      }
    }
  }

  public Panel panel() {
    return panel;
  }

  public Annotations annotations() {
    return annotations;
  }

  /** Says what was not understood, and which rows can never apply to this panel. */
  public List<String> warnings() {
    Stream<String> unfit =
        faults.values().stream()
            .map(
                rows ->
                    rows.getFirst()
                        + (rows.size() > 1 ? " (and " + (rows.size() - 1) + " more)" : ""));
    return Stream.concat(annotations.warnings().stream(), unfit).toList();
  }

  /** The genes that a table places on a target; none if it is just one gene. */
  public List<Feature> features(int target) {
    return features.getOrDefault(target, List.of());
  }

  /** The locus of a typing scheme that the target is an allele of, or null. */
  public @Nullable String locus(int target) {
    if (loci.isEmpty()) {
      return null;
    }
    String name = panel.catalog().name(target);
    String locus = name.substring(0, Math.max(0, name.lastIndexOf('_')));
    return loci.containsKey(locus) ? locus : null;
  }

  /** The targets of a scheme's locus. */
  public List<Integer> alleles(String locus) {
    return loci.getOrDefault(locus, List.of());
  }

  /** Whether they are alleles of one gene or locus, or one's gene holds the other. */
  public boolean areRelated(int one, int other) {
    String locus = locus(one);
    return one == other
        || (locus != null ? locus.equals(locus(other)) : panel.genes().areRelated(one, other));
  }

  /** All rules, by target. */
  public Stream<Rule> rules() {
    return rules.values().stream().flatMap(List::stream);
  }

  public List<Rule> rules(int target) {
    return rules.getOrDefault(target, List.of());
  }

  public Annotation ofTarget(int target) {
    return rules(target).stream()
        .filter(rule -> rule.mutation == null)
        .map(rule -> rule.entry.annotation())
        .reduce(Annotation::and)
        .orElse(Annotation.NONE);
  }

  /**
   * The rules about changes that a call's changes meet, whether most molecules have them or some.
   */
  public List<Met> met(int target, List<Change> ofMost, List<Change> ofSome) {
    var seen = new SeenChanges(ofMost, ofSome);
    return rules(target).stream()
        .map(rule -> new Met(rule, seen.meeting(rule)))
        .filter(met -> !met.changes.isEmpty())
        .toList();
  }

  /** A target's whole name comes before the name of a gene or an accession. */
  private void nameTargets() {
    Map<String, List<Named>> byPart = new HashMap<>();
    for (int target = 0; target < panel.catalog().size(); target++) {
      if (locus(target) == null) {
        String name = panel.catalog().name(target);
        var whole = new Named(target, null);
        names.put(name, List.of(whole));
        TargetName parts = TargetName.of(name);
        Stream.concat(
                Stream.of(parts.gene(), parts.accession(), TargetName.entry(name)),
                Stream.of(name.split("\\|")))
            .distinct()
            .forEach(part -> byPart.computeIfAbsent(part, _ -> new ArrayList<>()).add(whole));
      }
    }
    byPart.forEach(names::putIfAbsent);
  }

  /** A gene may run on to the end of its target, whose length a table need not know. */
  private void place(String name, List<Feature> genes) {
    if (!names.containsKey(name)) {
      note("features", "genes are placed on %s, which is not in the panel".formatted(name));
    }
    for (Named named : names.getOrDefault(name, List.of())) {
      int length = panel.catalog().length(named.target);
      List<Feature> fitting = new ArrayList<>();
      for (Feature gene : genes) {
        Feature cut =
            gene.equals(Feature.of(true, gene.parts().getFirst().start(), Integer.MAX_VALUE))
                ? Feature.of(true, gene.parts().getFirst().start(), length)
                : gene;
        if (cut.parts().stream()
            .allMatch(part -> part.start() < part.end() && part.end() <= length)) {
          fitting.add(cut);
        } else {
          note("overhang", "the gene %s runs past the end of %s".formatted(gene.gene(), name));
        }
      }
      features.put(named.target, fitting);
      // Of several proteins with one gene's name, tables count along the longest.
      fitting.stream()
          .filter(gene -> !gene.gene().isEmpty())
          .sorted(Comparator.comparingInt(gene -> -gene.length()))
          .forEach(gene -> nameGene(gene, named.target));
    }
  }

  private void nameGene(Feature gene, int target) {
    List<Named> known = names.getOrDefault(gene.gene(), List.of());
    if (known.stream().noneMatch(each -> each.target == target)) {
      names.put(
          gene.gene(), Stream.concat(known.stream(), Stream.of(new Named(target, gene))).toList());
    }
  }

  /** A partner that cannot be looked for is not asked for, since that would hide a marker. */
  private List<List<List<Rule>>> needs(Entry entry) {
    List<List<List<Rule>>> needs = new ArrayList<>();
    for (List<Entry.Partner> set : entry.terms().needs()) {
      needs.add(
          set.stream()
              .map(
                  partner ->
                      partner.changes().stream()
                          .flatMap(
                              change -> bind(entry, partner.target(), change, List.of()).stream())
                          .toList())
              .filter(ways -> !ways.isEmpty())
              .toList());
    }
    return needs;
  }

  private List<Rule> bind(Entry entry, String target, String change, List<List<List<Rule>>> needs) {
    List<Named> named = names.getOrDefault(target, List.of());
    List<Rule> bound = new ArrayList<>();
    String fault = "is not in the panel";
    for (Named each : named) {
      try {
        PlacedGene gene = change.isEmpty() ? null : placed.computeIfAbsent(each, this::gene);
        Mutation mutation = gene == null ? null : Mutation.parse(change, gene);
        bound.add(new Rule(entry, each.target, gene, mutation, needs));
      } catch (MisfitException e) {
        fault = String.valueOf(e.getMessage());
      }
    }
    if (bound.isEmpty()) {
      String subject = named.isEmpty() ? target : target + " " + change;
      note(
          entry.table() + fault,
          entry.table() + ", line " + entry.line() + ": " + subject + " " + fault);
    }
    return bound;
  }

  private void note(String kind, String fault) {
    faults.computeIfAbsent(kind, _ -> new ArrayList<>()).add(fault);
  }

  private PlacedGene gene(Named named) {
    String letters = panel.letters(named.target);
    List<Feature> genes = named.feature == null ? features(named.target) : List.of(named.feature);
    return genes.size() == 1 ? PlacedGene.of(letters, genes.getFirst()) : PlacedGene.whole(letters);
  }
}
