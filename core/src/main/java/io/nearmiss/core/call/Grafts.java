package io.nearmiss.core.call;


import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Moves bases between two haplotypes of one gene. Short reads need it: where a haplotype is wrong,
 * its reads go to a sibling, and so never correct it.
 */
final class Grafts {
  /** From this mean depth on, a stretch without reads is no accident. */
  private static final double DEEP = 8;

  /** Haplotypes that differ in more than one base in so many are not alleles of one gene. */
  private static final int BASES_A_DIFFERENCE = 30;

  /** The share of both haplotypes' reads that shows them to have the same base. */
  private static final double NEARLY_ALL = 0.95;

  private final Haplotypes found;

  Grafts(Haplotypes found) {
    this.found = found;
  }

  /**
   * Gives a deep haplotype its sibling's bases where its own have no support. False if none needs
   * it.
   */
  boolean fillHole() {
    return anyPair(this::fillHole);
  }

  /**
   * The reads of one allele may be shared out between two haplotypes, of which one explains only a
   * part. This grafts that part onto the other, if the result explains them all.
   */
  boolean joinParts() {
    return anyPair(
        overlap -> {
          List<Read> reads = found.readsOf(overlap.first(), List.of(overlap.second()));
          List<Read> unshared =
              reads.stream().filter(read -> found.owners(read).size() == 1).toList();
          return join(overlap, reads) || join(overlap, unshared);
        });
  }

  /** Each overlap's first haplotype is the stock, and then its second. */
  private boolean anyPair(Predicate<Overlap> graft) {
    return found.overlaps().stream()
        .anyMatch(
            overlap ->
                graft.test(overlap) || Stream.ofNullable(overlap.swapped(found)).anyMatch(graft));
  }

  private boolean fillHole(Overlap overlap) {
    Haplotype stock = overlap.first();
    List<Read> reads = found.readsOf(stock);
    PileUp own = found.weigh(stock, reads).pile;
    double depth = IntStream.range(0, own.length()).mapToDouble(own::depth).average().orElse(0);
    // A copy that is cut short has a hole too, but its reads part from the gene there.
    if (found.copies > 1
        || depth < DEEP
        || BASES_A_DIFFERENCE * overlap.differences().size() > own.length()
        || own.longGaps.partings().findAny().isPresent()) {
      return false;
    }
    PileUp both = overlap.weighing().pile;
    List<Edit> unseen =
        overlap.differences().stream()
            .filter(edit -> edit.at() < own.length() && both.depth(edit.at()) >= DEEP)
            .filter(
                edit ->
                    across(edit, stock, reads)
                            < (1 - NEARLY_ALL) * across(edit, stock, overlap.reads())
                        || overlap.weighing().votes(edit).share() > NEARLY_ALL)
            .toList();
    if (!unseen.isEmpty()) {
      found.all.set(found.all.indexOf(stock), stock.corrected(unseen));
    }
    return !unseen.isEmpty();
  }

  /** The reads that reach far enough beyond an edit to show it, even in a short repeat. */
  private static double across(Edit edit, Haplotype haplotype, List<Read> reads) {
    int from = Math.max(0, edit.at() - Placer.CLIP);
    int to = Math.min(haplotype.codes.length, edit.at() + edit.removed() + Placer.CLIP);
    double weight = 0;
    for (Read read : reads) {
      Placement placement = Objects.requireNonNull(haplotype.placement(read));
      weight += placement.start() <= from && placement.end() >= to ? read.weight : 0;
    }
    return weight;
  }

  /** Grafts the differences that lie under some of the part's reads. */
  private boolean join(Overlap overlap, List<Read> reads) {
    Haplotype stock = overlap.first();
    Haplotype part = overlap.second();
    PileUp ofPart = found.weigh(stock, reads).pile;
    List<Edit> seen =
        overlap.differences().stream()
            .filter(edit -> edit.at() < ofPart.length() && ofPart.depth(edit.at()) > 0)
            .toList();
    if (seen.isEmpty() || seen.size() == overlap.differences().size()) {
      return false;
    }
    return found.tryOut(
        () -> {
          found.all.remove(part);
          found.all.set(found.all.indexOf(stock), stock.edited(seen, stock.novel));
          return found.margin(stock, found.reads) < 0 && found.margin(part, found.reads) < 0;
        });
  }
}
