package io.nearmiss.core.engine.locate;

import io.nearmiss.core.sequence.Alphabet;

/** One streamed record: {@code length} of a batch's letters, from {@code offset} on. */
record Target(byte[] letters, int offset, int length) {
  /** Whether the record holds these DNA pattern codes, without error, from a position on. */
  boolean has(byte[] codes, int position) {
    if (position < 0 || position > length - codes.length) {
      return false;
    }
    for (int i = 0; i < codes.length; i++) {
      if (!Alphabet.DNA.matches(codes[i], Alphabet.DNA.code(letters[offset + position + i]))) {
        return false;
      }
    }
    return true;
  }
}
