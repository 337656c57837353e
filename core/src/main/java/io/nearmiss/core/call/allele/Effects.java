package io.nearmiss.core.call.allele;

import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.CodingSequence;
import io.nearmiss.core.panel.Feature;
import io.nearmiss.core.panel.Hgvs;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.panel.ProteinChange;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Adds to a call what its changes do to the genes on its target. */
public final class Effects {
  /** A change outside all genes is named after one that starts within this many bases. */
  private static final int PROMOTER = 400;

  private final String target;
  private final Call call;
  private final List<Feature> genes;
  private final Map<Feature, Map<String, ProteinChange>> inProteins = new LinkedHashMap<>();

  private Effects(String target, List<Feature> genes, Call call) {
    this.target = target;
    this.genes = genes;
    this.call = call;
    for (Feature gene : genes) {
      if (gene.coding() && (genes.size() == 1 || call.allChanges().anyMatch(gene::holds))) {
        inProteins.put(
            gene, new CodingSequence(gene, target).effects(call.changes(), call.mixed()));
      }
    }
  }

  /**
   * Replaces the call's own effects.
   *
   * @param placed the genes on its target. If there are none, it may be a whole coding sequence
   */
  public static Call annotate(Panel panel, List<Feature> placed, Call call) {
    String target = panel.letters(call.target());
    List<Feature> genes =
        placed.isEmpty()
            ? CodingSequence.whole(target).map(CodingSequence::feature).stream().toList()
            : placed;
    var effects = new Effects(target, genes, call);
    return call.withEffects(
        call.changes().stream().map(effects::described).toList(),
        call.mixed().stream().map(effects::described).toList(),
        effects.protein());
  }

  private Change described(Change change) {
    boolean inGene = genes.stream().anyMatch(gene -> gene.holds(change));
    String text =
        genes.stream()
            .filter(gene -> inGene ? gene.holds(change) : precedes(change, gene))
            .map(gene -> effect(change, gene))
            .filter(Objects::nonNull)
            .distinct()
            .collect(Collectors.joining(";"));
    return change.withProtein(text.isEmpty() ? null : text);
  }

  private @Nullable String effect(Change change, Feature gene) {
    String prefix = gene.gene().isEmpty() ? "" : gene.gene() + ":";
    Map<String, ProteinChange> inProtein = inProteins.get(gene);
    if (inProtein != null && gene.holds(change)) {
      ProteinChange effect = inProtein.get(change.bases());
      return effect == null ? null : prefix + effect.text();
    }
    // In a target that is one gene of RNA, the change's own position says it all.
    return gene.equals(Feature.of(false, 0, target.length()))
        ? null
        : prefix + Hgvs.ofBases(change, gene, target);
  }

  private static boolean precedes(Change change, Feature gene) {
    Feature.Part promoter = gene.onTarget(-PROMOTER, 0);
    return change.start() <= promoter.end() && change.end() >= promoter.start();
  }

  /** No one word would do for a target with several proteins. */
  private Call.@Nullable Protein protein() {
    if (genes.size() != 1 || inProteins.isEmpty()) {
      return null;
    }
    Feature gene = genes.getFirst();
    List<ProteinChange> effects =
        call.changes().stream()
            .map(change -> Objects.requireNonNull(inProteins.get(gene)).get(change.bases()))
            .filter(Objects::nonNull)
            .toList();
    if (effects.stream().anyMatch(ProteinChange::breaks)) {
      return Call.Protein.BROKEN;
    }
    if (!gene.parts().stream().allMatch(part -> call.settles(part.start(), part.end()))) {
      return null;
    }
    return effects.stream().allMatch(effect -> effect.kind() == ProteinChange.Kind.SILENT)
        ? Call.Protein.SAME
        : Call.Protein.CHANGED;
  }
}
