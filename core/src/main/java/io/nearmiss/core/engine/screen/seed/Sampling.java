package io.nearmiss.core.engine.screen.seed;

import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Alphabet;
import java.util.Optional;

/**
 * A lossless way to find shared tuples: one text goes into a table and the other probes it, and one
 * of the two offers a tuple only every {@code stride} letters.
 *
 * <p>A window holds at least floor((window - l + 1) / stride) sampled l-tuples, and a mismatch
 * spoils at most ceil(l / stride) of them. So one is whole while the first exceeds k times the
 * second.
 *
 * @param bucketSize the entries that a look-up is expected to meet
 * @param buildNanos the estimated time to fill the table
 * @param probeNanos the estimated time for each probing letter, verification included
 */
public record Sampling(
    KmerKeys keys,
    int tableStride,
    int probeStride,
    double bucketSize,
    double buildNanos,
    double probeNanos) {
  private static final int MAX_BUCKET_BITS = 24;

  /** The longest stride that is lossless for tuples of this length, or 0 if none is. */
  static int losslessStride(int window, int k, int letters) {
    int tuples = window - letters + 1;
    int stride = Math.max(0, tuples / (k + 1));
    while (stride > 0 && tuples / stride <= (long) k * Math.ceilDiv(letters, stride)) {
      stride--;
    }
    return stride;
  }

  /** The quickest way for texts of these lengths, if any has a table this small. */
  public static Optional<Sampling> quickest(
      SearchSpec spec, long tableLetters, long probeLetters, long maxBytes) {
    Sampling best = null;
    int longest = spec.alphabet() == Alphabet.DNA ? 16 : Long.BYTES;
    for (int letters = 1; letters <= longest; letters++) {
      int stride = losslessStride(spec.window(), spec.maxErrors(0), letters);
      if (stride == 0) {
        break;
      }
      for (int tableStride : new int[] {1, stride}) {
        Sampling way = estimate(spec, tableLetters, letters, tableStride, stride / tableStride);
        if (way.tableBytes(tableLetters) <= maxBytes
            && (best == null || way.nanos(probeLetters) < best.nanos(probeLetters))) {
          best = way;
        }
      }
    }
    return Optional.ofNullable(best);
  }

  private static Sampling estimate(
      SearchSpec spec, long tableLetters, int letters, int tableStride, int probeStride) {
    long entries = Math.ceilDiv(tableLetters, tableStride);
    int bits = Math.clamp(65 - Long.numberOfLeadingZeros(entries), 8, MAX_BUCKET_BITS);
    boolean ownBuckets = spec.alphabet() == Alphabet.DNA && 2 * letters <= bits;
    var keys = new KmerKeys(letters, ownBuckets ? 2 * letters : bits);
    double shared = Math.pow(StepCosts.agreement(spec), letters) * (spec.bothStrands() ? 2 : 1);
    double bucket = entries * (shared + (ownBuckets ? 0 : Math.scalb(1.0, -bits)));
    double near = quickPassRate(spec, letters, tableStride * probeStride);
    double perEntry =
        StepCosts.TABLE_ENTRY
            + near * StepCosts.FLANK_TEST
            + Math.min(near, flankPassRate(spec, letters)) * StepCosts.candidate(spec);
    return new Sampling(
        keys,
        tableStride,
        probeStride,
        bucket,
        entries * StepCosts.TABLE_FILL + (1L << keys.bits()),
        (StepCosts.lookUp(entries) + bucket * perEntry) / probeStride);
  }

  long tableBytes(long tableLetters) {
    return Math.ceilDiv(tableLetters, tableStride) * KmerTable.ENTRY_BYTES
        + ((long) Integer.BYTES << keys.bits());
  }

  /** Whether buckets span several cache lines, and a text has probes enough to share them. */
  public boolean repaysSorting(long probeLetters) {
    return bucketSize >= 4 * Flanks.GROUP && probeLetters / probeStride >= 1L << (keys.bits() - 2);
  }

  public double nanos(long probeLetters) {
    return buildNanos + probeLetters * probeNanos;
  }

  /** An upper bound on the share of cells that become candidates in random sequences. */
  public double passRate(SearchSpec spec) {
    int stride = tableStride * probeStride;
    int letters = keys.letters();
    double flanks = Math.min(quickPassRate(spec, letters, stride), flankPassRate(spec, letters));
    return Math.pow(StepCosts.agreement(spec), letters) * flanks / stride;
  }

  private static double quickPassRate(SearchSpec spec, int letters, int stride) {
    var test = QuickTest.of(spec.window(), spec.maxErrors(0), letters, stride);
    double rate = 0;
    for (int mask : new int[] {test.left(), test.middle(), test.right()}) {
      rate += chanceWithin(test.budget(), Integer.bitCount(mask));
    }
    return Math.min(1, rate);
  }

  /**
   * Sums the chances of the windows around a tuple, but for those whose letters include others'.
   */
  private static double flankPassRate(SearchSpec spec, int letters) {
    int rest = spec.window() - letters;
    int k = spec.maxErrors(0);
    return Math.min(
        1,
        rest > Flanks.LETTERS
            ? 2 * chanceWithin(k, Flanks.LETTERS)
                + Math.max(0, 2 * Flanks.LETTERS - rest - 1) * chanceWithin(k, Math.min(rest, 32))
            : (rest + 1) * chanceWithin(k, rest));
  }

  /** The chance of at most k mismatches among so many pairs of random two-bit letters. */
  private static double chanceWithin(int k, int letters) {
    double term = Math.pow(0.25, letters);
    double sum = term;
    for (int mismatches = 1; mismatches <= Math.min(k, letters); mismatches++) {
      term *= 3.0 * (letters - mismatches + 1) / mismatches;
      sum += term;
    }
    return sum;
  }
}
