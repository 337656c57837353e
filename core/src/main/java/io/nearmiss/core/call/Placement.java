package io.nearmiss.core.call;


import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.align.extend.Extender;
import io.nearmiss.core.hit.Cigar;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * A sequence aligned to a haplotype.
 *
 * @param codes the sequence along the haplotype
 * @param turned whether that is its reverse complement
 * @param alignment its score is that before the ends were forced
 * @param clippedLeft whether both go on to the left, but differ there
 */
record Placement(
    byte[] codes, boolean turned, Alignment alignment, boolean clippedLeft, boolean clippedRight) {
  // Natural logs of odds. They are fixed, since they only compare haplotypes of one read.
  private static final double EXPLAINED_BASE = 1.3;
  private static final double ERROR = 4;
  private static final double CLIP = 10;

  /** By the length of the homopolymer, in which sequencers often lose or gain a base. */
  private static final double[] GAP_IN_RUN = {ERROR, ERROR, ERROR, 3, 2, 1};

  /** Takes a difference, and where it starts in the placed sequence. */
  interface Differences {
    void accept(Edit edit, int inSequence);
  }

  int start() {
    return alignment.targetStart();
  }

  int end() {
    return alignment.targetEnd();
  }

  /**
   * An amplicon's reads all meet their adapter at one base, which is no break in the gene. On a
   * side that may be an adapter, this ends the read at its last firm match.
   */
  Placement withoutAdapters(boolean mayBeLeft, boolean mayBeRight) {
    int flank = Fragment.FLANK + Placer.CLIP;
    boolean left = mayBeLeft && clippedLeft && alignment.queryStart() <= flank;
    boolean right = mayBeRight && clippedRight && codes.length - alignment.queryEnd() <= flank;
    if (!left && !right) {
      return this;
    }
    int[] runs = alignment.runs();
    int from = 0;
    int to = runs.length;
    while (left && from + 1 < to && from < Extender.MAX_LOOSE_RUNS && !isFirm(runs[from])) {
      from++;
    }
    while (right
        && from + 1 < to
        && runs.length - to < Extender.MAX_LOOSE_RUNS
        && !isFirm(runs[to - 1])) {
      to--;
    }
    var firm =
        new Alignment(
            alignment.score(),
            alignment.queryStart() + sum(Cigar::onQuery, 0, from),
            alignment.queryEnd() - sum(Cigar::onQuery, to, runs.length),
            start() + sum(Cigar::onTarget, 0, from),
            end() - sum(Cigar::onTarget, to, runs.length),
            Arrays.copyOfRange(runs, from, to));
    return new Placement(codes, turned, firm, clippedLeft && !left, clippedRight && !right);
  }

  private static boolean isFirm(int run) {
    return Cigar.operation(run) == Cigar.MATCH && Cigar.length(run) >= Extender.FIRM;
  }

  private int sum(IntUnaryOperator bases, int fromRun, int toRun) {
    return Arrays.stream(alignment.runs(), fromRun, toRun).map(bases).sum();
  }

  /** The edits that would turn the haplotype into this sequence, in order. */
  void forEachDifference(Differences sink) {
    int i = alignment.queryStart();
    int j = start();
    for (int run : alignment.runs()) {
      int length = Cigar.length(run);
      int operation = Cigar.operation(run);
      if (operation == Cigar.MISMATCH) {
        for (int n = 0; n < length; n++) {
          sink.accept(Edit.substitution(j + n, codes[i + n]), i + n);
        }
      } else if (operation == Cigar.INSERTION) {
        sink.accept(Edit.of(j, 0, codes, i, length), i);
      } else if (operation == Cigar.DELETION) {
        sink.accept(new Edit(j, length, ""), i);
      }
      i += operation == Cigar.DELETION ? 0 : length;
      j += operation == Cigar.INSERTION ? 0 : length;
    }
  }

  /** The log odds that the haplotype gave rise to the read, against chance. */
  double fit(byte[] haplotype) {
    double[] fit = {
      EXPLAINED_BASE * (alignment.queryEnd() - alignment.queryStart())
          - (clippedLeft ? CLIP : 0)
          - (clippedRight ? CLIP : 0)
    };
    forEachDifference(
        (edit, _) -> {
          int further = edit.removed() + edit.added().length() - 1;
          fit[0] -=
              edit.isSubstitution()
                  ? ERROR
                  : GAP_IN_RUN[Math.min(edit.runLength(haplotype), GAP_IN_RUN.length - 1)]
                      + EXPLAINED_BASE * further;
        });
    return Math.max(0, fit[0]);
  }
}
