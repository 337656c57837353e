package io.nearmiss.core.call.evidence;

import io.nearmiss.core.hit.Cigar;
import java.util.Arrays;
import java.util.Map;

/**
 * How many segments show each base, deletion and insertion along one target. Counts of whole
 * segments add up alike in any order, so they can cover the segments that are dropped.
 */
public final class Tally {
  /** The kinds of {@link Site} after the four bases. */
  public static final int DELETION = 4;

  public static final int INSERTION = 5;
  private static final int KINDS = 6;

  /** Rarer differences are not reported, and need no correction. */
  private static final double LEAST_SHARE = 0.01;

  /**
   * A difference from a target at a 0-based position: a base from 0 to 3, or the start of a gap.
   */
  public record Site(int target, int position, int kind) {}

  /** The change in depth at each base. */
  private final double[] steps;

  /** By position and kind. Most bases of a long target have none. */
  private final double[][] counts;

  Tally(int length) {
    steps = new double[length + 1];
    counts = new double[length + 1][];
  }

  void add(Segment segment, double weight) {
    steps[segment.start()] += weight;
    steps[segment.end()] -= weight;
    int i = segment.hit().queryStart();
    int j = segment.start();
    for (int run : segment.hit().runs()) {
      int operation = Cigar.operation(run);
      for (int n = 0; operation == Cigar.MISMATCH && n < Cigar.length(run); n++) {
        count(j + n, segment.base(i + n), segment.grade(i + n) == 0 ? 0 : weight);
      }
      if (operation == Cigar.DELETION || operation == Cigar.INSERTION) {
        count(j, operation == Cigar.DELETION ? DELETION : INSERTION, weight);
      }
      i += Cigar.onQuery(run);
      j += Cigar.onTarget(run);
    }
  }

  double[] depths() {
    double[] depths = Arrays.copyOf(steps, steps.length);
    for (int at = 1; at < depths.length; at++) {
      depths[at] += depths[at - 1];
    }
    return depths;
  }

  /** Notes by what factor the odds of each common difference are higher here than in a sample. */
  void compareWith(Tally sample, int target, Map<Site, Double> factors) {
    double[] depths = depths();
    double[] sampleDepths = sample.depths();
    for (int at = 0; at < counts.length; at++) {
      for (int kind = 0; sample.counts[at] != null && kind < KINDS; kind++) {
        if (counts[at][kind] >= LEAST_SHARE * depths[at]) {
          double factor =
              odds(counts[at][kind], depths[at]) / odds(sample.counts[at][kind], sampleDepths[at]);
          factors.put(new Site(target, at, kind), factor);
        }
      }
    }
  }

  private static double odds(double count, double depth) {
    return (count + 0.5) / (Math.max(0, depth - count) + 0.5);
  }

  private void count(int position, int kind, double weight) {
    if (counts[position] == null) {
      counts[position] = new double[KINDS];
    }
    counts[position][kind] += weight;
  }
}
