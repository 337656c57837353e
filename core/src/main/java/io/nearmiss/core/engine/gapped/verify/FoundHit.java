package io.nearmiss.core.engine.gapped.verify;

import io.nearmiss.core.align.Alignment;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A hit of the read in hand. Query coordinates run along its own strand. */
public final class FoundHit {
  final int sequence;
  final boolean reverse;
  public final int queryStart;
  public final int queryEnd;

  /** Positions in the whole reference. */
  final long targetStart;

  final long targetEnd;

  /** Finds the alignment again, so that a read with very many hits need not keep their CIGARs. */
  private final Supplier<Alignment> again;

  private @Nullable Alignment alignment;

  FoundHit(
      int sequence,
      long sequenceStart,
      boolean reverse,
      Alignment alignment,
      Supplier<Alignment> again) {
    this.sequence = sequence;
    this.reverse = reverse;
    this.alignment = alignment;
    this.again = again;
    queryStart = alignment.queryStart();
    queryEnd = alignment.queryEnd();
    targetStart = sequenceStart + alignment.targetStart();
    targetEnd = sequenceStart + alignment.targetEnd();
  }

  /** Where it starts on the record as written. */
  int forwardStart(int recordLength) {
    return reverse ? recordLength - queryEnd : queryStart;
  }

  int forwardEnd(int recordLength) {
    return forwardStart(recordLength) + queryEnd - queryStart;
  }

  Alignment alignment() {
    return alignment != null ? alignment : again.get();
  }

  void forgetAlignment() {
    alignment = null;
  }

  /**
   * How many further letters along its diagonal a point stays within k of this hit, or -1 if it is
   * not. The point is given in half letters.
   */
  long reachFrom(long queryHalves, long targetHalves, int k) {
    long room = Math.min(2L * (queryEnd + k) - queryHalves, 2 * (targetEnd + k) - targetHalves);
    boolean after = queryHalves >= 2L * (queryStart - k) && targetHalves >= 2 * (targetStart - k);
    return after && room >= 0 ? room / 2 : -1;
  }

  boolean contains(FoundHit other) {
    return queryStart <= other.queryStart
        && other.queryEnd <= queryEnd
        && targetStart <= other.targetStart
        && other.targetEnd <= targetEnd;
  }
}
