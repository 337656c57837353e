package io.nearmiss.core.call.evidence;

import io.nearmiss.core.sequence.Kmers;
import org.jspecify.annotations.Nullable;

/** A segment that is unpacked while a family's calls are worked out, on one of its two strands. */
public final class Read {
  /** So many k-mers tell which haplotypes a read is worth aligning to. */
  private static final int SAMPLED_KMERS = 48;

  public final Segment segment;

  /** Whether this is the reverse complement of the segment. */
  public final boolean turned;

  public final byte[] codes;
  public final byte[] grades;
  private @Nullable Read opposite;
  private int[] sampled = new int[0];
  private int sampledLength;

  Read(Segment segment, boolean turned) {
    this.segment = segment;
    this.turned = turned;
    codes = new byte[segment.length()];
    grades = new byte[segment.length()];
    for (int i = 0; i < codes.length; i++) {
      int at = turned ? codes.length - 1 - i : i;
      codes[at] = (byte) (turned ? 8 >> segment.base(i) : 1 << segment.base(i));
      grades[at] = (byte) segment.grade(i);
    }
  }

  public Read opposite() {
    if (opposite == null) {
      opposite = new Read(segment, !turned);
      opposite.opposite = this;
    }
    return opposite;
  }

  /** Whether the sequencer read these bases in this order. */
  public boolean isForward() {
    return segment.reverse() == turned;
  }

  /** The record's bases before the first of these. */
  public int before() {
    return turned ? segment.recordLength() - segment.before() - codes.length : segment.before();
  }

  /** Some k-mers, evenly spaced. */
  public int[] sampledKmers(int k) {
    if (sampledLength != k) {
      int[] all = Kmers.of(codes, k);
      sampled = new int[Math.min(SAMPLED_KMERS, all.length)];
      for (int i = 0; i < sampled.length; i++) {
        sampled[i] = all[(int) ((long) i * all.length / sampled.length)];
      }
      sampledLength = k;
    }
    return sampled;
  }
}
