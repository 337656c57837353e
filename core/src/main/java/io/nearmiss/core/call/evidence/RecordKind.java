package io.nearmiss.core.call.evidence;

import io.nearmiss.core.hit.Cigar;
import java.util.HashMap;
import java.util.Map;

/**
 * Tells whether a sample's records are contigs or reads. Reads have qualities or a sequencer's
 * names, or are short, or have a sequencer's gaps, or cover most genes several times over.
 */
public final class RecordKind {
  /** Short reads are shorter, unless a record is just the gene. */
  private static final int LEAST_CONTIG = 500;

  /** Reads are seldom longer, so such a record shows an assembly at any depth. */
  private static final int LONGEST_READ = 100_000;

  /** An assembly has fewer copies of most genes, in thousandths. */
  private static final int MOST_COPIES = 2500;

  /** Genes seldom differ by gaps that break the frame, whereas half of a noisy read's errors do. */
  private static final int BASES_A_GAP = 300;

  private static final int DIFFERENCES_A_GAP = 4;

  /** By family, in thousandths of a target, so that the sums do not depend on the order. */
  private final Map<Integer, Long> depths = new HashMap<>();

  private boolean sequenced;
  private boolean anyLong;
  private long bases;
  private long basesOfShortRecords;
  private long gaps;
  private long differences;

  public void add(Segment segment, int family, int targetLength) {
    sequenced |= segment.sequenced();
    if (sequenced) {
      return;
    }
    int span = segment.end() - segment.start();
    anyLong |= segment.recordLength() > LONGEST_READ;
    bases += span;
    basesOfShortRecords +=
        segment.recordLength() < Math.min(LEAST_CONTIG, 0.9 * targetLength) ? span : 0;
    depths.merge(family, 1000L * span / targetLength, Long::sum);
    for (int run : segment.hit().runs()) {
      int operation = Cigar.operation(run);
      boolean gap = operation == Cigar.INSERTION || operation == Cigar.DELETION;
      gaps += gap && Cigar.length(run) < 3 ? 1 : 0;
      differences += gap ? 1 : operation == Cigar.MISMATCH ? Cigar.length(run) : 0;
    }
  }

  public boolean isAssembly() {
    boolean noisy =
        gaps >= 4 && gaps * BASES_A_GAP > bases && gaps * DIFFERENCES_A_GAP > differences;
    long deep = depths.values().stream().filter(depth -> depth > MOST_COPIES).count();
    return !sequenced
        && !noisy
        && (anyLong || (2 * basesOfShortRecords < bases && 2 * deep < depths.size()));
  }
}
