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
  private final Reference host;
  private final PackedStrand forward = new PackedStrand();
  private final PackedStrand backward = new PackedStrand();
  private PackedStrand strand = forward;
  private boolean reverse;
  private int seedOnStrand;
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

  /** Lays the seed at this offset on a place of the host, if either strand of it matches there. */
  boolean lay(int offset, long place) {
    position = place;
    reverse = forward.mismatches(offset, host, place) << -Syncmers.LENGTH != 0;
    strand = reverse ? backward : forward;
    seedOnStrand = reverse ? strand.length() - offset - Syncmers.LENGTH : offset;
    return !reverse || strand.mismatches(seedOnStrand, host, place) << -Syncmers.LENGTH == 0;
  }

  /** The read's letters on one side of the seed. */
  int room(boolean ahead) {
    return ahead == reverse ? seedOnStrand : strand.length() - seedOnStrand - Syncmers.LENGTH;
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
                  seedOnStrand + Syncmers.LENGTH + onRead + count,
                  position + Syncmers.LENGTH + onHost + count);
    }
    return Math.min(count, most);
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
