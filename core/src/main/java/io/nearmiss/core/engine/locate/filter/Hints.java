package io.nearmiss.core.engine.locate.filter;

import io.nearmiss.core.sequence.Sorted;
import java.util.Arrays;

/**
 * The places in one stretch of text where probes may start. A hint covers {@link #width} starts.
 * Memory is bounded: when hints become too many, the stretch is cut short and the later ones are
 * dropped, to be found again when the rest is sifted.
 */
public final class Hints {
  /** The lanes report starts in groups of this many. */
  static final int GROUP = 4;

  private final int maxGaps;
  private final int capacity;

  /** Each is {@code first start << 32 | probe}. */
  private long[] hints = new long[16];

  private int size;
  private int from;
  private int to;

  /** The capacity must be at least twice the number of probes, so that one position always fits. */
  public Hints(int maxGaps, int capacity) {
    this.maxGaps = maxGaps;
    this.capacity = capacity;
  }

  public static int width(int maxGaps) {
    return GROUP + 2 * maxGaps;
  }

  public void reset(int from, int to) {
    this.from = from;
    this.to = to;
    size = 0;
  }

  public int from() {
    return from;
  }

  /** The end of the stretch. It may fall while hints are added. */
  public int to() {
    return to;
  }

  public int size() {
    return size;
  }

  /** Notes that a match would start here, or in the rest of this group, if it had no gaps. */
  void add(int probe, long gaplessStart) {
    long first = gaplessStart - maxGaps;
    if (first < to && first + width(maxGaps) > from) {
      hints[size++] = Math.max(first, from) << 32 | probe;
      if (size == hints.length) {
        makeRoom();
      }
    }
  }

  /** The hints as {@code probe << 32 | first start}, in no order. */
  public long[] byProbe() {
    long[] turned = new long[size];
    for (int i = 0; i < size; i++) {
      turned[i] = Long.rotateLeft(hints[i], 32);
    }
    return turned;
  }

  private void makeRoom() {
    if (size < capacity) {
      hints = Arrays.copyOf(hints, Math.min(2 * size, capacity));
      return;
    }
    Arrays.sort(hints);
    size = Sorted.dropRepeats(hints, size);
    if (size > capacity / 2) {
      to = Math.max(from + 1, (int) (hints[capacity / 2] >>> 32));
      while (size > 0 && hints[size - 1] >>> 32 >= to) {
        size--;
      }
    }
  }
}
