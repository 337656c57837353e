package io.nearmiss.core.engine.map.seed;

import io.nearmiss.core.index.Gather;
import io.nearmiss.core.sequence.Reference;

/**
 * Drops most of a repeat's false candidates before they are sorted and verified.
 *
 * <p>It cuts up to 128 letters of the text that a candidate faces into blocks. An error spoils at
 * most one block, and every other block equals the query on one of the diagonals that a match can
 * reach. So a candidate with more than k spoilt blocks holds no match. A block is four letters
 * under edits and one under mismatches. Unknown letters read as A, which can only spoil fewer.
 */
class BlockFilter {
  /** Candidates are tested so many at a time. */
  static final int GROUP = 256;

  /** The highest bit of each block of four letters. */
  static final long BLOCK_FLAGS = 0x8888888888888888L;

  /** With more edits, the diagonals are so many that most blocks match by chance. */
  private static final int MAX_EDITS = 10;

  private static final int LETTERS = 128;

  /** The high and low planes of the first 64 letters, then of the next: a row of GROUP each. */
  final long[] text = new long[4 * GROUP];

  /** Those four words of the query, for each diagonal in turn. */
  final long[] pattern = new long[4 * (2 * MAX_EDITS + 1)];

  /** Each candidate's spoilt blocks. */
  final long[] spoilt = new long[GROUP];

  private final Reference reference;
  private final boolean edits;
  private final int crowd;
  private final int[] shifts = new int[GROUP];

  // A candidate's six words of text. Its first and last bring the other four into the cache.
  private final long[] outer = new long[2 * GROUP];
  private final long[] inner = new long[4 * GROUP];

  /** A query with fewer than {@code crowd} candidates keeps them all. */
  BlockFilter(Reference reference, boolean edits, int crowd) {
    this.reference = reference;
    this.edits = edits;
    this.crowd = crowd;
  }

  /** Packs those of keys {@code [from, to)} that may hold a match, and returns their end. */
  final int keepLikely(QueryGroup group, long[] keys, int from, int to) {
    int kept = from;
    for (int first = from, end; first < to; first = end) {
      int query = CandidateKeys.query(keys[first]);
      end = first + 1;
      while (end < to && CandidateKeys.query(keys[end]) == query) {
        end++;
      }
      if (end - first >= crowd && serves(group, query)) {
        kept = keepOfQuery(group, keys, first, end, kept);
      } else {
        System.arraycopy(keys, first, keys, kept, end - first);
        kept += end - first;
      }
    }
    return kept;
  }

  /** Sets {@link #spoilt} under edits. The masks hold the flags of the blocks that count. */
  void countSpoilt(int size, int diagonals, long firstMask, long secondMask) {
    for (int i = 0; i < size; i++) {
      long first = firstMask;
      long second = secondMask;
      for (int at = 0; at < 4 * diagonals; at += 4) {
        first &= unequalBlocks(differing(i, 0, at));
        second &= unequalBlocks(differing(i, 2, at));
      }
      spoilt[i] = (long) Long.bitCount(first) + Long.bitCount(second);
    }
  }

  private boolean serves(QueryGroup group, int query) {
    int k = group.maxErrors[query];
    return edits ? k <= MAX_EDITS && group.lengths[query] > 8 * k : k < LETTERS / 2;
  }

  private int keepOfQuery(QueryGroup group, long[] keys, int from, int to, int at) {
    int query = CandidateKeys.query(keys[from]);
    int k = group.maxErrors[query];
    // A match may start and end this far from its diagonal, so only the text between is sure.
    int drift = edits ? k : 0;
    int letters = Math.min(LETTERS, group.lengths[query] - 2 * drift) & (edits ? -4 : -1);
    long firstMask = letters < 64 ? (1L << letters) - 1 : -1;
    long secondMask = letters > 64 ? -1L >>> LETTERS - letters : 0;
    loadPattern(group, query, 2 * drift + 1, letters > 64 ? 64 : 0);
    int kept = at;
    for (int first = from; first < to; first += GROUP) {
      int size = Math.min(GROUP, to - first);
      loadText(keys, first, size, drift);
      if (edits) {
        countSpoilt(size, 2 * k + 1, firstMask & BLOCK_FLAGS, secondMask & BLOCK_FLAGS);
      } else {
        countMismatches(size, firstMask, secondMask);
      }
      for (int i = 0; i < size; i++) {
        keys[kept] = keys[first + i];
        kept += (int) (spoilt[i] - k - 1 >>> 63);
      }
    }
    return kept;
  }

  private void loadPattern(QueryGroup group, int query, int diagonals, int second) {
    for (int shift = 0; shift < diagonals; shift++) {
      pattern[4 * shift] = group.bits(query, QueryGroup.HIGH, shift);
      pattern[4 * shift + 1] = group.bits(query, QueryGroup.LOW, shift);
      pattern[4 * shift + 2] = group.bits(query, QueryGroup.HIGH, shift + second);
      pattern[4 * shift + 3] = group.bits(query, QueryGroup.LOW, shift + second);
    }
  }

  private void loadText(long[] keys, int first, int size, int drift) {
    for (int i = 0; i < size; i++) {
      // A diagonal that starts before the reference holds no match, whatever is read for it.
      long start = CandidateKeys.diagonal(keys[first + i]) + drift;
      start &= ~(start >> 63);
      long block = (start >>> 6) * Reference.BLOCK_BYTES;
      shifts[i] = (int) start;
      outer[2 * i] = block + Reference.HIGH;
      inner[4 * i] = block + Reference.LOW;
      inner[4 * i + 1] = block + Reference.BLOCK_BYTES + Reference.HIGH;
      inner[4 * i + 2] = block + Reference.BLOCK_BYTES + Reference.LOW;
      inner[4 * i + 3] = block + 2L * Reference.BLOCK_BYTES + Reference.HIGH;
      outer[2 * i + 1] = block + 2L * Reference.BLOCK_BYTES + Reference.LOW;
    }
    Gather.longs(reference.storage(), outer, 2 * size);
    Gather.longs(reference.storage(), inner, 4 * size);
    shiftText(size);
  }

  private void shiftText(int size) {
    for (int i = 0; i < size; i++) {
      int shift = shifts[i];
      long nextHigh = inner[4 * i + 1];
      long nextLow = inner[4 * i + 2];
      text[i] = outer[2 * i] >>> shift | nextHigh << 1 << ~shift;
      text[GROUP + i] = inner[4 * i] >>> shift | nextLow << 1 << ~shift;
      text[2 * GROUP + i] = nextHigh >>> shift | inner[4 * i + 3] << 1 << ~shift;
      text[3 * GROUP + i] = nextLow >>> shift | outer[2 * i + 1] << 1 << ~shift;
    }
  }

  private void countMismatches(int size, long firstMask, long secondMask) {
    for (int i = 0; i < size; i++) {
      spoilt[i] =
          (long) Long.bitCount(differing(i, 0, 0) & firstMask)
              + Long.bitCount(differing(i, 2, 0) & secondMask);
    }
  }

  private long differing(int candidate, int word, int at) {
    return text[word * GROUP + candidate] ^ pattern[at + word]
        | text[(word + 1) * GROUP + candidate] ^ pattern[at + word + 1];
  }

  /** Sets the flag of each block that has a bit set. */
  private static long unequalBlocks(long differing) {
    return (differing & ~BLOCK_FLAGS) + ~BLOCK_FLAGS | differing;
  }
}
