package io.nearmiss.core.align.sweep;

import io.nearmiss.core.align.scoring.ScoreTable;
import io.nearmiss.core.sequence.Alphabet;
import java.util.Arrays;

/** For up to 64 rows, the rows that each code matches, the first in bit 0. */
final class LetterMasks {
  private final boolean zeroIsUnknown;
  private final long[] masks;

  LetterMasks(Alphabet alphabet) {
    zeroIsUnknown = alphabet == Alphabet.DNA;
    masks = new long[zeroIsUnknown ? 16 : ScoreTable.CODES];
  }

  /** The masks by code, valid until the next call. */
  long[] of(byte[] rows, int from, int count) {
    Arrays.fill(masks, 0);
    for (int i = 0; i < count; i++) {
      masks[rows[from + i] & 0xff] |= 1L << i;
    }
    if (zeroIsUnknown) {
      masks[0] = 0;
    }
    return masks;
  }
}
