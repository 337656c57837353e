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

  /**
   * A methylated site is misread on both strands. Twice this is between {@link #DOUBT} and {@link
   * #CHANGE_COST}, so such a base is unsettled unless nearly all molecules agree.
   */
  public static final double METHYLATED_COST = 5.7;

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

  /** The weight of two molecules, less the play of soft assignments. One may hold any error. */
  public static final double TWO_MOLECULES = 1.5;

  /** A base is covered from this weight, so that a molecule that two alleles share covers both. */
  public static final double COVERED = 0.4;

  /** An edit that this share of the molecules shows is put to the vote, however few they are. */
  public static final double COMMON = 0.25;

  /** Votes are tied if each side has this share of the molecules. */
  public static final double TIE = 0.4;

  /** Reads that pass through a primer unmask it, unless they are strays: below this share. */
  public static final double STRAYS = 0.02;

  /** The ends of an amplicon's molecules form a stack, which has this share of the depth there. */
  public static final double STACK_SHARE = 0.05;

  /** A stack also has this share of the ends nearby, which few shotgun ends have. */
  public static final double STACK_OF_NEARBY = 0.2;

  /** In a library of amplicons, most molecules have copies that are this share of the depth. */
  public static final double COPIES_SHARE = 0.15;

  /** A library is one of amplicons if this share of its reads are. */
  public static final double AMPLICONS = 1.0 / 3;

  /** Reads that leave a gene and never return may be chimeras, unless they are this share. */
  public static final double CHIMERIC_BREAKS = 0.2;

  /** Reads that barely pass a junction miss it. They are under this share of the others. */
  public static final double OVERLOOKED_JUNCTIONS = 0.3;

  /** Chimeras may link this share of a deep gene's reads to another gene. */
  public static final double CHIMERIC_LINKS = 0.05;

  /** A known allele is tried if molecules show this share of its edits, as reads may miss a few. */
  public static final double SHOWN_EDITS = 0.7;

  /** A molecule phases a new allele if it spans this share of it. */
  public static final double END_TO_END = 0.9;

  /** A base below this share of the usual depth has lost its reads to another haplotype. */
  public static final double HOLE = 0.25;

  /** A paralogue has so many differences. Poor reads or a minority may share fewer. */
  public static final int PARALOGUE_DIFFERENCES = 8;

  /** Genes resemble each other if so many k-mers agree, as at one difference in seven bases. */
  public static final double RESEMBLING = 0.18;

  /** Targets that share less of the longer one's covered bases are different entries. */
  public static final double ALIKE_SPAN = 0.8;

  /** An established difference takes away the support of so many bases, as in an alignment. */
  public static final double BASES_A_CHANGE = 4;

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
