package io.nearmiss.core.io.write;

import static io.nearmiss.core.sequence.EightBytes.WORDS;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.PlainBases;

/** Copies a read as it lies on the forward target, eight bytes at a time where it can. */
final class Strands {
  /** The upper-case IUPAC letter for each byte, and its complement; N for anything else. */
  private static final byte[] FORWARD = new byte[256];

  private static final byte[] COMPLEMENT = new byte[256];

  static {
    for (int letter = 0; letter < 256; letter++) {
      FORWARD[letter] = Alphabet.DNA.letter(Alphabet.DNA.patternCode((byte) letter));
      COMPLEMENT[letter] = Alphabet.complementLetter((byte) letter);
    }
  }

  private Strands() {}

  static void letters(
      ByteRows letters, int row, int from, int length, boolean reverse, byte[] out, int at) {
    byte[] source = letters.bytes();
    int start = letters.start(row) + from;
    if (length >= 8 && plainBases(source, start, length, reverse, out, at)) {
      return;
    }
    for (int i = 0; i < length; i++) {
      out[at + i] =
          reverse
              ? COMPLEMENT[source[start + length - 1 - i] & 0xff]
              : FORWARD[source[start + i] & 0xff];
    }
  }

  static void copy(byte[] source, int start, int length, boolean reverse, byte[] out, int at) {
    if (!reverse) {
      System.arraycopy(source, start, out, at, length);
      return;
    }
    int end = start + length;
    int i = 0;
    for (; i + 8 <= length; i += 8) {
      WORDS.set(out, at + i, Long.reverseBytes((long) WORDS.get(source, end - 8 - i)));
    }
    for (; i < length; i++) {
      out[at + i] = source[end - 1 - i];
    }
  }

  /** Copies letters as if each were A, C, G or T, and says whether each was. */
  private static boolean plainBases(
      byte[] source, int start, int length, boolean reverse, byte[] out, int at) {
    long others = 0;
    for (int next = 0; next < length; next += 8) {
      int i = Math.min(next, length - 8);
      long word = PlainBases.upperCased(source, start + i);
      others |= PlainBases.others(word);
      if (reverse) {
        WORDS.set(out, at + length - 8 - i, Long.reverseBytes(PlainBases.complement(word)));
      } else {
        WORDS.set(out, at + i, word);
      }
    }
    return others == 0;
  }
}
