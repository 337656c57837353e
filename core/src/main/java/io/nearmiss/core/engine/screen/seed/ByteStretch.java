package io.nearmiss.core.engine.screen.seed;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.EightBytes;
import io.nearmiss.core.sequence.Reference;

/** A stretch of protein or text. Its flanks keep two bits of each code: equal letters stay so. */
final class ByteStretch implements Stretch {
  private static final int MARGIN = 32;
  private static final long LOWEST_BITS = 0x0101010101010101L;

  private final Alphabet alphabet;
  private byte[] codes = new byte[0];

  ByteStretch(Alphabet alphabet) {
    this.alphabet = alphabet;
  }

  @Override
  public void load(byte[] letters, int from, int length) {
    reserve(length);
    for (int i = 0; i < length; i++) {
      codes[MARGIN + i] = alphabet.code(letters[from + i]);
    }
  }

  @Override
  public void load(Reference reference, long from, int length) {
    reserve(length);
    reference.copyCodes(from, length, codes, MARGIN);
  }

  private void reserve(int length) {
    if (codes.length < length + 2 * MARGIN) {
      codes = new byte[length + 2 * MARGIN];
    }
  }

  @Override
  public void sample(int from, int count, int stride, KmerKeys keys, SampledKmers out) {
    int letters = keys.letters();
    for (int i = 0, offset = from; i < count; i++, offset += stride) {
      long flanks =
          planes(offset - 16)
              | planes(offset - 8) << 8
              | planes(offset + letters) << 16
              | planes(offset + letters + 8) << 24;
      out.add(keys.bucketOfHash(eight(offset) << (64 - 8 * letters)), flanks, offset << 1);
    }
  }

  /** Bit 0 of eight codes in the lowest byte, and their bit 1 four bytes above. */
  private long planes(int offset) {
    long eight = eight(offset);
    return Long.compress(eight, LOWEST_BITS) | Long.compress(eight, LOWEST_BITS << 1) << 32;
  }

  private long eight(int offset) {
    return (long) EightBytes.WORDS.get(codes, MARGIN + offset);
  }
}
