package io.nearmiss.core.call;


import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * A substitution, a deletion or an insertion in a haplotype.
 *
 * @param at the first base removed, or the base before which others are added
 * @param added codes, one a character
 */
record Edit(int at, int removed, String added) {
  static Edit of(int at, int removed, byte[] codes, int from, int count) {
    return new Edit(at, removed, new String(codes, from, count, StandardCharsets.ISO_8859_1));
  }

  static Edit substitution(int at, int code) {
    return new Edit(at, 1, String.valueOf((char) code));
  }

  int growth() {
    return added.length() - removed;
  }

  boolean isLongGap() {
    return Math.abs(growth()) >= LongGaps.LONG;
  }

  boolean isSubstitution() {
    return removed == added.length();
  }

  /** Applies edits that are in order. One that overlaps the edit before it is left out. */
  static byte[] apply(byte[] codes, List<Edit> edits) {
    var result = new ByteArrayOutputStream();
    int done = 0;
    for (Edit edit : edits) {
      if (edit.at >= done) {
        result.write(codes, done, edit.at - done);
        result.writeBytes(edit.added.getBytes(StandardCharsets.ISO_8859_1));
        done = edit.at + edit.removed;
      }
    }
    result.write(codes, done, codes.length - done);
    return result.toByteArray();
  }

  /** The length of the homopolymer in which this gap lies, counting any added base; or 1. */
  int runLength(byte[] codes) {
    int base = removed > 0 ? codes[at] : added.charAt(0);
    int length = 0;
    while (at + length < codes.length && codes[at + length] == base) {
      length++;
    }
    boolean within = removed > 0 ? removed <= length : added.chars().allMatch(code -> code == base);
    return within && removed + added.length() <= Math.max(1, length / 3)
        ? length + added.length()
        : 1;
  }
}
