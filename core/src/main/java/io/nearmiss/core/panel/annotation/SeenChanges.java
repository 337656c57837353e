package io.nearmiss.core.panel.annotation;

import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.CodingSequence;
import io.nearmiss.core.panel.ProteinChange;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One call's changes, to be held against many rules. For one thread. */
public final class SeenChanges {
  private final List<Change> ofMost;
  private final List<Change> ofSome;
  private final List<Change> all;
  private final IdentityHashMap<PlacedGene, Mutation.Seen> byGene = new IdentityHashMap<>();

  public SeenChanges(List<Change> ofMost, List<Change> ofSome) {
    this.ofMost = ofMost;
    this.ofSome = ofSome;
    Set<String> known = new HashSet<>();
    all =
        Stream.concat(ofMost.stream(), ofSome.stream())
            .filter(change -> known.add(change.bases()))
            .sorted(Comparator.comparingInt(Change::start).thenComparingInt(Change::end))
            .toList();
  }

  public List<Change> all() {
    return all;
  }

  /** The changes that meet a rule; none if it is about a whole target. */
  public List<Change> meeting(Catalogue.Rule rule) {
    if (all.isEmpty() || rule.mutation() == null || rule.gene() == null) {
      return List.of();
    }
    return rule.mutation().finder().apply(in(rule.gene()));
  }

  /** What the change does to the gene's protein, or null. */
  public @Nullable ProteinChange effect(Change change, PlacedGene gene) {
    return in(gene).effects().get(change.bases());
  }

  private Mutation.Seen in(PlacedGene gene) {
    CodingSequence coding = gene.coding();
    return byGene.computeIfAbsent(
        gene,
        _ -> new Mutation.Seen(all, coding == null ? Map.of() : coding.effects(ofMost, ofSome)));
  }
}
