package io.nearmiss.core.map;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.Reference;
import java.util.Arrays;

/**
 * Finds the exact edit distance at each end in a range, for any length, k and alphabet.
 *
 * <p>This is Myers' algorithm in blocks of 64 rows. Only blocks {@code [first, last]} are computed:
 * those below hold nothing within k (Ukkonen's cut-off), and those above can no longer reach the
 * last row inside the range.
 */
final class EditRangeScanner {
  private final Reference reference;
  private final byte[] text = new byte[1024];

  /** For each code and block, the rows whose letter matches it. */
  private long[] matches = new long[0];

  // For each block: rows one above and one below the row before, and the value in its last row.
  private long[] rises = new long[0];
  private long[] falls = new long[0];
  private int[] bottoms = new int[0];

  private int length;
  private int k;
  private int blocks;
  private int first;
  private int last;

  EditRangeScanner(Reference reference) {
    this.reference = reference;
  }

  void load(QueryGroup group, int query) {
    length = group.lengths[query];
    k = group.maxErrors[query];
    blocks = Math.ceilDiv(length, 64);
    boolean dna = reference.alphabet() == Alphabet.DNA;
    int cells = (dna ? 9 : 256) * blocks;
    if (rises.length < blocks) {
      matches = new long[cells];
      rises = new long[blocks];
      falls = new long[blocks];
      bottoms = new int[blocks];
    }
    Arrays.fill(matches, 0, cells, 0);
    for (int row = 0; row < length; row++) {
      int code = group.codes[group.codesStart(query) + row] & 0xff;
      if (code != 0 || !dna) {
        matches[code * blocks + (row >>> 6)] |= 1L << row;
      }
    }
  }

  /** Adds those of ends {@code [from, to)} that are within k of the loaded query. */
  void scan(int query, long from, long to, MatchEnds ends) {
    long start = Math.max(reference.start(reference.sequenceAt(from - 1)), from - length - k);
    first = 0;
    last = Math.min(blocks - 1, k >>> 6);
    for (int block = 0; block <= last; block++) {
      open(block, 64 * block);
    }
    for (long at = start; at < to - 1 && first <= last; at += text.length) {
      int count = (int) Math.min(text.length, to - 1 - at);
      reference.copyCodes(at, count, text, 0);
      for (int i = 0; i < count && first <= last; i++) {
        long end = at + i + 1;
        advance((text[i] & 0xff) * blocks);
        if (last == blocks - 1 && bottoms[last] <= k && end >= from) {
          ends.add(query, end, bottoms[last]);
        }
        if (64L * (first + 1) < length - k - (to - end)) {
          first++;
        }
      }
    }
  }

  private void advance(int row) {
    // Above a dropped block the value is unknown; a rise keeps every cell an upper bound.
    int carry = first == 0 ? 0 : 1;
    for (int block = first; block <= last; block++) {
      carry = step(block, matches[row + block], carry);
    }
    if (last + 1 < blocks && bottoms[last] - carry <= k) {
      open(last + 1, bottoms[last] - carry);
      last++;
      step(last, matches[row + last], carry);
    }
    while (last >= Math.max(1, first) && bottoms[last] >= k + 64) {
      last--;
    }
  }

  private void open(int block, int top) {
    rises[block] = -1;
    falls[block] = 0;
    bottoms[block] = top + Math.min(64, length - 64 * block);
  }

  /** Moves a block one text letter on. Takes and returns the change along its top and bottom. */
  private int step(int block, long match, int carry) {
    long rise = rises[block];
    long fall = falls[block];
    long fed = match | carry >>> 31;
    long same = (fed & rise) + rise ^ rise | fed;
    long up = fall | ~(same | rise);
    long down = rise & same;
    int bottom = block == blocks - 1 ? length - 1 : 63;
    int change = (int) (up >>> bottom & 1) - (int) (down >>> bottom & 1);
    up = up << 1 | carry + 1 >>> 1;
    down = down << 1 | carry >>> 31;
    rises[block] = down | ~(match | fall | up);
    falls[block] = up & (match | fall);
    bottoms[block] += change;
    return change;
  }
}
