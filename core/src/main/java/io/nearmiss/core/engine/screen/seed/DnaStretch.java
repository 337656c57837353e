package io.nearmiss.core.engine.screen.seed;

import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.sequence.ReferencePacker;

/** A stretch of DNA in the three bit planes of {@link Reference}, with a word of margin around. */
public final class DnaStretch implements Stretch {
  private final boolean bothStrands;
  private long[] high = new long[0];
  private long[] low = new long[0];
  private long[] unknown = new long[0];

  public DnaStretch(boolean bothStrands) {
    this.bothStrands = bothStrands;
  }

  @Override
  public void load(byte[] letters, int from, int length) {
    int words = reserve(length);
    for (int word = 0; word < words; word++) {
      long highBits = 0;
      long lowBits = 0;
      long unknownBits = 0;
      for (int bit = 0, done = 64 * word; bit < 64 && done < length; bit += 16, done += 16) {
        long planes =
            length - done >= 16
                ? ReferencePacker.planes(letters, from + done, 16)
                : ReferencePacker.planes(letters, from + done, length - done);
        highBits |= (planes & 0xffff) << bit;
        lowBits |= (planes >>> 16 & 0xffff) << bit;
        unknownBits |= planes >>> 32 << bit;
      }
      high[word + 1] = highBits;
      low[word + 1] = lowBits;
      unknown[word + 1] = unknownBits;
    }
  }

  @Override
  public void load(Reference reference, long from, int length) {
    int words = reserve(length);
    for (int word = 0; word < words; word++) {
      high[word + 1] = reference.bits(Reference.HIGH, from + 64L * word);
      low[word + 1] = reference.bits(Reference.LOW, from + 64L * word);
      unknown[word + 1] = reference.bits(Reference.UNKNOWN, from + 64L * word);
    }
  }

  private int reserve(int length) {
    int words = Math.ceilDiv(length, 64);
    if (high.length < words + 3) {
      high = new long[words + 3];
      low = new long[words + 3];
      unknown = new long[words + 3];
    }
    return words;
  }

  /** A bit for each of the 64 letters from this offset on that does not match these planes'. */
  public long mismatches(int offset, long otherHigh, long otherLow, long otherUnknown) {
    return (bits(high, offset) ^ otherHigh)
        | (bits(low, offset) ^ otherLow)
        | bits(unknown, offset)
        | otherUnknown;
  }

  /**
   * Of a tuple and its reverse complement the smaller stands for both, so one look-up serves both
   * strands. A palindrome is both at once, and is probed both ways round.
   */
  @Override
  public void sample(int from, int count, int stride, KmerKeys keys, SampledKmers out) {
    int letters = keys.letters();
    long mask = (1L << letters) - 1;
    int unused = 64 - letters - 2 * Flanks.LETTERS;
    for (int i = 0, offset = from; i < count; i++, offset += stride) {
      if ((bits(unknown, offset) & mask) != 0) {
        continue;
      }
      long h = bits(high, offset - Flanks.LETTERS);
      long l = bits(low, offset - Flanks.LETTERS);
      long turnedH = ~Long.reverse(h) >>> unused;
      long turnedL = ~Long.reverse(l) >>> unused;
      long key = tuple(h, l, letters);
      long turnedKey = bothStrands ? tuple(turnedH, turnedL, letters) : Long.MAX_VALUE;
      // Either way is as likely as the other, so a branch here would be mispredicted.
      long turn = (turnedKey - key) >> 63;
      out.add(
          keys.bucketOfBases(key ^ ((key ^ turnedKey) & turn)),
          flanks(h ^ ((h ^ turnedH) & turn), l ^ ((l ^ turnedL) & turn), letters),
          offset << 1 | ((int) turn & 1));
      if (turnedKey == key && out.areProbes) {
        out.add(keys.bucketOfBases(key), flanks(turnedH, turnedL, letters), offset << 1 | 1);
      }
    }
  }

  private static long tuple(long h, long l, int letters) {
    long mask = (1L << letters) - 1;
    return (h >>> Flanks.LETTERS & mask) << letters | (l >>> Flanks.LETTERS & mask);
  }

  private static long flanks(long h, long l, int letters) {
    long highBits = (h & 0xffff) | (h >>> letters & 0xffff0000L);
    long lowBits = (l & 0xffff) | (l >>> letters & 0xffff0000L);
    return highBits << 32 | lowBits;
  }

  private static long bits(long[] plane, int offset) {
    int word = (offset >> 6) + 1;
    return plane[word] >>> offset | plane[word + 1] << 1 << ~offset;
  }
}
