package io.nearmiss.core.call;


import org.jspecify.annotations.Nullable;

/** A fragment that was kept, while a family's calls are worked out. */
final class Read {
  final Fragment fragment;

  /** How many fragments it stands for, as evidence. */
  final double weight;

  /**
   * The same, scaled so that the sums over a reservoir are its true counts of reads and of bases.
   */
  final double asReads;

  final double asDepth;

  private byte @Nullable [] codes;

  Read(Fragment fragment, double weight, double asReads, double asDepth) {
    this.fragment = fragment;
    this.weight = weight;
    this.asReads = asReads;
    this.asDepth = asDepth;
  }

  byte[] codes() {
    if (codes == null) {
      codes = fragment.codes();
    }
    return codes;
  }
}
