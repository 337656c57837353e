package io.nearmiss.core.panel.annotation;

import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.CodingSequence;
import io.nearmiss.core.panel.Feature;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.panel.TargetName;
import io.nearmiss.core.panel.annotation.Mutation.MisfitException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@link Annotations} applied to a panel: each row on the targets that it names. Immutable. */
public final class Catalogue {
  /**
   * A row on one target.
   *
   * @param mutation null if the row is about the whole target
   */
  public record Rule(
      Entry entry, int target, @Nullable PlacedGene gene, @Nullable Mutation mutation) {}

  /** A rule, and the changes of a call that meet it. */
  public record Met(Rule rule, List<Change> changes) {}

  /** A target, or one of the genes on it. */
  private record Named(int target, @Nullable Feature feature) {}

  private final Panel panel;
  private final Annotations annotations;
  private final Map<String, List<Named>> names = new HashMap<>();
  private final Map<Named, PlacedGene> placed = new HashMap<>();
  private final Map<Integer, List<Rule>> rules = new LinkedHashMap<>();
  private final Map<String, List<String>> faults = new LinkedHashMap<>();

  public Catalogue(Panel panel, Annotations annotations) {
    this.panel = panel;
    this.annotations = annotations;
    if (!annotations.entries().isEmpty()) {
      gatherNames();
    }
    annotations.entries().forEach(this::apply);
  }

  public Panel panel() {
    return panel;
  }

  public Annotations annotations() {
    return annotations;
  }

  /** Says what was not understood, and which rows can never apply to this panel. */
  public List<String> warnings() {
    return Stream.concat(
            annotations.warnings().stream(),
            faults.values().stream()
                .map(
                    rows ->
                        rows.getFirst()
                            + (rows.size() > 1
                                ? " (and %,d more)".formatted(rows.size() - 1)
                                : "")))
        .toList();
  }

  /** The genes that a table or a name places on a target; none if it is just one gene. */
  public List<Feature> features(int target) {
    return annotations.features().getOrDefault(panel.catalog().name(target), List.of());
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
    Map<String, Change> distinct = new HashMap<>();
    Stream.concat(ofMost.stream(), ofSome.stream())
        .forEach(change -> distinct.putIfAbsent(change.bases(), change));
    List<Change> all =
        distinct.values().stream()
            .sorted(Comparator.comparingInt(Change::start).thenComparingInt(Change::end))
            .toList();
    Map<PlacedGene, Mutation.Seen> seen = new IdentityHashMap<>();
    List<Met> met = new ArrayList<>();
    for (Rule rule : all.isEmpty() ? List.<Rule>of() : rules(target)) {
      if (rule.mutation != null && rule.gene != null) {
        CodingSequence coding = rule.gene.coding();
        List<Change> changes =
            rule.mutation
                .finder()
                .apply(
                    seen.computeIfAbsent(
                        rule.gene,
                        _ ->
                            new Mutation.Seen(
                                all, coding == null ? Map.of() : coding.effects(ofMost, ofSome))));
        if (!changes.isEmpty()) {
          met.add(new Met(rule, changes));
        }
      }
    }
    return met;
  }

  /** A target's whole name comes before the name of a gene, and that before an accession. */
  private void gatherNames() {
    Map<String, List<Named>> ofGenes = new HashMap<>();
    for (int target = 0; target < panel.catalog().size(); target++) {
      String name = panel.catalog().name(target);
      var whole = new Named(target, null);
      names.put(name, List.of(whole));
      TargetName parts = TargetName.of(name);
      Stream.concat(Stream.of(parts.gene(), parts.accession()), Stream.of(name.split("\\|")))
          .distinct()
          .forEach(part -> ofGenes.computeIfAbsent(part, _ -> new ArrayList<>()).add(whole));
      for (Feature feature : features(target)) {
        ofGenes
            .computeIfAbsent(feature.gene(), _ -> new ArrayList<>())
            .add(new Named(target, feature));
      }
    }
    ofGenes.forEach(names::putIfAbsent);
  }

  private void apply(Entry entry) {
    List<Named> named = names.getOrDefault(entry.target(), List.of());
    String fault = "is not in the panel";
    boolean applied = false;
    for (Named each : named) {
      try {
        PlacedGene gene =
            entry.change().isEmpty() ? null : placed.computeIfAbsent(each, this::place);
        Mutation mutation = gene == null ? null : Mutation.parse(entry.change(), gene);
        rules
            .computeIfAbsent(each.target, _ -> new ArrayList<>())
            .add(new Rule(entry, each.target, gene, mutation));
        applied = true;
      } catch (MisfitException e) {
        fault = String.valueOf(e.getMessage());
      }
    }
    if (!applied) {
      String subject = named.isEmpty() ? entry.target() : entry.target() + " " + entry.change();
      faults
          .computeIfAbsent(entry.table() + fault, _ -> new ArrayList<>())
          .add("%s, line %d: %s %s".formatted(entry.table(), entry.line(), subject, fault));
    }
  }

  private PlacedGene place(Named named) {
    String letters = panel.letters(named.target);
    List<Feature> features =
        named.feature == null ? features(named.target) : List.of(named.feature);
    return features.size() == 1
        ? PlacedGene.of(named.target, letters, features.getFirst())
        : PlacedGene.whole(named.target, letters);
  }
}
