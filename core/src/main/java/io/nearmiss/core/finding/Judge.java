package io.nearmiss.core.finding;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.finding.DrugVerdict.Marker;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.Feature;
import io.nearmiss.core.panel.Hgvs;
import io.nearmiss.core.panel.ProteinChange;
import io.nearmiss.core.panel.annotation.Catalogue;
import io.nearmiss.core.panel.annotation.Catalogue.Rule;
import io.nearmiss.core.panel.annotation.PlacedGene;
import io.nearmiss.core.search.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds one sample's rows against rules.
 *
 * @param organisms those of a table for many species that the sample is taken for
 * @param depth the usual depth on the panel's chromosomal genes, or null if it has none
 */
record Judge(
    Catalogue catalogue,
    Rows rows,
    Set<String> organisms,
    @Nullable Double depth,
    boolean assembly,
    boolean hasReads) {
  /** Either the rule's markers, or what it lacks, or neither: then it is ruled out. */
  record Outcome(List<Marker> markers, List<Rule> open) {
    static final Outcome RULED_OUT = new Outcome(List.of(), List.of());
  }

  /** Whether a gene without a row is absent. */
  boolean deep() {
    return hasReads && (assembly || depth == null || depth >= Findings.ENOUGH_DEPTH);
  }

  boolean concerns(Rule rule) {
    String organism = rule.entry().terms().organism();
    return organism.isEmpty() || organisms.contains(organism);
  }

  /** Whether a row is of the whole gene, and some molecules have it unbroken. */
  boolean carries(Call call) {
    return !call.isPartial() && rows.hasIntactCopy(call);
  }

  /** Whether more reads, or a better assembly, could make a whole gene of a part. */
  boolean mayCarry(Call call) {
    boolean remnant =
        deep()
            && !assembly
            && depth != null
            && call.isPartial()
            && call.depth() >= Findings.ENOUGH_DEPTH * call.coverage() / 100;
    return !remnant && rows.hasIntactCopy(call);
  }

  /** {@code acquired} is whether the gene may well be absent. */
  Outcome ofChange(Rule rule, boolean acquired) {
    List<Rows.Reading> readings = rows.on(rule.target());
    List<Marker> markers = new ArrayList<>();
    for (Rows.Reading reading : readings) {
      List<Change> changes = reading.changes().meeting(rule);
      double share = share(changes, reading, readings);
      if (!changes.isEmpty() && share >= rule.entry().terms().leastShare()) {
        String label = rule.entry().terms().label();
        String text = withShare(label.isEmpty() ? name(rule, reading, changes) : label, share);
        markers.add(
            new Marker(text, reading.call().target(), rule.entry().annotation().remarks(), true));
      }
    }
    Feature.Part place = Objects.requireNonNull(rule.mutation()).place();
    boolean settled =
        readings.isEmpty()
            ? (acquired && deep()) || hasStandIn(rule.target())
            : readings.stream().anyMatch(each -> each.call().settles(place.start(), place.end()));
    return new Outcome(markers, markers.isEmpty() && !settled ? List.of(rule) : List.of());
  }

  /** The outcome of a rule that is met, once its partners are counted. */
  Outcome withPartners(Rule rule, List<Marker> markers) {
    List<Rule> open = new ArrayList<>();
    for (List<List<Rule>> set : rule.needs()) {
      List<Outcome> partners = set.stream().map(this::ofPartner).toList();
      if (partners.stream().noneMatch(each -> each.markers.isEmpty())) {
        Stream<Marker> theirs = partners.stream().flatMap(each -> each.markers.stream());
        return new Outcome(Stream.concat(markers.stream(), theirs).toList(), List.of());
      }
      if (!partners.contains(Outcome.RULED_OUT)) {
        partners.forEach(each -> open.addAll(each.open));
      }
    }
    return new Outcome(rule.needs().isEmpty() ? markers : List.of(), open);
  }

  Marker ofGene(Call call) {
    String locus = catalogue.locus(call.target());
    if (locus != null) {
      return new Marker("the locus " + locus, call.target(), "", false);
    }
    String status =
        call.status() == Call.Status.EXACT ? "" : " (" + Setting.text(call.status()) + ")";

    return new Marker(rows.symbol(call.target()) + status, call.target(), "", false);
  }

  String symbol(Rule rule) {
    return rule.gene() == null || rule.gene().feature().gene().isEmpty()
        ? rows.symbol(rule.target())
        : rule.gene().feature().gene();
  }

  /** Writes a change to the rule's gene as a marker is written. */
  String nameOf(Change change, Rule rule, Rows.Reading reading) {
    List<Change> changes = List.of(change);
    return withShare(name(rule, reading, changes), share(changes, reading, rows.on(rule.target())));
  }

  private Outcome ofPartner(List<Rule> ways) {
    List<Marker> markers = new ArrayList<>();
    List<Rule> open = new ArrayList<>();
    for (Rule way : ways) {
      if (way.mutation() == null) {
        rows.ofGene(way.target()).stream()
            .filter(this::carries)
            .map(this::ofGene)
            .forEach(markers::add);
      } else {
        Outcome outcome = ofChange(way, false);
        markers.addAll(outcome.markers);
        open.addAll(outcome.open);
      }
    }
    return new Outcome(markers, markers.isEmpty() ? open : List.of());
  }

  /** Another entry of the same gene has the row, and has rules of its own that say as much. */
  private boolean hasStandIn(int target) {
    return rows.ofGene(target).stream()
        .flatMap(call -> catalogue.rules(call.target()).stream())
        .anyMatch(rule -> rule.mutation() != null && concerns(rule));
  }

  private static String withShare(String name, double share) {
    return share < 99.5 ? name + " " + Math.round(share) + "%" : name;
  }

  /** The per cent of the gene's molecules that have all of these changes, at most. */
  private static double share(List<Change> changes, Rows.Reading reading, List<Rows.Reading> all) {
    return changes.stream()
            .filter(reading.call().mixed()::contains)
            .mapToDouble(Change::share)
            .min()
            .orElse(100)
        * shareAmong(reading, all);
  }

  private static double shareAmong(Rows.Reading reading, List<Rows.Reading> all) {
    // Parts of a gene may lie side by side, and then each has all the molecules of its place.
    return reading.call().isPartial()
        ? Objects.requireNonNullElse(reading.call().share(), 100.0) / 100
        : reading.call().depth()
            / all.stream()
                .map(Rows.Reading::call)
                .filter(call -> !call.isPartial())
                .mapToDouble(Call::depth)
                .sum();
  }

  private String name(Rule rule, Rows.Reading reading, List<Change> changes) {
    PlacedGene gene = Objects.requireNonNull(rule.gene());
    return changes.stream()
        .map(
            change -> {
              ProteinChange effect = reading.changes().effect(change, gene);
              return effect != null
                  ? effect.text()
                  : Hgvs.ofBases(change, gene.feature(), gene.letters());
            })
        .distinct()
        .collect(Collectors.joining("+", symbol(rule) + " ", ""));
  }
}
