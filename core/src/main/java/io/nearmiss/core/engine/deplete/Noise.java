package io.nearmiss.core.engine.deplete;

import io.nearmiss.core.index.Syncmers;
import io.nearmiss.core.sequence.ByteRows;
import java.util.Arrays;

/**
 * Tells which reads of a batch are so short and noisy that errors may have spoilt all their seeds.
 * Only those repay a search for their {@link Neighbours}.
 */
final class Noise {
  /** The error rate of a read without qualities, and the worst that is provided for. */
  private static final double WORST_RATE = 0.08;

  private static final double WORST_SPOILT = 1 - Math.pow(1 - WORST_RATE, Syncmers.LENGTH);

  /** An individual differs from the reference by about this much. */
  private static final double DIVERGENCE = 0.001;

  /** Only seeds that do not overlap are counted. With the others, the true risk is near 0.01%. */
  private static final double MOST_RISK = 0.005;

  /** For each quality as it is written, the chance that the base matches the host. */
  private static final double[] RIGHT = new double[256];

  static {
    Arrays.setAll(RIGHT, q -> Math.max(0, 1 - DIVERGENCE - Math.pow(10, ('!' - q) / 10.0)));
  }

  private final Seeds seeds;
  private final ByteRows qualities;
  private final boolean measured;

  Noise(Seeds seeds) {
    this.seeds = seeds;
    qualities = seeds.reads().qualities();
    measured = areMeasured(qualities);
  }

  /** Qualities that are all the same are a placeholder. */
  static boolean areMeasured(ByteRows qualities) {
    int total = qualities.totalLength();
    return total > 1
        && !Arrays.equals(qualities.bytes(), 1, total, qualities.bytes(), 0, total - 1);
  }

  boolean mayHideEverySeed(int read) {
    double risk = 1;
    int free = 0;
    for (int seed = seeds.firstSeeds()[read]; seed < seeds.firstSeeds()[read + 1]; seed++) {
      if (seeds.offsets()[seed] >= free) {
        risk *= spoilt(read, seeds.offsets()[seed]);
        free = seeds.offsets()[seed] + Syncmers.LENGTH;
        if (risk <= MOST_RISK) {
          return false;
        }
      }
    }
    return true;
  }

  private double spoilt(int read, int offset) {
    if (!measured || qualities.length(read) == 0) {
      return WORST_SPOILT;
    }
    double whole = 1;
    for (int i = 0; i < Syncmers.LENGTH; i++) {
      whole *= RIGHT[qualities.bytes()[qualities.start(read) + offset + i] & 0xff];
    }
    return Math.min(WORST_SPOILT, 1 - whole);
  }
}
