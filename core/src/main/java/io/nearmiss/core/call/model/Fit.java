package io.nearmiss.core.call.model;

import io.nearmiss.core.call.evidence.Molecule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Some haplotypes, their shares, and each molecule's chance to come from each of them. */
public final class Fit {
  /** A smaller chance is taken for none, which spares alignments and counts. */
  private static final double NEGLIGIBLE = 0.002;

  public final List<Haplotype> haplotypes;
  private final Family family;
  private final Mixture mixture;
  private final Mixture.Estimate estimate;

  /** By molecule: the haplotypes that it may be from, and its log likelihood under each. */
  private final int[][] rivals;

  private final double[][] logLikelihoods;

  public Fit(Family family, List<Haplotype> haplotypes) {
    this.family = family;
    this.haplotypes = List.copyOf(haplotypes);
    mixture = new Mixture(haplotypes.size());
    rivals = new int[family.molecules.size()][];
    logLikelihoods = new double[rivals.length][];
    for (Molecule molecule : family.molecules) {
      int[] own = rivalsOf(molecule);
      double[] fits = new double[own.length];
      Arrays.setAll(fits, i -> haplotypes.get(own[i]).logLikelihood(molecule));
      rivals[molecule.index()] = own;
      logLikelihoods[molecule.index()] = fits;
      mixture.add(own, fits, molecule.weight());
    }
    var all = new BitSet();
    all.set(0, haplotypes.size());
    estimate = mixture.fit(all);
  }

  /** Each haplotype with its share of each molecule. */
  public List<Pile> piles() {
    return IntStream.range(0, haplotypes.size())
        .mapToObj(each -> new Pile(haplotypes.get(each), weights(each)))
        .toList();
  }

  private double[] weights(int wanted) {
    double[] weights = new double[rivals.length];
    for (int m = 0; m < weights.length; m++) {
      int own = Arrays.binarySearch(rivals[m], wanted);
      if (own >= 0 && logLikelihoods[m][own] > Double.NEGATIVE_INFINITY) {
        double sum = 0;
        for (int i = 0; i < rivals[m].length; i++) {
          double lead = Math.min(logLikelihoods[m][i] - logLikelihoods[m][own], 2 * Votes.MOST);
          sum += estimate.shares()[rivals[m][i]] * Math.exp(lead);
        }
        double chance = estimate.shares()[wanted] / sum;
        weights[m] = chance >= NEGLIGIBLE ? chance * family.molecules.get(m).weight() : 0;
      }
    }
    return weights;
  }

  /** Each molecule's alignments to its likeliest haplotype. */
  public List<Placement> likeliestPlacements() {
    List<Placement> placements = new ArrayList<>();
    for (Molecule molecule : family.molecules) {
      double[] fits = logLikelihoods[molecule.index()];
      int best = 0;
      for (int i = 1; i < fits.length; i++) {
        best = fits[i] > fits[best] ? i : best;
      }
      if (fits.length > 0) {
        placements.addAll(haplotypes.get(rivals[molecule.index()][best]).place(molecule));
      }
    }
    return placements;
  }

  /** Drops, weakest first, the haplotypes that gain less than an allele costs. */
  public Fit pruned() {
    return pruned(-1);
  }

  /** The same, but the haplotype of this index stays. */
  public Fit pruned(int spared) {
    BitSet needed = mixture.indispensable();
    Mixture.Estimate current = estimate;
    while (current.members().cardinality() > 1) {
      Mixture.Estimate best = null;
      for (int member :
          current.members().stream()
              .filter(each -> each != spared && !needed.get(each))
              .toArray()) {
        var others = (BitSet) current.members().clone();
        others.clear(member);
        Mixture.Estimate without = mixture.fit(others);
        // Dropping others only makes this one more needed.
        needed.set(
            member, current.logLikelihood() - without.logLikelihood() >= Parameters.ALLELE_COST);
        if (!needed.get(member)
            && (best == null || without.logLikelihood() >= best.logLikelihood())) {
          best = without;
        }
      }
      if (best == null) {
        break;
      }
      current = best;
    }
    return current.members().cardinality() == haplotypes.size()
        ? this
        : new Fit(family, current.members().stream().mapToObj(haplotypes::get).toList());
  }

  private int[] rivalsOf(Molecule molecule) {
    if (family.aside.get(molecule.index())) {
      return new int[0];
    }
    if (haplotypes.size() == 1) {
      return new int[] {0};
    }
    int most = 0;
    for (Haplotype haplotype : haplotypes) {
      most = Math.max(most, haplotype.shared(molecule));
    }
    int[] own = new int[haplotypes.size()];
    int count = 0;
    for (int i = 0; i < own.length; i++) {
      if (Haplotype.competes(haplotypes.get(i).shared(molecule), most)) {
        own[count++] = i;
      }
    }
    return Arrays.copyOf(own, count);
  }
}
