package io.nearmiss.core.engine.locate.filter;

import java.util.Arrays;

/**
 * Lists the words with which a text can start if it has a piece there with at most one error. A
 * word is as long as the piece, with two bits a base and the first base highest.
 */
final class NearWords {
  private final int length;
  private final boolean gaps;
  private final long[] listed;
  private final int[] words;
  private int count;

  NearWords(int length, boolean gaps) {
    this.length = length;
    this.gaps = gaps;
    listed = new long[Math.ceilDiv(1 << 2 * length, Long.SIZE)];
    words = new int[12 * length];
  }

  /** About how many words a piece has. */
  static int typicalCount(int length, boolean gaps) {
    return (gaps ? 8 : 3) * length;
  }

  /** Each word once. */
  int[] of(int piece, boolean exact) {
    if (exact) {
      return new int[] {piece};
    }
    count = 0;
    for (int shift = 0; shift < 2 * length; shift += 2) {
      int before = piece & -4 << shift;
      int after = piece & (1 << shift) - 1;
      for (int base = 0; base < 4; base++) {
        add(before | base << shift | after);
        if (gaps) {
          add(before | after << 2 | base);
        }
        // An extra letter before the first is no error of the piece.
        if (gaps && shift < 2 * length - 2) {
          add(before | base << shift | (piece ^ before) >>> 2);
        }
      }
    }
    for (int i = 0; i < count; i++) {
      listed[words[i] >>> 6] = 0;
    }
    return Arrays.copyOf(words, count);
  }

  private void add(int word) {
    if ((listed[word >>> 6] >>> word & 1) == 0) {
      listed[word >>> 6] |= 1L << word;
      words[count++] = word;
    }
  }
}
