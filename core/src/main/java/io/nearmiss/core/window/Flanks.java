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

  /** A window around a tuple holds all the letters of one of these masks. */
  final long leftMask;

  final long rightMask;

  /** The letters of a window outside its tuple. */
  private final int rest;

  Flanks(int window, int k, int tupleLetters) {
    this.k = k;
    rest = window - tupleLetters;
    int sure = sureLetters(rest);
    rightMask = ((1L << sure) - 1) << LETTERS;
    leftMask = rightMask >>> sure;
  }

  static Flanks of(int window, int k, int tupleLetters, Backend backend) {
    return backend.onCpu() == Backend.VECTOR
        ? VectorFlanks.create(window, k, tupleLetters)
        : new Flanks(window, k, tupleLetters);
  }

  /** How many stored letters a window is sure to hold on one side of its tuple. */
  static int sureLetters(int rest) {
    return Math.min(LETTERS, Math.ceilDiv(rest, 2));
  }

  /** The quick test, for 1 to 64 entries: a bit for each that has one side within k mismatches. */
  long near(long[] entries, int first, int count, long probe) {
    long passed = 0;
    for (int i = 0; i < count; i++) {
      long differing = entries[first + i] ^ probe;
      differing |= differing >>> 32;
      int left = Long.bitCount(differing & leftMask);
      int right = Long.bitCount(differing & rightMask);
      passed |= (long) (((left - k - 1) | (right - k - 1)) >>> 31) << i;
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
