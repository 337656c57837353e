package io.nearmiss.core.call;


import io.nearmiss.core.panel.Panel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * Short reads show which two bases a sample has at each site, but not which go together. Of the
 * ways to join such sites, this takes the one that is nearest to two known alleles.
 */
final class Phasing {
  /** Every way is tried, and there are 2 to the power of one less than this. */
  private static final int MAX_BLOCKS = 10;

  private static final int CANDIDATES = 32;
  private static final int LINKING_READS = 2;

  /** A target, as the edits that make it of the first haplotype. */
  private record Known(int target, Set<Edit> edits, int overhang) {
    int distanceTo(List<Edit> others) {
      return overhang
          + edits.size()
          + others.size()
          - 2 * (int) others.stream().filter(edits::contains).count();
    }
  }

  private record Way(List<Edit> one, Known nearOne, List<Edit> other, Known nearOther) {
    int distance() {
      return nearOne.distanceTo(one) + nearOther.distanceTo(other);
    }
  }

  private Phasing() {}

  /** Replaces the overlap's two haplotypes, if its sites fall into blocks that no read links. */
  static void rephase(Panel panel, Haplotypes found, Overlap overlap) {
    List<List<Edit>> blocks = blocks(overlap, found.copies);
    if (blocks.size() < 2) {
      return;
    }
    List<Known> known = known(panel, overlap);
    if (known.isEmpty()) {
      return;
    }
    List<Way> ways = new ArrayList<>();
    for (int flips = 0; flips < 1 << blocks.size() - 1; flips++) {
      List<Edit> one = new ArrayList<>();
      List<Edit> other = new ArrayList<>();
      for (int block = 0; block < blocks.size(); block++) {
        ((flips >> block & 1) != 0 ? one : other).addAll(blocks.get(block));
      }
      ways.add(new Way(one, nearest(known, one), other, nearest(known, other)));
    }
    Way best = Collections.min(ways, Comparator.comparingInt(Way::distance));
    Haplotype one = overlap.first();
    Haplotype other = overlap.second();
    if (!best.one.isEmpty()) {
      one = overlap.first().edited(best.one, false);
      other = overlap.first().edited(best.other, false);
      found.all.set(found.all.indexOf(overlap.first()), one);
      found.all.set(found.all.indexOf(overlap.second()), other);
    }
    for (Way way : ways) {
      if (way.distance() == best.distance() && !way.equals(best)) {
        one.otherPhases.addAll(List.of(way.nearOne.target, way.nearOther.target));
        other.otherPhases.addAll(List.of(way.nearOne.target, way.nearOther.target));
      }
    }
  }

  /** The differences, cut wherever too few reads span two neighbours. */
  private static List<List<Edit>> blocks(Overlap overlap, int copies) {
    List<List<Edit>> blocks = new ArrayList<>();
    int previous = -1;
    for (Edit edit : overlap.differences()) {
      int from = previous;
      long linking =
          overlap.reads().stream()
              .map(read -> Objects.requireNonNull(overlap.first().placement(read)))
              .filter(read -> read.start() + 3 <= from && read.end() - 3 > edit.at())
              .count();
      boolean near = edit.at() - from < Placer.CLIP;
      if (blocks.isEmpty()
          || (!near && linking * copies < LINKING_READS && blocks.size() < MAX_BLOCKS)) {
        blocks.add(new ArrayList<>());
      }
      blocks.getLast().add(edit);
      previous = edit.at();
    }
    return blocks;
  }

  private static List<Known> known(Panel panel, Overlap overlap) {
    Haplotype first = overlap.first();
    List<Known> known = new ArrayList<>();
    for (int target :
        panel.nearest(
            panel.family(first.origin), CANDIDATES, first.codes, overlap.second().codes)) {
      Placement placement = first.placeTarget(panel.codes(target));
      if (placement != null && 2 * (placement.end() - placement.start()) > first.codes.length) {
        Set<Edit> edits = new HashSet<>();
        placement.forEachDifference((edit, _) -> edits.add(edit));
        // An entry that does not reach a site is no evidence for either base there.
        overlap.differences().stream()
            .filter(edit -> edit.at() < placement.start() || edit.at() >= placement.end())
            .forEach(edit -> edits.add(new Edit(edit.at(), 0, "")));
        known.add(
            new Known(
                target,
                edits,
                placement.codes().length
                    - placement.alignment().queryEnd()
                    + placement.alignment().queryStart()));
      }
    }
    return known;
  }

  private static Known nearest(List<Known> known, List<Edit> edits) {
    return Collections.min(known, Comparator.comparingInt(each -> each.distanceTo(edits)));
  }
}
