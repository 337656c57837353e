package io.nearmiss.core.io.read;

import static io.nearmiss.core.sequence.EightBytes.HIGH_BITS;
import static io.nearmiss.core.sequence.EightBytes.ONES;
import static io.nearmiss.core.sequence.EightBytes.WORDS;

/** Searches bytes eight at a time. Each search returns {@code to} when it finds nothing. */
final class ByteScan {
  private ByteScan() {}

  /** The first byte outside {@code '!'..'~'}. */
  static int notGraphic(byte[] bytes, int from, int to) {
    int at = from;
    for (; at <= to - 8; at += 8) {
      long found = notGraphic((long) WORDS.get(bytes, at));
      if (found != 0) {
        return at + firstFlag(found);
      }
    }
    while (at < to && bytes[at] > ' ' && bytes[at] < 127) {
      at++;
    }
    return at;
  }

  /** The first byte that is outside {@code '!'..'~'} or is {@code stop}. */
  static int notGraphicOr(byte[] bytes, int from, int to, char stop) {
    int at = from;
    for (; at <= to - 8; at += 8) {
      long word = (long) WORDS.get(bytes, at);
      long found = notGraphic(word) | zeros(word ^ stop * ONES);
      if (found != 0) {
        return at + firstFlag(found);
      }
    }
    while (at < to && bytes[at] > ' ' && bytes[at] < 127 && bytes[at] != stop) {
      at++;
    }
    return at;
  }

  static int either(byte[] bytes, int from, int to, char one, char other) {
    int at = from;
    for (; at <= to - 8; at += 8) {
      long word = (long) WORDS.get(bytes, at);
      long found = zeros(word ^ one * ONES) | zeros(word ^ other * ONES);
      if (found != 0) {
        return at + firstFlag(found);
      }
    }
    while (at < to && bytes[at] != one && bytes[at] != other) {
      at++;
    }
    return at;
  }

  static int find(byte[] bytes, int from, int to, char wanted) {
    return either(bytes, from, to, wanted, wanted);
  }

  static boolean isAscii(byte[] bytes, int from, int to) {
    int seen = 0;
    for (int at = from; at < to; at++) {
      seen |= bytes[at];
    }
    return seen >= 0;
  }

  static boolean isBlank(byte letter) {
    return letter == ' ' || letter == '\t';
  }

  /** A byte as an error message shows it. */
  static String describe(byte letter) {
    return switch (letter) {
      case ' ' -> "a space";
      case '\t' -> "a tab";
      default ->
          letter > ' ' && letter < 127
              ? "'" + (char) letter + "'"
              : String.format("the byte 0x%02X", letter);
    };
  }

  // Carries and borrows only run upwards, so the lowest flag of a word is always a true one.
  private static long notGraphic(long word) {
    return ((word - '!' * ONES) | (word + ONES) | word) & HIGH_BITS;
  }

  private static long zeros(long word) {
    return (word - ONES) & ~word & HIGH_BITS;
  }

  private static int firstFlag(long flags) {
    return Long.numberOfTrailingZeros(flags) >>> 3;
  }
}
