package io.nearmiss.core.call.propose;

import io.nearmiss.core.call.evidence.Molecule;
import io.nearmiss.core.call.model.Edit;
import io.nearmiss.core.call.model.Family;
import io.nearmiss.core.call.model.Haplotype;
import io.nearmiss.core.call.model.Match;
import io.nearmiss.core.call.model.Mixture;
import io.nearmiss.core.call.model.Mixture.Estimate;
import io.nearmiss.core.call.model.Parameters;
import io.nearmiss.core.call.model.Pile;
import io.nearmiss.core.call.model.Placement;
import io.nearmiss.core.call.model.Votes;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Offers close alleles in place of one haplotype whose molecules disagree: those of the panel, and
 * new ones. Each is a set of edits, so its likelihood is a sum of votes and needs no alignment.
 */
final class Alleles {
  /** So many sets of alleles of each size are extended by one more. */
  private static final int BEAM = 8;

  private static final int MOST_NEW = 12;

  /**
   * @param targets those that are this very allele, wherever there are reads; none if it is new
   * @param phased whether it may have a row of its own
   */
  private record Allele(List<Edit> edits, Votes votes, List<Integer> targets, boolean phased) {}

  private final Pile pile;
  private final Family family;
  private final List<Allele> pool = new ArrayList<>();

  /** The edits of every target that is near, whether molecules show them or not. */
  private final List<List<Edit>> ofTargets = new ArrayList<>();

  private Alleles(Pile pile) {
    this.pile = pile;
    family = pile.haplotype.family;
  }

  static List<Haplotype> split(Pile pile) {
    var alleles = new Alleles(pile);
    List<Edit> mixed = pile.minorities(Parameters.ALLELE_COST);
    alleles.offerKnown(mixed);
    alleles.offerComplements(mixed);
    alleles.offerNew(mixed);
    return alleles.pool.stream().filter(Allele::phased).count() < 2
        ? List.of(pile.haplotype)
        : alleles.choose();
  }

  /** The haplotype itself comes first. */
  private void offerKnown(List<Edit> mixed) {
    Map<List<Edit>, List<Integer>> known = new LinkedHashMap<>();
    known.put(List.of(), new ArrayList<>());
    for (Match match : Match.candidates(pile, mixed)) {
      List<Edit> edits = match.edits().stream().filter(edit -> pile.covers(edit.at())).toList();
      ofTargets.add(edits);
      if (edits.stream().filter(this::isShown).count() >= Parameters.SHOWN_EDITS * edits.size()) {
        known.computeIfAbsent(edits, _ -> new ArrayList<>()).add(match.target());
      }
    }
    known.forEach(
        (edits, targets) -> {
          Votes votes = votesOn(edits);
          // One or two molecules are enough where they show several of a known allele's bases.
          if (edits.isEmpty()
              || pile.isMinority(votes, Parameters.ALLELE_COST)
              || (edits.size() > 1
                  && votes.odds() >= 2 * Parameters.ALLELE_COST
                  && votes.share() >= family.parameters.minShare())) {
            pool.add(new Allele(edits, votes, targets, true));
          }
        });
  }

  private boolean isShown(Edit edit) {
    double shown = edit.isLarge() ? pile.votes(edit).support() : pile.shown(edit);
    return shown >= Math.max(0.5, family.parameters.minShare() / 2 * pile.depth(edit));
  }

  /** Beside a known allele there may be one that has all the other mixed edits. */
  private void offerComplements(List<Edit> mixed) {
    for (Allele known : List.copyOf(pool)) {
      if (known.edits.isEmpty() || !mixed.containsAll(known.edits)) {
        continue;
      }
      List<Edit> rest =
          Edit.withoutOverlaps(mixed.stream().filter(edit -> !known.edits.contains(edit)).toList());
      if (pool.stream().noneMatch(other -> other.edits.equals(rest))) {
        Votes votes = votesOn(rest);
        pool.add(new Allele(rest, votes, List.of(), isPhased(votes)));
      }
    }
  }

  /** Each clear minority, with the other mixed edits that its molecules have. */
  private void offerNew(List<Edit> mixed) {
    List<Votes> clearest =
        mixed.stream()
            .map(pile::votes)
            .filter(votes -> votes.odds() >= Parameters.CHANGE_COST)
            .sorted(Comparator.comparingDouble(votes -> -votes.odds()))
            .limit(MOST_NEW)
            .toList();
    for (Votes votes : clearest) {
      Set<Integer> showing =
          votes.all().stream()
              .filter(vote -> vote.odds() > 0)
              .map(Votes.Vote::molecule)
              .collect(Collectors.toSet());
      List<Edit> linked =
          Edit.withoutOverlaps(
              mixed.stream().filter(other -> among(showing, other).gain() > 0).toList());
      if (pool.stream().noneMatch(allele -> allele.edits.equals(linked))) {
        pool.add(new Allele(linked, votesOn(linked), List.of(), isPhased(votes)));
      }
    }
  }

  private Votes among(Set<Integer> molecules, Edit edit) {
    return new Votes(
        pile.votes(edit).all().stream()
            .filter(vote -> molecules.contains(vote.molecule()))
            .toList());
  }

  private boolean isPhased(Votes votes) {
    return votes.all().stream()
            .filter(vote -> vote.odds() > 0 && spans(vote.molecule()))
            .mapToDouble(Votes.Vote::weight)
            .sum()
        >= family.leastMolecules();
  }

  private boolean spans(int molecule) {
    List<Placement> reads = pile.haplotype.place(family.molecules.get(molecule));
    int start = reads.stream().mapToInt(Placement::start).min().orElse(0);
    int end = reads.stream().mapToInt(Placement::end).max().orElse(0);
    int read = reads.stream().mapToInt(each -> each.end() - each.start()).sum();
    return Math.min(end - start, read) >= Parameters.END_TO_END * pile.haplotype.codes.length;
  }

  private Votes votesOn(List<Edit> edits) {
    return Votes.ofAll(edits.stream().map(pile::votes).toList());
  }

  /** A new allele that no molecule phases takes part, but its changes are left as mixed. */
  private List<Haplotype> choose() {
    Mixture mixture = mixture();
    Estimate best = search(mixture);
    List<Haplotype> haplotypes = new ArrayList<>();
    int fewestEdits = ofTargets.stream().mapToInt(List::size).min().orElse(0);
    // The haplotype may itself be a known allele with changes that no molecule phases.

    boolean isNew = best.members().get(0) && pool.getFirst().targets.isEmpty();
    for (int member : best.members().stream().toArray()) {
      Allele allele =
          pool.get(member).phased ? pool.get(member) : knownCore(pool.get(member), best);
      if (!allele.phased
          || (isNew && allele.edits.size() == fewestEdits && !isPhased(allele.votes))) {
        continue;
      }
      Haplotype haplotype = pile.haplotype.edited(allele.edits);
      haplotype.otherPhases.addAll(otherPhases(mixture, best, member));
      haplotypes.add(haplotype);
    }
    return haplotypes.isEmpty() ? List.of(pile.haplotype) : haplotypes;
  }

  /**
   * If a new allele is far nearer to a target than to the other alleles: what it shares with that.
   */
  private Allele knownCore(Allele novel, Estimate chosen) {
    long apart =
        chosen.members().stream()
            .mapToObj(pool::get)
            .filter(other -> !other.equals(novel))
            .mapToLong(other -> distance(novel.edits, other.edits))
            .min()
            .orElse(0);
    return ofTargets.stream()
        .filter(edits -> 2 * distance(novel.edits, edits) < apart)
        .min(Comparator.comparingLong(edits -> distance(novel.edits, edits)))
        .map(edits -> edits.stream().filter(novel.edits::contains).toList())
        .map(shared -> new Allele(shared, novel.votes, List.of(), true))
        .orElse(novel);
  }

  private static long distance(List<Edit> one, List<Edit> other) {
    return one.size() + other.size() - 2 * one.stream().filter(other::contains).count();
  }

  private Mixture mixture() {
    double[][] odds = new double[family.molecules.size()][];
    double[] weights = new double[odds.length];
    for (int allele = 0; allele < pool.size(); allele++) {
      for (Votes.Vote vote : pool.get(allele).votes.all()) {
        if (odds[vote.molecule()] == null) {
          odds[vote.molecule()] = new double[pool.size()];
        }
        odds[vote.molecule()][allele] = vote.odds();
        weights[vote.molecule()] = vote.weight();
      }
    }
    var mixture = new Mixture(pool.size());
    int[] all = IntStream.range(0, pool.size()).toArray();
    for (Molecule molecule : family.molecules) {
      if (odds[molecule.index()] != null) {
        mixture.add(all, odds[molecule.index()], weights[molecule.index()]);
      }
    }
    return mixture;
  }

  /**
   * The set of alleles with the best likelihood for its cost, each of which has the least share.
   */
  private Estimate search(Mixture mixture) {
    Comparator<Estimate> bestFirst =
        Comparator.comparingDouble(each -> cost(each) - each.logLikelihood());
    List<BitSet> beam = List.of(new BitSet());
    double least = family.parameters.minShare();
    Estimate best = null;
    while (true) {
      List<Estimate> larger =
          beam.stream()
              .flatMap(this::withOneMore)
              .distinct()
              .map(mixture::fit)
              .filter(fit -> fit.members().stream().allMatch(each -> fit.shares()[each] >= least))
              .sorted(bestFirst)
              .limit(BEAM)
              .toList();
      if (best != null && (larger.isEmpty() || bestFirst.compare(best, larger.getFirst()) <= 0)) {
        return best;
      }
      best = larger.getFirst();
      beam = larger.stream().map(Estimate::members).toList();
    }
  }

  private double cost(Estimate set) {
    return set.members().stream()
        .mapToDouble(
            each ->
                Parameters.ALLELE_COST
                    + (pool.get(each).targets.isEmpty() ? Parameters.CHANGE_COST : 0))
        .sum();
  }

  /** If known alleles explain the molecules as well without this one: those alleles. */
  private List<Integer> otherPhases(Mixture mixture, Estimate best, int member) {
    var others = (BitSet) best.members().clone();
    IntStream.range(0, pool.size())
        .filter(each -> !pool.get(each).targets.isEmpty())
        .forEach(others::set);
    Estimate withIt = mixture.fit((BitSet) others.clone());
    others.clear(member);
    Estimate without = mixture.fit(others);
    if (others.isEmpty()
        || without.logLikelihood() < best.logLikelihood() - Parameters.TOLD_APART) {
      return List.of();
    }
    return others.stream()
        .filter(each -> !best.members().get(each))
        .filter(
            each ->
                Math.max(without.shares()[each], withIt.shares()[each])
                    >= family.parameters.minShare() / 5)
        .mapToObj(each -> pool.get(each).targets)
        .flatMap(List::stream)
        .toList();
  }

  private Stream<BitSet> withOneMore(BitSet set) {
    return IntStream.range(0, pool.size())
        .filter(each -> !set.get(each))
        .mapToObj(each -> with(set, each));
  }

  private static BitSet with(BitSet set, int member) {
    var larger = (BitSet) set.clone();
    larger.set(member);
    return larger;
  }
}
