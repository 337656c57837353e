package io.nearmiss.core.engine.deplete;

import io.nearmiss.core.engine.indexed.PackedStrand;
import io.nearmiss.core.index.Syncmers;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.Reference;

/**
 * A read, laid on the host where one of its seeds matches. Either side of the seed is seen from the
 * seed outwards, and "ahead" is towards the read's end on either strand. One thread at a time.
 */
final class Placement {
  /** Beside a seed, matches count in runs of five, up to so many diagonals away. */
  private static final int MOST_SHIFT = 3;

  /** Chance seldom gives so many of those, and an alignment that counts has more. */
  private static final int LEAST_IN_RUNS = 14;

  private final Reference host;
  private final PackedStrand forward = new PackedStrand();
  private final PackedStrand backward = new PackedStrand();
  private PackedStrand strand = forward;
  private boolean reverse;
  private int seedOnStrand;
  private int seedLength;
  private long position;

  Placement(Reference host) {
    this.host = host;
  }

  void load(ByteRows letters, int read) {
    forward.load(letters.bytes(), letters.start(read), letters.end(read), false);
    backward.load(letters.bytes(), letters.start(read), letters.end(read), true);
  }

  PackedStrand read() {
    return forward;
  }

  /** Lays a part of the read on a seed of the host, if either strand is within 0 or 1 edits. */
  boolean lay(int offset, int length, int edits, long place) {
    position = place;
    seedLength = length;
    return fits(forward, offset, edits)
        || fits(backward, forward.length() - offset - length, edits);
  }

  /** A quick test of the 64 letters on either side, which most chance seeds fail. */
  boolean looksAlike() {
    int before = Math.min(Long.SIZE, seedOnStrand);
    int after = Math.min(Long.SIZE, strand.length() - seedOnStrand - seedLength);
    long left = inRuns(seedOnStrand - Long.SIZE, position - Long.SIZE);
    long right = inRuns(seedOnStrand + seedLength, position + Syncmers.LENGTH);
    return (before == 0 ? 0 : Long.bitCount(left >>> -before))
            + (after == 0 ? 0 : Long.bitCount(right << -after))
        >= LEAST_IN_RUNS;
  }

  /** The read's letters on one side of the seed. */
  int room(boolean ahead) {
    return ahead == reverse ? seedOnStrand : strand.length() - seedOnStrand - seedLength;
  }

  /** How many letters match in a row, after so many of the read and of the host on one side. */
  int matching(boolean ahead, int onRead, int onHost) {
    int most = room(ahead) - onRead;
    int count = 0;
    for (int more = Long.SIZE; more == Long.SIZE && count < most; count += more) {
      more =
          ahead == reverse
              ? leftOf(seedOnStrand - onRead - count, position - onHost - count)
              : rightOf(
                  seedOnStrand + seedLength + onRead + count,
                  position + Syncmers.LENGTH + onHost + count);
    }
    return Math.min(count, most);
  }

  private boolean fits(PackedStrand tried, int offset, int edits) {
    strand = tried;
    reverse = tried == backward;
    seedOnStrand = offset;
    int equal = rightOf(offset, position);
    if (edits > 0) {
      equal += leftOf(offset + seedLength, position + Syncmers.LENGTH);
    }
    return equal >= Math.max(seedLength, Syncmers.LENGTH) - edits;
  }

  private long inRuns(int offset, long place) {
    long high = strand.plane(Reference.HIGH, offset);
    long low = strand.plane(Reference.LOW, offset);
    long hostHigh = host.bits(Reference.HIGH, place);
    long hostLow = host.bits(Reference.LOW, place);
    long starts = 0;
    for (int shift = -MOST_SHIFT; shift <= MOST_SHIFT; shift++) {
      long equal =
          ~(high ^ Long.rotateLeft(hostHigh, shift) | low ^ Long.rotateLeft(hostLow, shift));
      long pairs = equal & equal >>> 1;
      starts |= pairs & pairs >>> 2 & equal >>> 4;
    }
    long pairs = starts | starts << 1;
    return pairs | pairs << 2 | starts << 4;
  }

  private int leftOf(int offset, long place) {
    return place < Long.SIZE
        ? 0
        : Long.numberOfLeadingZeros(strand.mismatches(offset - Long.SIZE, host, place - Long.SIZE));
  }

  private int rightOf(int offset, long place) {
    return place > host.span()
        ? 0
        : Long.numberOfTrailingZeros(strand.mismatches(offset, host, place));
  }
}
