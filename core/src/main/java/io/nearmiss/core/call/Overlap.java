package io.nearmiss.core.call;


import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Two haplotypes that lie over each other, with the reads of both piled on the first.
 *
 * @param differences the edits that would turn the first into the second where they overlap
 */
record Overlap(
    Haplotype first,
    Haplotype second,
    Placement placement,
    List<Edit> differences,
    List<Read> reads,
    Weighing weighing) {

  /** Null unless at least half of the shorter one aligns to the other. */
  static @Nullable Overlap of(Haplotypes found, Haplotype first, Haplotype second) {
    Placement placement = first.placeTarget(second.codes);
    if (placement == null
        || 2 * (placement.end() - placement.start())
            < Math.min(first.codes.length, second.codes.length)) {
      return null;
    }
    List<Edit> differences = new ArrayList<>();
    placement.forEachDifference((edit, _) -> differences.add(edit));
    List<Read> reads = found.readsOf(first, List.of(first, second));
    return new Overlap(first, second, placement, differences, reads, found.weigh(first, reads));
  }

  /** The same with the reads piled on the second, or null. */
  @Nullable Overlap swapped(Haplotypes found) {
    return of(found, /* first= */ second, /* second= */ first);
  }

  /** Whether the reads show two sequences where these overlap, and not one that both stand for. */
  boolean isMixed() {
    return differences.stream().mapToDouble(edit -> Math.max(0, weighing.oddsOfMixture(edit))).sum()
        >= Mixture.KNOWN / 2;
  }
}
