package io.nearmiss.core.call.evidence;

import io.nearmiss.core.call.evidence.FamilyEvidence.Kept;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A bounded choice among the segments of one target. A segment stays if it is among the first so
 * many in {@link Segment#ORDER} at any of its bases. So the choice depends only on the set of
 * segments, mates stay together, and a weakly covered base loses none. Copies of a read count once.
 */
public final class Reservoir {
  private final int length;
  private final int depth;
  private List<Segment> kept = new ArrayList<>();
  private long seen;
  private int pruneAt;

  /** Of all segments. It is made before the first is dropped. */
  private @Nullable Tally tally;

  /** For each base, the last molecule that it needs, or none while it is not full. */
  private long[] limits = new long[0];

  /** For a target of this length, keeping so many segments at each base. */
  public Reservoir(int length, int depth) {
    this.length = length;
    this.depth = depth;
    pruneAt = depth;
  }

  public void add(Segment segment) {
    if (seen++ == depth) {
      tally = new Tally(length);
      for (Segment earlier : kept) {
        tally.add(earlier, 1);
      }
    }
    if (tally != null) {
      tally.add(segment, 1);
    }
    if (limits.length == 0 || mayBeNeeded(segment)) {
      kept.add(segment);
    }
    if (kept.size() > pruneAt) {
      prune();
    }
  }

  /** Adds the kept segments with what each stands for, and what the dropped ones would change. */
  public void copyTo(FamilyEvidence evidence) {
    Tally all = tally;
    if (all != null) {
      prune();
    }
    List<Segment> chosen = all == null ? distinct() : kept;
    double[] weights = new double[chosen.size()];
    Arrays.fill(weights, 1);
    if (all != null && limits.length > 0) {
      double[] depths = all.depths();
      var ofKept = new Tally(length);
      for (int i = 0; i < weights.length; i++) {
        weights[i] = weight(chosen.get(i), depths);
        ofKept.add(chosen.get(i), weights[i]);
      }
      all.compareWith(ofKept, chosen.getFirst().target(), evidence.corrections());
    }
    double scale = seen / Arrays.stream(weights).sum();
    for (int i = 0; i < weights.length; i++) {
      evidence.segments().add(new Kept(chosen.get(i), weights[i], weights[i] * scale));
    }
  }

  /** A segment's chance to be kept is that at its thinnest base. */
  private double weight(Segment segment, double[] depths) {
    double least = Double.MAX_VALUE;
    for (int at = segment.start(); at < segment.end(); at++) {
      least = Math.min(least, limits[at] == Long.MAX_VALUE ? depth : depths[at]);
    }
    return least / depth;
  }

  private boolean mayBeNeeded(Segment segment) {
    for (int at = segment.start(); at < segment.end(); at++) {
      if (segment.molecule() <= limits[at]) {
        return true;
      }
    }
    return false;
  }

  private List<Segment> distinct() {
    kept.sort(Segment.ORDER);
    List<Segment> distinct = new ArrayList<>();
    for (Segment segment : kept) {
      if (distinct.isEmpty() || Segment.ORDER.compare(distinct.getLast(), segment) != 0) {
        distinct.add(segment);
      }
    }
    return distinct;
  }

  private void prune() {
    int[] covered = new int[length];
    var full = new BitSet(length);
    List<Segment> staying = new ArrayList<>();
    for (Segment segment : distinct()) {
      int at = full.nextClearBit(segment.start());
      if (at < segment.end()) {
        staying.add(segment);
      }
      for (; at < segment.end(); at++) {
        if (++covered[at] == depth) {
          full.set(at);
          setLimit(at, segment.molecule());
        }
      }
    }
    kept = staying;
    pruneAt = Math.max(depth, kept.size() + kept.size() / 2);
  }

  private void setLimit(int at, long molecule) {
    if (limits.length == 0) {
      limits = new long[length];
      Arrays.fill(limits, Long.MAX_VALUE);
    }
    limits[at] = molecule;
  }
}
