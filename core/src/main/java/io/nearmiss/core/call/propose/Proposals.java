package io.nearmiss.core.call.propose;

import io.nearmiss.core.call.allele.Naming;
import io.nearmiss.core.call.model.Family;
import io.nearmiss.core.call.model.Fit;
import io.nearmiss.core.call.model.Haplotype;
import io.nearmiss.core.call.model.Pile;
import java.util.List;
import java.util.function.Function;

/**
 * Finds the haplotypes that explain a family's molecules best. Each proposer offers haplotypes, and
 * one stays only if the likelihood gains more than its prior costs.
 */
public final class Proposals {
  private static final int MOST_PARALOGUES = 3;

  private Proposals() {}

  /** Each haplotype with its molecules. */
  public static List<Pile> explain(Family family) {
    family.measureErrors(
        family.molecules.stream().flatMap(each -> family.hitsOf(each).stream()).toList());
    List<Pile> genes = Recombinants.join(family, settle(family, HitTargets.choose(family)));
    if (genes.size() > 1 || genes.stream().anyMatch(gene -> !gene.junctions().isEmpty())) {
      genes = replace(family, genes, gene -> List.of(Naming.towardsTarget(gene)));
    }
    // A gene may have several paralogues.
    List<Pile> before = List.of();
    for (int round = 0; round < MOST_PARALOGUES && !genes.equals(before); round++) {
      before = genes;
      genes = replace(family, genes, Relatives::split);
    }
    return replace(family, genes, Alleles::split);
  }

  private static List<Pile> replace(
      Family family, List<Pile> piles, Function<Pile, List<Haplotype>> proposer) {
    int aside = family.aside.cardinality();
    List<Haplotype> offered =
        piles.stream().flatMap(pile -> proposer.apply(pile).stream()).toList();
    return offered.equals(haplotypes(piles)) && family.aside.cardinality() == aside
        ? piles
        : settle(family, offered);
  }

  /** Shares out the molecules, corrects each haplotype to its own, and drops the needless ones. */
  static List<Pile> settle(Family family, List<Haplotype> haplotypes) {
    var rough = new Fit(family, haplotypes).pruned();
    family.measureErrors(rough.likeliestPlacements());
    List<Pile> polished = rough.piles().stream().map(Pile::polished).toList();
    if (haplotypes(polished).equals(rough.haplotypes)) {
      return polished;
    }
    Fit fit = new Fit(family, haplotypes(polished)).pruned();
    // Until now, the differences of a gene that the panel lacks were taken for errors.
    family.measureErrors(fit.likeliestPlacements());
    return fit.piles();
  }

  static List<Haplotype> haplotypes(List<Pile> piles) {
    return piles.stream().map(pile -> pile.haplotype).toList();
  }
}
