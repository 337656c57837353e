package io.nearmiss.core.call;


import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.panel.Panel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * A target laid over a haplotype, and what the reads say of their differences.
 *
 * @param differences the edits that would turn the haplotype into the target
 * @param unseen the target's bases that no read spans
 * @param doubts the differences, each counted by how firmly the reads refute it: up to 1, and down
 *     to -1 if they favour it
 * @param doubtedBases the same, but a refuted gap counts all the bases that the sample lacks
 */
record Match(
    int target,
    Haplotype haplotype,
    Placement placement,
    Weighing weighing,
    List<Difference> differences,
    int unseen,
    double doubts,
    double doubtedBases) {
  /** By least share of bases refuted or unseen, then least inserted, then longest. */
  static final Comparator<Match> BEST_FIRST =
      Comparator.comparingDouble(Match::flaws)
          .thenComparingInt(Match::insertedBases)
          .thenComparingInt(match -> -match.length());

  private static final int CANDIDATES = 24;

  /** {@code inTarget} is where the edit's added bases start. */
  record Difference(Edit edit, int inTarget) {}

  /** The targets near a haplotype, best first. */
  static List<Match> ranked(Panel panel, Haplotype haplotype, Weighing weighing) {
    int family = panel.family(haplotype.origin);
    List<Edit> common = weighing.commonEdits();
    Set<Integer> targets =
        new TreeSet<>(
            panel.nearest(
                family, CANDIDATES, haplotype.codes, Edit.apply(haplotype.codes, common)));
    targets.add(haplotype.origin);
    // Where no read lies, the haplotype's bases are only its origin's, and must not decide.
    byte[] seen = weighing.pile.seenCodes();
    if (!Arrays.equals(seen, haplotype.codes)) {
      targets.addAll(panel.nearest(family, CANDIDATES, seen));
    }
    List<Match> matches = new ArrayList<>();
    for (int target : targets) {
      Placement placement = haplotype.placeTarget(panel.codes(target));
      if (placement != null) {
        matches.add(of(target, haplotype, placement, weighing));
      }
    }
    matches.sort(BEST_FIRST);
    return matches;
  }

  private static Match of(int target, Haplotype haplotype, Placement placement, Weighing weighing) {
    List<Difference> differences = new ArrayList<>();
    placement.forEachDifference(
        (edit, inTarget) -> differences.add(new Difference(edit, inTarget)));
    double doubts = 0;
    double doubtedBases = 0;
    for (Difference difference : differences) {
      Edit edit = difference.edit;
      // A gap that errors could explain either way favours neither.
      double against =
          edit.isSubstitution()
              ? weighing.oddsAgainst(edit)
              : (weighing.oddsAgainst(edit) - weighing.odds(edit)) / 2;
      double doubt = Math.clamp(against / Weighing.ESTABLISHED, -1, 1);
      doubts += doubt;
      doubtedBases += doubt * (doubt > 0 ? Math.max(1, edit.added().length()) : 1);
    }
    Alignment alignment = placement.alignment();
    int unseen = placement.codes().length - (alignment.queryEnd() - alignment.queryStart());
    for (int at = placement.start(); at < placement.end(); at++) {
      unseen += sees(weighing.pile, at) ? 0 : 1;
    }
    return new Match(
        target, haplotype, placement, weighing, differences, unseen, doubts, doubtedBases);
  }

  /** Whether reads show a base of the haplotype. */
  boolean sees(int at) {
    return sees(weighing.pile, Math.min(at, weighing.pile.length() - 1));
  }

  /**
   * Whether they can show a change there. Where they part from a gene, they match it only by
   * chance.
   */
  boolean seesChange(int at) {
    return sees(at)
        && (weighing.pile.isCrossed(at)
            || Math.min(at - placement.start(), placement.end() - 1 - at) < Placer.CLIP);
  }

  private static boolean sees(PileUp pile, int at) {
    return pile.depth(at) > 0 && !pile.isInterrupted(at);
  }

  int length() {
    return placement.codes().length;
  }

  /**
   * A base that the reads refute counts twice, as one that they have yet to reach may still fit.
   */
  double flaws() {
    return (2 * doubtedBases + unseen) / (length() - insertedBases());
  }

  /**
   * Where reads cover only a part, as an amplicon's do, a shorter entry has less unseen. It still
   * yields to a slightly longer allele that the reads contradict less.
   */
  boolean yieldsTo(Match other) {
    return unseen > Placer.CLIP
        && other.haplotype.equals(haplotype)
        && other.doubts <= doubts - 1
        && other.length() >= length()
        && other.unseen <= unseen + length() / 10
        && other.overlap(this) >= span();
  }

  /** The bases of this target's long insertions, which reads may be too short to refute. */
  private int insertedBases() {
    return differences.stream()
        .mapToInt(difference -> difference.edit.growth())
        .filter(growth -> growth >= LongGaps.LONG)
        .sum();
  }

  /**
   * This target's differences that the reads favour, if they favour it as a whole. If it lacks
   * reads only on a few bases, its differences there are tried too, as they may be what stops the
   * reads.
   */
  List<Edit> favouredEdits() {
    boolean nearlyWhole = unseen <= Fragment.FLANK;
    return differences.stream()
        .map(Difference::edit)
        .filter(
            edit -> (doubts < 0 && !weighing.refutes(edit)) || (nearlyWhole && !sees(edit.at())))
        .filter(edit -> edit.added().indexOf(0) < 0)
        .toList();
  }

  /** The edits that add the target's few bases beyond the haplotype's ends, for reads to judge. */
  List<Edit> overhangs() {
    List<Edit> edits = new ArrayList<>();
    int before = placement.alignment().queryStart();
    int after = length() - placement.alignment().queryEnd();
    if (placement.start() == 0 && before > 0 && before <= Fragment.FLANK) {
      edits.add(Edit.of(0, 0, placement.codes(), 0, before));
    }
    if (placement.end() == weighing.pile.length() && after > 0 && after <= Fragment.FLANK) {
      edits.add(Edit.of(placement.end(), 0, placement.codes(), length() - after, after));
    }
    return edits;
  }

  /** The bases that both lie over, on one haplotype or on twins. */
  int overlap(Match other) {
    Placement onThis =
        other.haplotype.equals(haplotype)
            ? other.placement
            : haplotype.placeTarget(other.placement.codes());
    return onThis == null
        ? 0
        : Math.max(
            0,
            Math.min(placement.end(), onThis.end()) - Math.max(placement.start(), onThis.start()));
  }

  int span() {
    return placement.end() - placement.start();
  }
}
