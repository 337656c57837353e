package io.nearmiss.core.call.propose;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.call.model.Edit;
import io.nearmiss.core.call.model.Family;
import io.nearmiss.core.call.model.Fit;
import io.nearmiss.core.call.model.Haplotype;
import io.nearmiss.core.call.model.Match;
import io.nearmiss.core.call.model.Parameters;
import io.nearmiss.core.call.model.Pile;
import io.nearmiss.core.call.model.Placement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Short reads of one mosaic or distant gene may be shared out among several haplotypes, each of
 * which then has holes. This offers one sequence in their place: a target, or a splice of two.
 */
final class Recombinants {
  private static final int TARGETS_TRIED = 3;

  private record Donor(Pile pile, boolean turned, byte[] codes) {}

  private Recombinants() {}

  static List<Pile> join(Family family, List<Pile> piles) {
    List<Pile> holed =
        piles.size() < 2 ? List.of() : piles.stream().filter(Recombinants::hasHoles).toList();
    if (holed.isEmpty()) {
      return piles;
    }
    List<byte[]> covered = holed.stream().map(Pile::coveredBases).toList();
    Stream<Haplotype> offered =
        Stream.concat(
            holed.size() < 2
                ? Stream.empty()
                : Match.nearest(family, TARGETS_TRIED, covered).stream().map(family::target),
            holed.stream().flatMap(host -> splice(host, piles).stream()));
    List<Haplotype> standing = Proposals.haplotypes(piles);
    for (Haplotype haplotype : offered.filter(each -> !standing.contains(each)).toList()) {
      List<Haplotype> all = new ArrayList<>(standing);
      all.add(haplotype);
      // Any sequence that overlaps two genes gains a little, so it must make both needless.
      List<Haplotype> left = new Fit(family, all).pruned(standing.size()).haplotypes;
      if (left.size() < standing.size()) {
        return join(family, Proposals.settle(family, left));
      }
    }
    return piles;
  }

  /** The host, with the bases of the haplotype most like it wherever that has far more reads. */
  private static Optional<Haplotype> splice(Pile host, List<Pile> piles) {
    Haplotype haplotype = host.haplotype;
    Donor donor =
        piles.stream()
            .filter(other -> !other.equals(host))
            .flatMap(
                other ->
                    Stream.of(
                        new Donor(other, false, other.haplotype.codes),
                        new Donor(other, true, Match.turned(other.haplotype.codes))))
            .max(Comparator.comparingInt(each -> haplotype.placer.shared(each.codes)))
            .orElseThrow();
    Alignment alignment = haplotype.placer.whole(donor.codes);
    if (alignment == null) {
      return Optional.empty();
    }
    List<Integer> inDonor = new ArrayList<>();
    List<Edit> differences = Placement.differences(alignment, donor.codes, inDonor);
    List<Edit> taken = new ArrayList<>();
    for (int n = 0; n < differences.size(); n++) {
      int at = Math.min(inDonor.get(n), donor.codes.length - 1);
      if (host.depth(differences.get(n))
          < Parameters.HOLE * donor.pile.depth(donor.turned ? donor.codes.length - 1 - at : at)) {
        taken.add(differences.get(n));
      }
    }
    return taken.isEmpty() || taken.size() == differences.size()
        ? Optional.empty()
        : Optional.of(haplotype.edited(taken));
  }

  private static boolean hasHoles(Pile pile) {
    var depths =
        IntStream.range(0, pile.haplotype.codes.length)
            .mapToDouble(pile::depth)
            .summaryStatistics();
    return depths.getMin() < Parameters.HOLE * depths.getAverage();
  }
}
