package io.nearmiss.core.engine.indexed;

import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.sequence.ReferencePacker;

/** A reusable copy of one strand of some DNA, in the three bit planes of {@link Reference}. */
public final class PackedStrand {
  private static final int PLANES = 3;
  private static final int AT_ONCE = 16;

  /** Blocks of 64 letters, with one of margin in front and two behind. */
  private long[] blocks = new long[0];

  private int length;

  /** Takes letters {@code [from, to)} as written, or their reverse complement. */
  public void load(byte[] letters, int from, int to, boolean reverse) {
    int filled = reserve(to - from);
    for (int block = 0; block < filled; block++) {
      int count = Math.min(Long.SIZE, length - Long.SIZE * block);
      int first = reverse ? to - Long.SIZE * block - count : from + Long.SIZE * block;
      pack(letters, first, count, reverse, PLANES * (block + 1));
    }
  }

  /** Takes so many letters of a reference. */
  public void load(Reference reference, long from, int count) {
    for (int block = 0, filled = reserve(count); block < filled; block++) {
      for (int plane = 0; plane < PLANES; plane++) {
        blocks[PLANES * (block + 1) + plane] =
            reference.bits(Long.BYTES * plane, from + (long) Long.SIZE * block);
      }
    }
  }

  public int length() {
    return length;
  }

  /** The 32 letters from an offset on, as the index writes them. Past the end they are any. */
  long word(int offset) {
    return NeighbourhoodIndex.word(bits(0, offset), bits(1, offset));
  }

  /** As {@link Reference#bits}. Past either end the letters are any. */
  public long plane(int plane, long offset) {
    return bits(plane / Long.BYTES, (int) offset);
  }

  public long unknown(int offset) {
    return bits(2, offset);
  }

  /** A bit for each of 64 letters that does not match. Both may start up to 64 letters early. */
  public long mismatches(int offset, Reference reference, long position) {
    return (bits(0, offset) ^ reference.bits(Reference.HIGH, position))
        | (bits(1, offset) ^ reference.bits(Reference.LOW, position))
        | unknown(offset)
        | reference.bits(Reference.UNKNOWN, position);
  }

  /** Returns the blocks that so many letters fill. */
  private int reserve(int letters) {
    length = letters;
    int filled = Math.ceilDiv(length, Long.SIZE);
    if (blocks.length < PLANES * (filled + 3)) {
      blocks = new long[PLANES * (filled + 3)];
    }
    return filled;
  }

  private void pack(byte[] letters, int from, int count, boolean reverse, int at) {
    long high = 0;
    long low = 0;
    long unknown = 0;
    for (int done = 0; done < count; done += AT_ONCE) {
      long planes =
          count - done >= AT_ONCE
              ? ReferencePacker.planes(letters, from + done, AT_ONCE)
              : ReferencePacker.planes(letters, from + done, count - done);
      high |= (planes & 0xffff) << done;
      low |= (planes >>> 16 & 0xffff) << done;
      unknown |= planes >>> 32 << done;
    }
    // On either strand an unknown letter reads as A, as it does in the index.
    blocks[at] = reverse ? Long.reverse(~(high | unknown)) >>> -count : high;
    blocks[at + 1] = reverse ? Long.reverse(~(low | unknown)) >>> -count : low;
    blocks[at + 2] = reverse ? Long.reverse(unknown) >>> -count : unknown;
  }

  private long bits(int plane, int offset) {
    int at = PLANES * ((offset >> 6) + 1) + plane;
    return blocks[at] >>> offset | blocks[at + PLANES] << 1 << ~offset;
  }
}
