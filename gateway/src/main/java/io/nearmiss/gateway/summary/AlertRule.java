package io.nearmiss.gateway.summary;

import io.nearmiss.core.panel.GeneNames;
import io.nearmiss.core.panel.Genes.Gene;
import io.nearmiss.core.panel.Glob;
import io.nearmiss.core.panel.TargetName;
import io.nearmiss.core.sequence.BadSettingException;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Fires once for a gene, and a sample if it names any, that reaches both minimums.
 *
 * @param target a gene, an allele or a drug, as {@link GeneNames} reads it
 * @param sample a {@link Glob} for samples that are judged apart, or null for the whole run
 */
public record AlertRule(
    String target, @Nullable String sample, @Nullable Long minReads, double minBreadth) {

  public AlertRule {
    if (Objects.requireNonNullElse(target, "").isEmpty()) {
      throw new BadSettingException("an alert needs a target; * stands for any text");
    }
    minReads = Objects.requireNonNullElse(minReads, 1L);
    if (minReads < 1) {
      throw new BadSettingException("an alert's minReads must be at least 1, not " + minReads);
    }
    if (!(minBreadth >= 0 && minBreadth <= 1)) {
      throw new BadSettingException("an alert's minBreadth must be from 0 to 1, not " + minBreadth);
    }
  }

  /** Refuses a rule that matches nothing, since its silence would read as good news. */
  public void requireTarget(GeneNames names, BitSet picked) {
    if (picked.isEmpty()) {
      String similar =
          names.similar(target).stream()
              .mapToObj(each -> symbol(names, each))
              .distinct()
              .limit(3)
              .collect(Collectors.joining(", "));
      throw new BadSettingException(
          "the alert for %s matches no sequence of the reference; %s* stands for any text"
              .formatted(target, similar.isEmpty() ? "" : "it has " + similar + ", and "));
    }
  }

  /** For a run without calls, whose hits cannot tell a gene's alleles apart. */
  public void requireWholeGenes(GeneNames names, BitSet picked) {
    if (picked.cardinality() == names.catalog().size()) {
      return;
    }
    List<Gene> genes = picked.stream().mapToObj(names.genes()::of).distinct().toList();
    for (Gene gene : genes) {
      // blaOXA-48* asks for an allele, though it matches the name blaOXA-48-like.
      boolean named =
          GeneNames.means(target, gene.name())
              && gene.name().endsWith("-like") == target.contains("like");
      if (!named && splits(gene, names, picked, genes.size() > 1)) {
        throw new BadSettingException(
            ("the alert for %s picks only some alleles of %s, and only the mode detect tells"
                    + " alleles apart; use detect, or alert on %2$s")
                .formatted(target, gene.name()));
      }
    }
  }

  /** A name for many genes may miss an allele under a synonym, as bla* misses cphA. */
  private static boolean splits(Gene gene, GeneNames names, BitSet picked, boolean allowSynonyms) {
    List<String> taken =
        gene.alleles().stream().filter(picked::get).map(each -> symbol(names, each)).toList();
    return gene.alleles().stream()
        .filter(each -> !picked.get(each))
        .map(each -> symbol(names, each))
        .anyMatch(
            left ->
                !allowSynonyms
                    || taken.stream().anyMatch(name -> name.regionMatches(true, 0, left, 0, 3)));
  }

  private static String symbol(GeneNames names, int target) {
    return TargetName.of(names.catalog().name(target)).gene();
  }

  boolean isMetBy(Figures figures) {
    return figures.reads() >= Objects.requireNonNull(minReads) && figures.breadth() >= minBreadth;
  }
}
