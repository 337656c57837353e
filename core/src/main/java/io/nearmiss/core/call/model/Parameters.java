package io.nearmiss.core.call.model;

import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Setting;

/**
 * The user's limits, as fractions, and the model's constants. Odds and costs are natural logs.
 *
 * @param minDepth a base with fewer molecules is N in the consensus
 */
public record Parameters(double minCoverage, double minIdentity, double minShare, int minDepth) {
  /** The prior's cost of a new change: about a million to one, as a gene offers thousands. */
  public static final double CHANGE_COST = 13;

  /** That of a further allele from the panel. */
  public static final double ALLELE_COST = 9;

  /** A change at these odds, which errors seldom reach, leaves its base unsettled. */
  public static final double DOUBT = 11;

  /** Two answers are told apart at a hundred to one. */
  public static final double TOLD_APART = 4.6;

  /** Fewer molecules settle nothing, since a library's preparation can spoil one or two. */
  public static final int LEAST_MOLECULES = 3;

  /** For the same reason, one molecule gives no higher odds on one change. */
  public static final double MOLECULE_ODDS = 8.5;

  /** A contig is a consensus already, and its word counts so many times a read's. */
  public static final double CONTIG_WORTH = 5;

  /**
   * Sequencers misread some places far more often than others, on each strand apart. The chance of
   * an error rate falls with this power of it.
   */
  public static final double ERROR_TAIL = 2.5;

  /**
   * Noisy reads misread a modified base on one strand at any rate, at one place in ten thousand.
   */
  public static final double MISREAD_COST = 9.5;

  /** What an aligned base gains over a random one. */
  public static final double ALIGNED_BASE = 1.3;

  /** The cost of a read that leaves a haplotype where both go on. */
  public static final double CLIP_COST = 10;

  /** So many unaligned bases show that they part, and a gap of this size is a large change. */
  public static final int LARGE = 16;

  /** The most that a long read has of adapter and barcode at either end. */
  public static final int ADAPTER = 150;

  /** The longest usual primer. */
  public static final int PRIMER = 30;

  /** An alignment ends short of a difference that is nearer than this to the end of the read. */
  public static final int READ_END = 5;

  /** Sequences that are this alike are alleles, which only their differences can tell apart. */
  public static final double ALLELE_IDENTITY = 0.97;

  /**
   * A paralogue differs from a gene in about this share of its bases, and in half that at least.
   */
  public static final double PARALOGUE = 0.16;

  /** A row needs so many bases that no other row explains, unless its target is shorter. */
  public static final int LEAST_PART = 100;

  /** Thinning leaves so many molecules of the least minority that is reported. */
  private static final int KEPT_OF_A_MINORITY = 30;

  public static Parameters of(SearchSpec spec) {
    return new Parameters(
        spec.get(Setting.MIN_COVERAGE, 0.0) / 100,
        spec.get(Setting.MIN_IDENTITY, 0.0) / 100,
        spec.get(Setting.MIN_SHARE, 5.0) / 100,
        spec.get(Setting.MIN_DEPTH, 0));
  }

  /** How many segments are kept at each base of a target. */
  public int keptDepth() {
    return (int) Math.max(2L * minDepth, Math.round(KEPT_OF_A_MINORITY / Math.min(minShare, 0.05)));
  }
}
