package io.nearmiss.core.call.propose;

import io.nearmiss.core.call.evidence.Molecule;
import io.nearmiss.core.call.evidence.Segment;
import io.nearmiss.core.call.model.Edit;
import io.nearmiss.core.call.model.Family;
import io.nearmiss.core.call.model.Haplotype;
import io.nearmiss.core.call.model.Match;
import io.nearmiss.core.call.model.Parameters;
import io.nearmiss.core.call.model.Pile;
import io.nearmiss.core.call.model.Placement;
import io.nearmiss.core.call.model.Votes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Offers the targets that molecules hit, first those whose molecules are explained worst. It gives
 * one haplotype for each gene: of a close allele it offers only the ends, and leaves the rest to
 * {@link Alleles}.
 */
final class HitTargets {
  /** A molecule that fits its own hit better by less is explained. */
  private static final double LEAST_SHORTFALL = 2;

  private final Family family;
  private final List<Haplotype> chosen = new ArrayList<>();
  private final Map<Integer, List<Molecule>> untried = new TreeMap<>();
  private final Set<List<Object>> triedEnds = new HashSet<>();

  // By molecule: its log likelihood under its own hit, and under the best haplotype so far.
  private final double[] own;
  private final double[] best;

  /**
   * The most k-mers that it shares with either. It is aligned only where it shares nearly so many.
   */
  private final int[] mostShared;

  private HitTargets(Family family) {
    this.family = family;
    own = new double[family.molecules.size()];
    best = new double[own.length];
    mostShared = new int[own.length];
    Arrays.fill(best, Double.NEGATIVE_INFINITY);
    for (Molecule molecule : family.molecules) {
      for (Placement hit : family.hitsOf(molecule)) {
        Haplotype target = family.target(hit.read.segment.target());
        own[molecule.index()] += family.logLikelihood(hit, target.codes);
        mostShared[molecule.index()] += target.sharedAlong(hit);
      }
      molecule.reads().stream()
          .map(read -> read.segment.target())
          .distinct()
          .forEach(target -> untried.computeIfAbsent(target, _ -> new ArrayList<>()).add(molecule));
    }
  }

  static List<Haplotype> choose(Family family) {
    var targets = new HitTargets(family);
    while (!targets.untried.isEmpty()) {
      targets.tryNext();
    }
    return targets.chosen;
  }

  private void tryNext() {
    var next =
        Collections.max(
            untried.entrySet(),
            Comparator.comparingDouble(entry -> shortfall(entry.getValue(), LEAST_SHORTFALL)));
    int target = next.getKey();
    List<Molecule> molecules = next.getValue();
    untried.remove(target);
    // One error can make a read fit another gene better.
    if (!takeEnds(target, molecules) && shortfall(molecules, Parameters.CHANGE_COST) > 0) {
      offer(family.target(target));
    }
    untried.values().removeIf(theirs -> shortfall(theirs, LEAST_SHORTFALL) == 0);
  }

  private double shortfall(List<Molecule> molecules, double least) {
    double sum = 0;
    for (Molecule molecule : molecules) {
      int m = molecule.index();
      double shortfall =
          best[m] == Double.NEGATIVE_INFINITY ? Math.max(own[m], Votes.MOST) : own[m] - best[m];
      sum += shortfall > least ? molecule.weight() * shortfall : 0;
    }
    return sum;
  }

  /** Says whether the target is a close allele of a haplotype, which now spans it. */
  private boolean takeEnds(int target, List<Molecule> molecules) {
    Haplotype host =
        chosen.stream()
            .max(Comparator.comparingInt(each -> molecules.stream().mapToInt(each::shared).sum()))
            .orElse(null);
    Match match = host == null ? null : host.match(target).orElse(null);
    if (host == null || match == null) {
      return false;
    }
    int spare = host.codes.length - match.end();
    int span = match.end() - match.start();
    if (match.edits().size() > (1 - Parameters.ALLELE_IDENTITY) * span
        || 2 * span < Math.min(host.codes.length, match.codes().length)
        || Math.min(match.before(), match.start()) > 0
        || Math.min(match.after(), spare) > 0) {
      return false;
    }
    if (match.before() + match.after() > 0) {
      byte[] codes = match.codes();
      List<Edit> ends =
          List.of(
              Edit.of(0, 0, codes, 0, match.before()),
              Edit.of(host.codes.length, 0, codes, codes.length - match.after(), codes.length));
      return (triedEnds.add(List.of(host, ends)) && lengthen(host, host.edited(ends)))
          || match.before() + match.after() <= Segment.FLANK;
    }
    // A gene may have a copy of its own, beside one within a longer entry.
    List<Edit> cuts = List.of(new Edit(0, match.start(), ""), new Edit(match.end(), spare, ""));
    if (Math.max(match.start(), spare) > 2 * Segment.FLANK
        && shortfall(molecules, Parameters.CLIP_COST / 2) > 0
        && triedEnds.add(List.of(host, cuts))) {
      offer(host.edited(cuts));
    }
    return true;
  }

  private boolean lengthen(Haplotype host, Haplotype longer) {
    double gain = 0;
    for (Molecule molecule : family.molecules) {
      if (competes(longer, molecule) && !longer.place(molecule).isEmpty()) {
        gain +=
            Math.min(
                longer.logLikelihood(molecule) - Math.max(0, host.logLikelihood(molecule)),
                Votes.MOST);
      }
    }
    if (gain > 0) {
      chosen.remove(host);
      add(longer);
    }
    return gain > 0;
  }

  private void offer(Haplotype haplotype) {
    List<Votes.Vote> votes = new ArrayList<>();
    double[] weights = new double[own.length];
    for (Molecule molecule : family.molecules) {
      if (competes(haplotype, molecule) && !haplotype.place(molecule).isEmpty()) {
        int strand = haplotype.place(molecule).getFirst().strand();
        double odds =
            Math.min(haplotype.logLikelihood(molecule) - best[molecule.index()], Votes.MOST);
        votes.add(new Votes.Vote(molecule.index(), odds, 1, strand));
        weights[molecule.index()] = odds >= 0 ? molecule.weight() : 0;
      }
    }
    if (new Votes(votes).odds() >= Parameters.ALLELE_COST) {
      // Corrected at once, it explains molecules that would else call for further targets.
      add(untried.isEmpty() ? haplotype : new Pile(haplotype, weights).polished().haplotype);
    }
  }

  private void add(Haplotype haplotype) {
    chosen.add(haplotype);
    for (Molecule molecule : family.molecules) {
      if (competes(haplotype, molecule)) {
        best[molecule.index()] =
            Math.max(best[molecule.index()], haplotype.logLikelihood(molecule));
        mostShared[molecule.index()] =
            Math.max(mostShared[molecule.index()], haplotype.shared(molecule));
      }
    }
  }

  private boolean competes(Haplotype haplotype, Molecule molecule) {
    return molecule.reads().getFirst().segment.target() == haplotype.origin
        || Haplotype.competes(haplotype.shared(molecule), mostShared[molecule.index()]);
  }
}
