package io.nearmiss.core.engine.screen.seed;

import io.nearmiss.core.engine.indexed.PackedStrand;
import io.nearmiss.core.sequence.Reference;

/** A stretch of DNA in bit planes. */
final class DnaStretch implements Stretch {
  private final boolean bothStrands;
  private final PackedStrand packed = new PackedStrand();

  DnaStretch(boolean bothStrands) {
    this.bothStrands = bothStrands;
  }

  @Override
  public void load(byte[] letters, int from, int length) {
    packed.load(letters, from, from + length, false);
  }

  @Override
  public void load(Reference reference, long from, int length) {
    packed.load(reference, from, length);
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
      if ((packed.unknown(offset) & mask) != 0) {
        continue;
      }
      long h = packed.plane(Reference.HIGH, offset - Flanks.LETTERS);
      long l = packed.plane(Reference.LOW, offset - Flanks.LETTERS);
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
}
