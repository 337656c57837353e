package io.nearmiss.gateway.summary;

import java.util.Comparator;

/**
 * The evidence for one target.
 *
 * @param bestReads reads of which no other target explains the same stretch better
 * @param sharedReads the same, but a read counts 1/n for each of n targets that tie on it
 * @param breadth the share of the target that hits span
 * @param depth the mean number of hits over a letter of the target
 * @param identity matching letters as a share of all alignment columns
 * @param score {@code sharedReads} times {@code breadth}. The first factor sets a gene above its
 *     near-identical alleles, the second above targets of which only a scrap is present
 */
public record Figures(
    long hits,
    long reads,
    long bestReads,
    double sharedReads,
    double breadth,
    double depth,
    double identity,
    double score) {

  static final Comparator<Figures> STRONGEST_FIRST =
      Comparator.comparingDouble(Figures::score)
          .thenComparingDouble(Figures::breadth)
          .thenComparingDouble(Figures::identity)
          .thenComparingLong(Figures::reads)
          .reversed();
}
