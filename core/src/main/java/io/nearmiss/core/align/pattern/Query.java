package io.nearmiss.core.align.pattern;

import io.nearmiss.core.align.scoring.Codes;
import io.nearmiss.core.sequence.Alphabet;

/**
 * One strand of one pattern, and how close a match must be.
 *
 * @param codes {@link Alphabet#patternCode}s, too many for {@link EditCosts#matchesAnything}
 */
public record Query(Alphabet alphabet, byte[] codes, EditCosts costs, int k) {
  public int length() {
    return codes.length;
  }

  public int maxErrors() {
    return costs.maxErrors(k);
  }

  public int maxGaps() {
    return costs.maxGaps(k);
  }

  public boolean matches(int index, byte textCode) {
    return alphabet.matches(codes[index], textCode);
  }

  /** Whether this letter matches exactly one text code, its own. */
  public boolean isPlain(int index) {
    return alphabet != Alphabet.DNA || Integer.bitCount(codes[index]) == 1;
  }

  /** The query that finds this one's matches in a text read backwards. */
  public Query mirrored() {
    return new Query(alphabet, Codes.reversed(codes, 0, codes.length), costs, k);
  }

  /** Whether some letter stands for several bases, which makes matching intransitive. */
  public boolean isDegenerate() {
    for (int i = 0; i < codes.length; i++) {
      if (!isPlain(i) && codes[i] != 0) {
        return true;
      }
    }
    return false;
  }

  /**
   * For a pattern that is not degenerate, values that equal the unsigned text codes they match. A
   * letter that matches nothing is 256.
   */
  public int[] symbols() {
    int[] symbols = new int[codes.length];
    for (int i = 0; i < codes.length; i++) {
      symbols[i] = isPlain(i) ? codes[i] & 0xff : 256;
    }
    return symbols;
  }

  public int words() {
    return Math.ceilDiv(codes.length, Long.SIZE);
  }

  /** For each unsigned text code, {@link #words} longs with a bit set at each letter it matches. */
  public long[] matchMasks() {
    boolean sets = alphabet == Alphabet.DNA;
    int words = words();
    long[] masks = new long[(sets ? 9 : 256) * words];
    for (int i = 0; i < codes.length; i++) {
      if (sets) {
        for (int bases = codes[i]; bases != 0; bases &= bases - 1) {
          masks[Integer.lowestOneBit(bases) * words + (i >>> 6)] |= 1L << i;
        }
      } else {
        masks[(codes[i] & 0xff) * words + (i >>> 6)] |= 1L << i;
      }
    }
    return masks;
  }
}
