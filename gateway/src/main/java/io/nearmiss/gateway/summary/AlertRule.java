package io.nearmiss.gateway.summary;

import io.nearmiss.core.panel.Genes;
import io.nearmiss.core.panel.Genes.Gene;
import io.nearmiss.core.panel.TargetName;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.Catalog;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fires once for a gene, and a sample if it names any, that reaches both minimums.
 *
 * @param target a {@link Glob}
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
  public void requireTarget(Catalog catalog) {
    if (new Glob(target).matching(catalog).findAny().isEmpty()) {
      throw new BadSettingException(
          "the alert for %s matches no sequence of the reference; * stands for any text"
              .formatted(target));
    }
  }

  /** The same for a run without calls, whose hits cannot tell a gene's alleles apart. */
  public void requireWholeGenes(Catalog catalog, Genes genes) {
    var glob = new Glob(target);
    if (IntStream.range(0, catalog.size()).allMatch(each -> glob.matches(catalog.name(each)))) {
      return;
    }
    List<Gene> picked =
        IntStream.range(0, catalog.size())
            .filter(each -> genes.of(each).alleles().getFirst() == each)
            .mapToObj(genes::of)
            .filter(gene -> picks(gene, catalog))
            .toList();
    if (picked.isEmpty()) {
      requireTarget(catalog);
    }
    for (Gene gene : picked) {
      // blaOXA-48* asks for an allele, though it matches the name blaOXA-48-like.
      boolean named =
          glob.matches(gene.name()) && gene.name().endsWith("-like") == target.contains("-like");
      if (!named && splits(gene, catalog, picked.size() > 1)) {
        throw new BadSettingException(
            ("the alert for %s picks only some alleles of %s, and only the mode detect tells"
                    + " alleles apart; use detect, or alert on %2$s")
                .formatted(target, gene.name()));
      }
    }
  }

  /** A pattern for many genes may miss an allele under a synonym, as bla* misses cphA. */
  private boolean splits(Gene gene, Catalog catalog, boolean allowSynonyms) {
    var glob = new Glob(target);
    Map<Boolean, List<String>> byMatch =
        gene.alleles().stream()
            .map(catalog::name)
            .collect(Collectors.partitioningBy(glob::matches));
    List<String> picked =
        byMatch.getOrDefault(true, List.of()).stream()
            .map(name -> TargetName.of(name).gene())
            .toList();
    return byMatch.getOrDefault(false, List.of()).stream()
        .map(name -> TargetName.of(name).gene())
        .anyMatch(
            left ->
                !allowSynonyms
                    || picked.stream().anyMatch(name -> name.regionMatches(true, 0, left, 0, 3)));
  }

  boolean picks(Gene gene, Catalog catalog) {
    var glob = new Glob(target);
    return glob.matches(gene.name())
        || gene.alleles().stream().map(catalog::name).anyMatch(glob::matches);
  }

  boolean isMetBy(Figures figures) {
    return figures.reads() >= Objects.requireNonNull(minReads) && figures.breadth() >= minBreadth;
  }
}
