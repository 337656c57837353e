package io.nearmiss.gateway.summary;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.io.function.Uncheck;
import org.roaringbitmap.FastAggregation;
import org.roaringbitmap.RoaringBitmap;

/**
 * The letters of one target that hits span. Stretches wait until there are many or someone asks,
 * and then enter the bitmap in order: one at a time, each would cost several cache misses.
 */
final class CoveredLetters {
  private static final long[] NONE = new long[0];
  private static final int MAX_WAITING = 1 << 17;

  /** What waits takes at most half as much memory as a plain bitmap of the target would. */
  private static final int LETTERS_PER_WAITING = 128;

  /** A set up to this size takes in others at once. */
  private static final int SMALL_BYTES = 1 << 14;

  /** Other sets wait until they take this many times as much memory. */
  private static final int RECENT_TIMES = 2;

  /** The objects of a set, which its own figure leaves out. */
  private static final int FIXED_BYTES = 160;

  private final int length;
  private final int maxWaiting;
  private RoaringBitmap covered = new RoaringBitmap();

  /** Other sets gather here, since each merge takes as long as the larger set is large. */
  private final List<RoaringBitmap> recent = new ArrayList<>(0);

  private long recentBytes;

  /** Each is {@code start << 32 | end}. */
  private long[] waiting = NONE;

  private int waitingCount;

  /** The bitmap's cardinality, or -1 if it has changed since that was taken. */
  private long count;

  CoveredLetters(int length) {
    this.length = length;
    maxWaiting = Math.clamp(length / LETTERS_PER_WAITING, 1, MAX_WAITING);
  }

  void add(int start, int end) {
    if (count == length) {
      return;
    }
    if (waitingCount == maxWaiting) {
      settle();
    } else if (waitingCount == waiting.length) {
      waiting = Arrays.copyOf(waiting, Math.min(maxWaiting, 2 * waitingCount + 8));
    }
    waiting[waitingCount++] = (long) start << 32 | end;
  }

  void addAll(CoveredLetters other) {
    if (count == length) {
      return;
    }
    long ownBytes = covered.getLongSizeInBytes();
    if (ownBytes <= SMALL_BYTES) {
      covered.or(other.settled());
      count = -1;
      return;
    }
    RoaringBitmap added = other.settled().clone();
    recent.add(added);
    recentBytes += added.getLongSizeInBytes() + FIXED_BYTES;
    if (recentBytes >= RECENT_TIMES * ownBytes) {
      mergeRecent();
    }
  }

  long count() {
    RoaringBitmap all = settled();
    if (count < 0) {
      count = all.getLongCardinality();
    }
    return count;
  }

  long countWithin(long start, long end) {
    return settled().rangeCardinality(start, end);
  }

  /** Roughly the heap that this holds. The bitmap's own figure leaves out its spare room. */
  long sizeInBytes() {
    return 8L * waiting.length + 3 * (covered.getLongSizeInBytes() + recentBytes) / 2;
  }

  /** RoaringBitmap's portable format. */
  byte[] pack() {
    settled().runOptimize();
    var bytes = ByteBuffer.allocate(covered.serializedSizeInBytes());
    covered.serialize(bytes);
    return bytes.array();
  }

  /** Fills an empty set with what {@link #pack} gave. */
  void restore(byte[] packed) {
    Uncheck.run(() -> covered.deserialize(ByteBuffer.wrap(packed)));
    count = -1;
  }

  private RoaringBitmap settled() {
    settle();
    waiting = NONE;
    mergeRecent();
    return covered;
  }

  private void mergeRecent() {
    if (recent.isEmpty()) {
      return;
    }
    if (recentBytes < covered.getLongSizeInBytes()) {
      var sum = new RoaringBitmap();
      recent.forEach(sum::or);
      covered.or(sum);
    } else {
      // As plain bits, which take in a stretch without moving the others.
      recent.add(covered);
      covered = FastAggregation.naive_or(recent.iterator());
      covered.runOptimize();
    }
    recent.clear();
    recentBytes = 0;
    count = -1;
  }

  private void settle() {
    Arrays.sort(waiting, 0, waitingCount);
    for (int next = 0; next < waitingCount; ) {
      long start = waiting[next] >>> 32;
      long end = start;
      for (; next < waitingCount && waiting[next] >>> 32 <= end; next++) {
        end = Math.max(end, waiting[next] & 0xffff_ffffL);
      }
      covered.add(start, end);
      count = -1;
    }
    waitingCount = 0;
  }
}
