package io.nearmiss.core.window;

import io.nearmiss.core.search.Backend;

/**
 * Rejects shared tuples by the letters stored beside them, without a look at the text.
 *
 * <p>A tuple's flanks are the 16 letters before it and the 16 after, two bits each. Each half of a
 * long is one bit plane of those 32 letters, in text order from its lowest bit.
 */
class Flanks {
  static final int LETTERS = 16;

  /** Entries past a table's end that {@link #near} may read. */
  static final int OVERREAD = 8;

  final int k;

  /** A window around a tuple holds all the letters of one of these {@link #masks}. */
  final long leftMask;

  final long middleMask;
  final long rightMask;

  /** The letters of a window outside its tuple. */
  private final int rest;

  Flanks(int window, int k, int tupleLetters) {
    this.k = k;
    rest = window - tupleLetters;
    long[] masks = masks(rest);
    leftMask = masks[0];
    middleMask = masks[1];
    rightMask = masks[2];
  }

  static Flanks of(int window, int k, int tupleLetters, Backend backend) {
    return backend.onCpu() == Backend.VECTOR
        ? VectorFlanks.create(window, k, tupleLetters)
        : new Flanks(window, k, tupleLetters);
  }

  /**
   * Sorts the windows around a tuple into three groups by how far left they reach, and gives the
   * stored letters that all of a group's windows hold.
   */
  static long[] masks(int rest) {
    long[] masks = new long[3];
    for (int group = 0; group < 3; group++) {
      int least = (2 - group) * (rest + 1) / 3;
      int most = Math.max(least, (3 - group) * (rest + 1) / 3 - 1);
      long right = (1L << (LETTERS + Math.min(LETTERS, rest - most))) - 1;
      masks[group] = right & (-1L << (LETTERS - Math.min(LETTERS, least)));
    }
    return masks;
  }

  /** The quick test, for 1 to 64 entries: a bit for each that has a mask within k mismatches. */
  long near(long[] entries, int first, int count, long probe) {
    long passed = 0;
    for (int i = 0; i < count; i++) {
      long differing = entries[first + i] ^ probe;
      differing |= differing >>> 32;
      int left = Long.bitCount(differing & leftMask);
      int middle = Long.bitCount(differing & middleMask);
      int right = Long.bitCount(differing & rightMask);
      if (left <= k || middle <= k || right <= k) {
        passed |= 1L << i;
      }
    }
    return passed;
  }

  /** The full test: whether some window around the tuple has at most k known mismatches. */
  final boolean allowWindow(long entry, long probe) {
    long differing = entry ^ probe;
    int mismatches = (int) (differing | differing >>> 32);
    int left = mismatches << LETTERS;
    int right = mismatches >>> LETTERS;
    for (int spare = k; spare >= 0; spare--) {
      if (left == 0) {
        return true;
      }
      int owed = Math.clamp(rest - Integer.numberOfLeadingZeros(left), 0, LETTERS);
      if (Integer.bitCount(right & ((1 << owed) - 1)) <= spare) {
        return true;
      }
      left ^= Integer.highestOneBit(left);
    }
    return false;
  }
}
