package io.nearmiss.core.engine.screen.seed;

import io.nearmiss.core.backend.Backend;

/**
 * Rejects shared tuples by the letters stored beside them, without a look at the text.
 *
 * <p>A tuple's flanks are the 16 letters before it and the 16 after, two bits each. Each half of a
 * long is one bit plane of those 32 letters, in text order from its lowest bit. Tables keep the
 * {@link #inner} letters apart from the {@link #outer} ones, as most entries fail on the first.
 */
public class Flanks {
  static final int LETTERS = 16;

  /** The entries that are tested together. */
  static final int GROUP = 16;

  final QuickTest quick;

  private final int k;

  /** The letters of a window outside its tuple. */
  private final int rest;

  Flanks(QuickTest quick, int k, int rest) {
    this.quick = quick;
    this.k = k;
    this.rest = rest;
  }

  public static Flanks of(int window, int k, int tupleLetters, int stride, Backend backend) {
    var quick = QuickTest.of(window, k, tupleLetters, stride);
    return backend.usesVectors()
        ? VectorFlanks.create(quick, k, window - tupleLetters)
        : new Flanks(quick, k, window - tupleLetters);
  }

  /** The 8 letters on each side of the tuple, a plane in each half of the int. */
  static int inner(long flanks) {
    return (int) ((flanks >>> 8 & 0xffff) | (flanks >>> 24 & 0xffff0000L));
  }

  /** The other letters likewise: first those after the tuple, then those before it. */
  static int outer(long flanks) {
    int first = Integer.rotateRight((int) flanks, 8) >>> 16;
    return first | (Integer.rotateRight((int) (flanks >>> 32), 8) & 0xffff0000);
  }

  /**
   * The quick test of many groups of inner flanks. Group i is {@code entries[firsts[i]...]}, is
   * held against {@code probes[owners[i]]}, and gets a bit for each entry in {@code passed[i]}.
   */
  final void test(
      int[] entries, int[] firsts, int[] owners, int[] probes, int groups, int[] passed) {
    for (int i = 0; i < groups; i++) {
      passed[i] = near(entries, firsts[i], probes[owners[i]]);
    }
  }

  int near(int[] entries, int first, int probe) {
    int passed = 0;
    for (int i = 0; i < GROUP; i++) {
      int differing = entries[first + i] ^ probe;
      if (quick.passes(differing | differing >>> 16)) {
        passed |= 1 << i;
      }
    }
    return passed;
  }

  /** The full test: whether some window around the tuple has at most k known mismatches. */
  final boolean allowWindow(int entryInner, int entryOuter, long probe) {
    int inner = entryInner ^ inner(probe);
    int outer = entryOuter ^ outer(probe);
    int mismatches =
        Integer.rotateLeft(((inner | inner >>> 16) & 0xffff) | (outer | outer >>> 16) << 16, 8);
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
