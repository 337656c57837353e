package io.nearmiss.core.call;

import io.nearmiss.core.align.extend.Extender;
import io.nearmiss.core.panel.Panel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Finds the fewest haplotypes that explain a family's reads. It tries the targets of the reads that
 * are explained worst, and then splits haplotypes whose reads disagree. Each one that it takes is
 * corrected to what its reads establish.
 */
final class HaplotypeFinder {
  /** The search for further targets ends after so many in a row that the reads do not bear out. */
  private static final int MAX_REFUSED = 3;

  /** What a target's reads must lack in score, in all, for it to be tried: two bases' worth. */
  private static final int LEAST_SHORTFALL = 12;

  private static final int MAX_CORRECTIONS = 7;
  private static final int MAX_SPLITS = 12;
  private static final int SIBLINGS_TRIED = 6;

  /** A base is looked into if it has two values at these odds, and the rarer has this share. */
  private static final double MIXED_ODDS = 4;

  private static final double MIXED_SHARE = 0.1;

  private final Panel panel;
  private final int family;
  private final Extender extender;
  private final Haplotypes found;

  /** So that a sibling which is dropped again is not added for ever. */
  private final Set<Integer> triedSiblings = new HashSet<>();

  private HaplotypeFinder(Panel panel, int family, Extender extender, Haplotypes found) {
    this.panel = panel;
    this.family = family;
    this.extender = extender;
    this.found = found;
  }

  static Haplotypes find(Panel panel, int family, List<Read> reads, int copies, Extender extender) {
    var finder = new HaplotypeFinder(panel, family, extender, new Haplotypes(reads, copies));
    finder.addTargets();
    finder.settle();
    for (int round = 0; round < MAX_SPLITS && finder.split(); round++) {
      finder.settle();
    }
    finder.recombine();
    finder.substitute();
    finder.joinTwins();
    finder.rephase();
    return finder.found;
  }

  private void addTargets() {
    Set<Integer> tried = new HashSet<>();
    for (int refused = 0; refused < MAX_REFUSED; ) {
      int target = worstExplained(tried);
      if (target < 0) {
        return;
      }
      tried.add(target);
      Haplotype haplotype = of(target);
      if (!found.holds(haplotype.codes) && found.margin(haplotype, found.reads) >= 0) {
        found.all.add(haplotype);
        correct(found.all.size() - 1);
        refused = 0;
      } else {
        refused++;
      }
    }
  }

  /** The target whose reads fall shortest of their own hits, or -1. Large shortfalls count most. */
  private int worstExplained(Set<Integer> tried) {
    Map<Integer, Double> shortfalls = new TreeMap<>();
    for (Read read : found.reads) {
      if (!tried.contains(read.fragment.target)) {
        double shortfall = Math.max(0, found.shortfall(read));
        shortfalls.merge(
            read.fragment.target, read.weight * found.copies * shortfall * shortfall, Double::sum);
      }
    }
    return shortfalls.entrySet().stream()
        .filter(entry -> entry.getValue() >= LEAST_SHORTFALL * LEAST_SHORTFALL / 2.0)
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(-1);
  }

  private void recombine() {
    var grafts = new Grafts(found);
    for (int round = 0; round < MAX_SPLITS && (grafts.fillHole() || grafts.joinParts()); round++) {
      settle();
    }
  }

  private void substitute() {
    var substitutes = new Substitutes(panel, family, extender, found);
    while (substitutes.joinMosaic()) {
      correct(found.all.size() - 1);
      settle();
    }
    for (int i = 0; i < found.all.size(); i++) {
      if (substitutes.turnRound(i)) {
        correct(i);
      }
    }
  }

  /** Twins pool their reads, and so may be corrected further. */
  private void joinTwins() {
    found.findTwins();
    for (int i = 0; i < found.all.size(); i++) {
      if (found.twinsOf(found.all.get(i)).size() > 1) {
        correct(i);
      }
    }
  }

  private void rephase() {
    for (Overlap overlap : found.overlaps()) {
      boolean current = found.all.contains(overlap.first()) && found.all.contains(overlap.second());
      if (current
          && found.twinsOf(overlap.first()).size() == 1
          && found.twinsOf(overlap.second()).size() == 1) {
        Phasing.rephase(panel, found, overlap);
      }
    }
  }

  private void settle() {
    for (boolean changed = found.all.size() > 1; changed; ) {
      int before = found.all.size();
      for (int i = 0; i < before; i++) {
        correct(i);
      }
      found.dropNeedless();
      changed = found.all.size() < before;
    }
  }

  /** Makes the edits that the reads establish, or else those of a known allele that they favour. */
  private void correct(int index) {
    var drafted = new BitSet();
    for (int round = 0; round < MAX_CORRECTIONS; round++) {
      Haplotype haplotype = found.all.get(index);
      Weighing weighing = found.weigh(haplotype, found.readsOf(haplotype));
      List<Edit> common = weighing.commonEdits();
      // A long gap is first copied from one read, errors and all, so there a majority is enough.
      List<Edit> edits =
          common.stream()
              .filter(
                  edit ->
                      weighing.establishes(edit)
                          || (drafted.get(edit.at()) && weighing.votes(edit).share() > 0.5))
              .toList();
      for (Edit gap : edits) {
        if (gap.isLongGap()) {
          int end = gap.at() + gap.added().length() + Placer.CLIP;
          drafted.set(Math.max(0, gap.at() - Placer.CLIP + 1), end);
        }
      }
      if (edits.isEmpty()) {
        edits = towardsKnown(Match.ranked(panel, haplotype, weighing));
      }
      if (edits.isEmpty()) {
        return;
      }
      found.all.set(index, haplotype.corrected(edits));
    }
  }

  /**
   * The edits of the best target that the reads favour, or else the ends that a rival has beyond
   * it.
   */
  private static List<Edit> towardsKnown(List<Match> ranked) {
    if (ranked.isEmpty()) {
      return List.of();
    }
    Match best = ranked.getFirst();
    if (!best.favouredEdits().isEmpty()) {
      return best.favouredEdits();
    }
    return ranked.stream()
        .filter(
            match ->
                match.doubts() <= best.doubts()
                    && (match.target() == best.target() || best.doubts() > 0))
        .map(Match::overhangs)
        .filter(edits -> !edits.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  /** Adds a sibling of each haplotype whose reads call for one, and says whether there was any. */
  private boolean split() {
    boolean added = false;
    for (Haplotype haplotype : List.copyOf(found.all)) {
      List<Read> own = found.readsOf(haplotype);
      Haplotype best = null;
      double most = 0;
      for (Haplotype sibling : siblings(haplotype, own)) {
        double margin = found.holds(sibling.codes) ? 0 : found.margin(sibling, own);
        if (margin > most) {
          best = sibling;
          most = margin;
        }
      }
      if (best != null && triedSiblings.add(Arrays.hashCode(best.codes))) {
        found.all.add(best);
        added = true;
      }
    }
    return added;
  }

  /** The known alleles that the mixed bases allow, and the consensus of the reads that differ. */
  private List<Haplotype> siblings(Haplotype haplotype, List<Read> own) {
    Weighing weighing = found.weigh(haplotype, own);
    List<Edit> mixed =
        IntStream.range(0, haplotype.codes.length)
            .filter(at -> weighing.pile.count(at, weighing.pile.runnerUp(at)) >= 2)
            .mapToObj(at -> Edit.substitution(at, 1 << weighing.pile.runnerUp(at)))
            .filter(
                edit ->
                    weighing.votes(edit).share() >= MIXED_SHARE
                        && weighing.oddsOfMixture(edit) >= MIXED_ODDS)
            .toList();
    if (mixed.isEmpty()) {
      return List.of();
    }
    Edit strongest =
        Collections.max(mixed, Comparator.comparingDouble(edit -> weighing.oddsOfMixture(edit)));
    Weighing differing =
        found.weigh(
            haplotype, own.stream().filter(read -> shows(haplotype, read, strongest)).toList());
    List<Edit> linked =
        mixed.stream().filter(edit -> differing.votes(edit).share() >= 2.0 / 3).toList();
    Haplotype minor = haplotype.edited(linked, true);
    Set<Integer> known =
        new LinkedHashSet<>(panel.nearest(family, SIBLINGS_TRIED / 2, minor.codes));
    known.addAll(
        panel.nearest(
            family,
            SIBLINGS_TRIED,
            haplotype.codes,
            minor.codes,
            Edit.apply(haplotype.codes, mixed)));
    List<Haplotype> siblings = new ArrayList<>(known.stream().map(this::of).toList());
    // The linked bases were chosen for fitting these reads, so the strongest must pass by itself.
    if (found.margin(haplotype.edited(List.of(strongest), true), own) > 0
        || weighing.oddsOfMixture(strongest) >= Weighing.ESTABLISHED) {
      siblings.add(minor);
    }
    return siblings;
  }

  private static boolean shows(Haplotype haplotype, Read read, Edit wanted) {
    boolean[] shown = {false};
    Objects.requireNonNull(haplotype.placement(read))
        .forEachDifference((edit, _) -> shown[0] |= edit.equals(wanted));
    return shown[0];
  }

  private Haplotype of(int target) {
    return new Haplotype(target, panel.codes(target), false, extender);
  }
}
