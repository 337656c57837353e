package io.nearmiss.core.index;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.sequence.Alphabet;

/**
 * Picks closed syncmers as seeds: the 19-mers whose first or last 7-mer is the least of their 13.
 * That depends on the 19 bases alone and not on their strand, so a read and the host pick the same
 * ones. They are about 2 in 13, and any {@link #WINDOW} bases hold one.
 *
 * <p>The order of 7-mers and the keys are part of the stored format. One thread at a time.
 */
public class Syncmers {
  public static final int LENGTH = 19;
  static final int SHORT = 7;
  static final int LAST_SHORT = LENGTH - SHORT;
  public static final int WINDOW = LENGTH + LAST_SHORT - 1;

  /** The most places that one call looks at. */
  public static final int BLOCK = 1 << 12;

  /** The key of a seed that holds an unknown letter. No other is negative. */
  static final long NO_KEY = -1;

  static final short COMPLEMENT = (1 << 2 * SHORT) - 1;
  static final short SCRAMBLE = 0x2C5B;
  static final short SPREAD = (short) 0x9E37;

  /** Vectors go on past the last place. */
  static final int ROOM = BLOCK + 4 * Long.SIZE;

  final byte[] codes = new byte[ROOM];

  /** Each 7-mer and its reverse complement, two bits a base. Negative with an unknown letter. */
  final short[] forward = new short[ROOM];

  final short[] reverse = new short[ROOM];
  final short[] ranks = new short[ROOM];
  final long[] picked = new long[BLOCK / Long.SIZE];
  private final int[] offsets = new int[BLOCK];
  private final long[] keys = new long[BLOCK];

  Syncmers() {}

  static Syncmers of(Backend backend) {
    return backend.usesVectors() ? VectorSyncmers.create() : new Syncmers();
  }

  /** Picks among the 19-mers of the {@link Alphabet} codes, and returns the number picked. */
  final int pick(int places) {
    mark(places);
    int count = 0;
    for (int from = 0; from < places; from += Long.SIZE) {
      long bits = picked[from / Long.SIZE] & -1L >>> Math.max(0, from + Long.SIZE - places);
      for (; bits != 0; bits &= bits - 1) {
        offsets[count++] = from + Long.numberOfTrailingZeros(bits);
      }
    }
    for (int i = 0; i < count; i++) {
      keys[i] = keyAt(offsets[i]);
    }
    return count;
  }

  final int offset(int seed) {
    return offsets[seed];
  }

  /** A hash of a seed, which its reverse complement shares. */
  final long key(int seed) {
    return keys[seed];
  }

  /** Fills in the 7-mers, and sets a bit for each place that is picked. */
  void mark(int places) {
    for (int i = 0; i < places + LAST_SHORT; i++) {
      int ahead = 0;
      int back = 0;
      for (int j = 0; j < SHORT; j++) {
        int code = codes[i + j];
        int base = code == 0 ? -1 : Integer.numberOfTrailingZeros(code);
        ahead |= base << 2 * j;
        back = back << 2 | base;
      }
      forward[i] = (short) ahead;
      reverse[i] = (short) (back ^ COMPLEMENT);
      ranks[i] = (short) ((Math.min(forward[i], reverse[i]) ^ SCRAMBLE) * SPREAD);
    }
    for (int i = 0; i < places; i++) {
      int least = ranks[i + 1];
      for (int j = 2; j < LAST_SHORT; j++) {
        least = Math.min(least, ranks[i + j]);
      }
      long bit = Math.min(ranks[i], ranks[i + LAST_SHORT]) <= least ? 1L << i : 0;
      picked[i / Long.SIZE] = picked[i / Long.SIZE] & ~(1L << i) | bit;
    }
  }

  /** Three 7-mers that overlap by a base make up the seed. */
  private long keyAt(int at) {
    long ahead = forward[at] | (long) forward[at + 6] << 12 | (long) forward[at + 12] << 24;
    long back = reverse[at + 12] | (long) reverse[at + 6] << 12 | (long) reverse[at] << 24;
    long mixed = (Math.min(ahead, back) + 1) * 0x9E3779B97F4A7C15L;
    return (mixed ^ mixed >>> 32) * 0xD6E8FEB86659FD93L >>> 1 | ahead >> 63;
  }
}
