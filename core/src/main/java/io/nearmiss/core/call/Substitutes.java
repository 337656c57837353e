package io.nearmiss.core.call;


import io.nearmiss.core.align.extend.Extender;
import io.nearmiss.core.panel.Panel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Finds the targets that a search from one haplotype's neighbours to the next cannot reach. */
final class Substitutes {
  private static final int MOSAICS_TRIED = 6;

  private final Panel panel;
  private final int family;
  private final Extender extender;
  private final Haplotypes found;

  Substitutes(Panel panel, int family, Extender extender, Haplotypes found) {
    this.panel = panel;
    this.family = family;
    this.extender = extender;
    this.found = found;
  }

  /**
   * The short reads of a mosaic gene are shared out among its parents, each covered in part. This
   * puts one target in the place of several such haplotypes, and says whether there was one.
   */
  boolean joinMosaic() {
    if (found.all.size() < 2) {
      return false;
    }
    List<byte[]> seen = new ArrayList<>();
    List<Haplotype> partial = new ArrayList<>();
    for (Haplotype haplotype : found.all) {
      byte[] codes = weigh(haplotype).pile.seenCodes();
      if (unknown(codes) - unknown(haplotype.codes) > Fragment.FLANK) {
        partial.add(haplotype);
      }
      seen.addAll(List.of(codes, Haplotype.turned(codes)));
    }
    return !partial.isEmpty()
        && panel.nearest(family, MOSAICS_TRIED, seen.toArray(byte[][]::new)).stream()
            .map(target -> new Haplotype(target, panel.codes(target), false, extender))
            .anyMatch(mosaic -> found.tryOut(() -> replacesSeveral(mosaic, partial)));
  }

  /**
   * A panel may give alleles of one gene on opposite strands. This turns a haplotype round if a
   * target on the other strand fits it better, and says whether it did.
   */
  boolean turnRound(int index) {
    Haplotype haplotype = found.all.get(index);
    if (Arrays.equals(haplotype.codes, panel.codes(haplotype.origin))) {
      return false;
    }
    byte[] codes = Haplotype.turned(haplotype.codes);
    int target = panel.nearest(family, 1, codes).getFirst();
    var turned = new Haplotype(target, codes, haplotype.novel, extender);
    if (!turned.resembles(panel.codes(target))) {
      return false;
    }
    double before = leastFlaws(haplotype);
    return found.tryOut(
        () -> {
          found.all.set(index, turned);
          return leastFlaws(turned) < before;
        });
  }

  private boolean replacesSeveral(Haplotype mosaic, List<Haplotype> partial) {
    int before = found.all.size();
    List<Haplotype> parts = Stream.concat(partial.stream(), found.all.stream()).distinct().toList();
    found.all.add(mosaic);
    for (Haplotype part : parts) {
      if (found.margin(part, found.reads) < 0) {
        found.all.remove(part);
      }
    }
    return found.all.size() < before;
  }

  private double leastFlaws(Haplotype haplotype) {
    return Match.ranked(panel, haplotype, weigh(haplotype)).stream()
        .mapToDouble(Match::flaws)
        .min()
        .orElse(Double.MAX_VALUE);
  }

  private Weighing weigh(Haplotype haplotype) {
    return found.weigh(haplotype, found.readsOf(haplotype));
  }

  private static int unknown(byte[] codes) {
    int count = 0;
    for (byte code : codes) {
      count += code == 0 ? 1 : 0;
    }
    return count;
  }
}
