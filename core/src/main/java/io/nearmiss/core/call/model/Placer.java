package io.nearmiss.core.call.model;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.align.extend.Extender;
import io.nearmiss.core.align.extend.Steps;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.sequence.Bases;
import io.nearmiss.core.sequence.Kmers;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Aligns sequences to one haplotype, from the k-mers that they share with it. */
public final class Placer {
  /**
   * An end of the haplotype this near is aligned even at a loss, or changes there would be hidden.
   */
  static final int FORCED_END = 24;

  private static final int LONGEST_END_GAP = 3;
  static final int LEAST_SCORE = 50;
  private static final int DIAGONALS = 16;

  final int k;
  private final byte[] haplotype;
  private final Extender extender;
  private int[] kmers = new int[0];

  /** A hash table: where a k-mer first occurs plus one, negated if it occurs again. */
  private int[] slots = new int[0];

  public Placer(byte[] haplotype, Extender extender) {
    this.haplotype = haplotype;
    this.extender = extender;
    k = haplotype.length < 1 << 16 ? 11 : 15;
  }

  int length() {
    return haplotype.length;
  }

  /** How many of these k-mers the haplotype has. */
  int shared(int[] others) {
    index();
    int shared = 0;
    for (int kmer : others) {
      shared += kmer >= 0 && slots[slotOf(kmer)] != 0 ? 1 : 0;
    }
    return shared;
  }

  public int shared(byte[] codes) {
    return shared(Kmers.of(codes, k));
  }

  /**
   * The alignment of a gene, up to its own ends or the haplotype's where those are near; or null.
   */
  public @Nullable Alignment whole(byte[] codes) {
    Alignment local = local(codes, LEAST_SCORE);
    return local == null
        ? null
        : BalancedGaps.closed(forceEnds(codes, local, true, true, true), codes, haplotype);
  }

  @Nullable Alignment local(byte[] codes, int leastScore) {
    index();
    long seed = seed(codes);
    if (seed < 0) {
      return null;
    }
    Alignment local =
        extender.extend(
            new Extender.Seed(
                Bases.of(codes), (int) (seed >>> 32), Bases.of(haplotype), (int) seed, k));
    return local.score() < Math.min(leastScore, haplotype.length) ? null : local;
  }

  /** {@code whole} says that the sequence is a gene, whose own ends are forced too. */
  Alignment forceEnds(
      byte[] codes, Alignment local, boolean onLeft, boolean onRight, boolean whole) {
    int[] left =
        onLeft
            ? end(codes, local.queryStart() - 1, local.targetStart() - 1, -1, whole)
            : new int[0];
    int[] right = onRight ? end(codes, local.queryEnd(), local.targetEnd(), 1, whole) : new int[0];
    if (left.length + right.length == 0) {
      return local;
    }
    var cigar = new Cigar();
    for (int column = left.length - 1; column >= 0; column--) {
      cigar.add(left[column], 1);
    }
    for (int run : local.runs()) {
      cigar.add(Cigar.operation(run), Cigar.length(run));
    }
    for (int operation : right) {
      cigar.add(operation, 1);
    }
    return new Alignment(
        local.score(),
        local.queryStart() - without(left, Cigar.DELETION),
        local.queryEnd() + without(right, Cigar.DELETION),
        local.targetStart() - without(left, Cigar.INSERTION),
        local.targetEnd() + without(right, Cigar.INSERTION),
        Arrays.copyOf(cigar.runs(), cigar.size()));
  }

  /** Most targets only have their own hits read, and need no table. */
  private void index() {
    if (slots.length > 0) {
      return;
    }
    kmers = Kmers.of(haplotype, k);
    slots = new int[Integer.highestOneBit(kmers.length + 1) * (k < 15 ? 8 : 4)];
    for (int j = 0; j < kmers.length; j++) {
      if (kmers[j] >= 0) {
        int slot = slotOf(kmers[j]);
        slots[slot] = slots[slot] == 0 ? j + 1 : -Math.abs(slots[slot]);
      }
    }
  }

  /** A shared k-mer as {@code i << 32 | j}, amid those of the most common diagonal; or -1. */
  private long seed(byte[] codes) {
    int[] own = Kmers.of(codes, k);
    // Each is its diagonal and then its start in the sequence.
    long[] seeds = new long[own.length];
    int count = 0;
    long repeated = -1;
    for (int i = 0; i < own.length; i++) {
      int found = own[i] < 0 ? 0 : slots[slotOf(own[i])];
      if (found > 0) {
        seeds[count++] = (long) (found - 1 - i) << 32 | i;
        // Its neighbours would only say the same.
        i += k - 1;
      } else if (found < 0 && repeated < 0) {
        repeated = (long) i << 32 | -found - 1;
      }
    }
    Arrays.sort(seeds, 0, count);
    int best = -1;
    for (int from = 0, to = 0, most = 0; from < count; from++) {
      while (to < count && (seeds[to] >> 32) - (seeds[from] >> 32) < DIAGONALS) {
        to++;
      }
      if (to - from > most) {
        most = to - from;
        best = (from + to) / 2;
      }
    }
    return best < 0
        ? repeated
        : (long) (int) seeds[best] << 32 | (int) seeds[best] + (seeds[best] >> 32);
  }

  /** The columns from an alignment's end outwards to the haplotype's, with at most one gap. */
  private int[] end(byte[] codes, int i, int j, int step, boolean whole) {
    int inSequence = step < 0 ? i + 1 : codes.length - i;
    int inHaplotype = step < 0 ? j + 1 : haplotype.length - j;
    boolean sequenceEnds = whole && inSequence < inHaplotype;
    int length = sequenceEnds ? inSequence : inHaplotype;
    int[] best = new int[0];
    if (length == 0 || length > FORCED_END) {
      return best;
    }
    int bestScore = Integer.MIN_VALUE;
    // 0, 1, -1, 2 and so on: ties go to the shorter gap. Above 0 it is an insertion.
    for (int gap = 0; gap <= LONGEST_END_GAP; gap = gap > 0 ? -gap : 1 - gap) {
      int pairs = length - Math.max(0, sequenceEnds ? gap : -gap);
      boolean fits =
          pairs > 0
              && pairs + Math.max(0, gap) <= inSequence
              && pairs + Math.max(0, -gap) <= inHaplotype;
      for (int before = 0; fits && before < (gap == 0 ? 1 : pairs); before++) {
        int[] columns = new int[pairs + Math.abs(gap)];
        Arrays.fill(columns, gap > 0 ? Cigar.INSERTION : Cigar.DELETION);
        int score = gap == 0 ? 0 : Steps.GAP_OPEN + Steps.GAP_EXTEND * Math.abs(gap);
        for (int pair = 0; pair < pairs; pair++) {
          int shift = pair < before ? 0 : gap;
          boolean equal =
              (codes[i + step * (pair + Math.max(0, shift))]
                      & haplotype[j + step * (pair + Math.max(0, -shift))])
                  != 0;
          columns[pair + Math.abs(shift)] = equal ? Cigar.MATCH : Cigar.MISMATCH;
          score += equal ? Steps.MATCH : Steps.MISMATCH;
        }
        // A read that itself ends here is not made to reach further by a gap.
        if (score > bestScore && (gap == 0 || best.length > 0)) {
          best = columns;
          bestScore = score;
        }
      }
    }
    return best;
  }

  private static int without(int[] columns, int operation) {
    int count = 0;
    for (int column : columns) {
      count += column == operation ? 0 : 1;
    }
    return count;
  }

  private int slotOf(int kmer) {
    int slot = kmer * 0x9e3779b1 >>> Integer.numberOfLeadingZeros(slots.length - 1);
    while (slots[slot] != 0 && kmers[Math.abs(slots[slot]) - 1] != kmer) {
      slot = slot + 1 & slots.length - 1;
    }
    return slot;
  }
}
