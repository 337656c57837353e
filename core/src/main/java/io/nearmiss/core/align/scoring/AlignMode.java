package io.nearmiss.core.align.scoring;

/** Which parts of the two sequences an alignment must cover. */
public enum AlignMode {
  /** Both, from end to end. */
  GLOBAL,
  /** The best-scoring stretch of each. */
  LOCAL,
  /** The whole query, anywhere in the target. */
  INFIX,
  /** Both, pairing as many equal letters as possible and no others. */
  LCS
}
