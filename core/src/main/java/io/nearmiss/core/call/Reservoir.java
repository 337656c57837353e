package io.nearmiss.core.call;


import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A bounded choice among the fragments of near-identical targets. A fragment stays if it is among
 * the first {@link #DEPTH} in {@link Fragment#ORDER} anywhere along its target, so the choice
 * depends only on the set of fragments, and thin parts of a target lose none. Copies of a read
 * count once.
 */
final class Reservoir {
  static final int DEPTH = 80;
  private static final int BIN_BITS = 7;

  private List<Fragment> kept = new ArrayList<>();
  private int pruneAt = DEPTH;
  private long[] seenInBin = new long[0];
  private long reads;
  private long bases;

  void add(Fragment fragment) {
    reads++;
    bases += fragment.end - fragment.start;
    if (lastBin(fragment) >= seenInBin.length) {
      seenInBin = Arrays.copyOf(seenInBin, lastBin(fragment) + 1);
    }
    for (int bin = firstBin(fragment); bin <= lastBin(fragment); bin++) {
      seenInBin[bin]++;
    }
    kept.add(fragment);
    if (kept.size() > pruneAt) {
      prune();
    }
  }

  /** The kept fragments, each with what it stands for. */
  List<Read> reads() {
    int[] inBin = prune();
    double[] weights = new double[kept.size()];
    double weightedBases = 0;
    for (int i = 0; i < weights.length; i++) {
      Fragment fragment = kept.get(i);
      weights[i] = Double.MAX_VALUE;
      for (int bin = firstBin(fragment); bin <= lastBin(fragment); bin++) {
        // Its chance to be kept is that of its thinnest bin.
        weights[i] = Math.min(weights[i], (double) seenInBin[bin] / Math.min(inBin[bin], DEPTH));
      }
      weightedBases += weights[i] * (fragment.end - fragment.start);
    }
    double total = Arrays.stream(weights).sum();
    List<Read> chosen = new ArrayList<>();
    for (int i = 0; i < weights.length; i++) {
      chosen.add(
          new Read(
              kept.get(i),
              weights[i],
              weights[i] * reads / total,
              weights[i] * bases / weightedBases));
    }
    return chosen;
  }

  /** Returns how many kept fragments touch each bin. */
  private int[] prune() {
    kept.sort(Fragment.ORDER);
    int[] inBin = new int[seenInBin.length];
    List<Fragment> staying = new ArrayList<>();
    for (Fragment fragment : kept) {
      boolean needed = false;
      for (int bin = firstBin(fragment); bin <= lastBin(fragment); bin++) {
        needed |= inBin[bin] < DEPTH;
      }
      if (needed
          && (staying.isEmpty() || Fragment.ORDER.compare(staying.getLast(), fragment) != 0)) {
        staying.add(fragment);
        for (int bin = firstBin(fragment); bin <= lastBin(fragment); bin++) {
          inBin[bin]++;
        }
      }
    }
    kept = staying;
    pruneAt = Math.max(DEPTH, kept.size() + kept.size() / 4);
    return inBin;
  }

  private static int firstBin(Fragment fragment) {
    return fragment.start >> BIN_BITS;
  }

  private static int lastBin(Fragment fragment) {
    return fragment.end - 1 >> BIN_BITS;
  }
}
