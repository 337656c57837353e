package io.nearmiss.core.sequence;

import static io.nearmiss.core.sequence.EightBytes.WORDS;

/**
 * Turns letters into one-byte codes and says which codes match.
 *
 * <p>A DNA code is a set of bases (A=1, C=2, G=4, T=8), and two codes match when their sets meet.
 * Any other letter is the empty set, so it mismatches even itself. Protein and text codes match
 * when equal; protein ignores case.
 */
public enum Alphabet {
  DNA,
  PROTEIN,
  TEXT;

  /** The IUPAC letter of each DNA code, with a dash for the empty set. */
  private static final String SETS = "-ACMGRSVTWYHKDBN";

  private static final byte[] IUPAC_CODES = new byte[256];
  private static final byte[] BASE_CODES = new byte[256];

  static {
    for (int letter = 0; letter < 256; letter++) {
      int upper = upperCase(letter);
      int set = Math.max(0, SETS.indexOf(upper == 'U' ? 'T' : upper));
      IUPAC_CODES[letter] = (byte) set;
      BASE_CODES[letter] = (byte) (Integer.bitCount(set) == 1 ? set : 0);
    }
  }

  public byte code(byte letter) {
    return switch (this) {
      case DNA -> BASE_CODES[letter & 0xff];
      case PROTEIN -> (byte) upperCase(letter);
      case TEXT -> letter;
    };
  }

  /** The code of a {@code locate} pattern's letter, where IUPAC letters stand for their bases. */
  public byte patternCode(byte letter) {
    return this == DNA ? IUPAC_CODES[letter & 0xff] : code(letter);
  }

  /** The letter to show for a code. */
  public byte letter(byte code) {
    return this != DNA ? code : (byte) (code == 0 ? 'N' : SETS.charAt(code));
  }

  public boolean matches(byte a, byte b) {
    return this == DNA ? (a & b) != 0 : a == b;
  }

  /** Codes {@code letters[from, to)} into the start of {@code codes}. */
  public void encode(byte[] letters, int from, int to, byte[] codes) {
    encode(letters, from, to, codes, 0);
  }

  /** Codes {@code letters[from, to)} into {@code codes[offset...]}. */
  public void encode(byte[] letters, int from, int to, byte[] codes, int offset) {
    for (int i = from; i < to; ) {
      if (this == DNA && i + 8 <= to && encodePlainBases(letters, i, codes, offset + i - from)) {
        i += 8;
      } else {
        for (int end = Math.min(to, i + 8); i < end; i++) {
          codes[offset + i - from] = code(letters[i]);
        }
      }
    }
  }

  private static boolean encodePlainBases(byte[] letters, int from, byte[] codes, int to) {
    long word = PlainBases.upperCased(letters, from);
    if (PlainBases.others(word) != 0) {
      return false;
    }
    long high = PlainBases.high(word);
    long low = PlainBases.low(word);
    WORDS.set(codes, to, EightBytes.ONES + low + 3 * high + 3 * (high & low));
    return true;
  }

  /** The complement of a DNA code. */
  public static byte complement(byte code) {
    return (byte) ((code & 1) << 3 | (code & 2) << 1 | (code & 4) >> 1 | (code & 8) >> 3);
  }

  /** Reverses and complements the first {@code length} DNA codes in place. */
  public static void reverseComplement(byte[] codes, int length) {
    for (int left = 0, right = length - 1; left <= right; left++, right--) {
      byte kept = codes[left];
      codes[left] = complement(codes[right]);
      codes[right] = complement(kept);
    }
  }

  /** The same for {@code letters[from, to)}, which become IUPAC letters in upper case. */
  public static void reverseComplementLetters(byte[] letters, int from, int to) {
    for (int left = from, right = to - 1; left <= right; left++, right--) {
      byte kept = letters[left];
      letters[left] = complementLetter(letters[right]);
      letters[right] = complementLetter(kept);
    }
  }

  public static byte complementLetter(byte letter) {
    return DNA.letter(complement(DNA.patternCode(letter)));
  }

  private static int upperCase(int letter) {
    return letter >= 'a' && letter <= 'z' ? letter - ('a' - 'A') : letter;
  }
}
