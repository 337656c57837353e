package io.nearmiss.core.engine.map.seed;

import io.nearmiss.core.index.Gather;
import io.nearmiss.core.index.NeighbourhoodIndex;

/**
 * Narrows many buckets, each to the entries whose neighbourhoods lie between two words. The binary
 * searches run in step, so that their cache misses overlap, and each ends by counting in a window.
 */
class EntryRanges {
  final NeighbourhoodIndex index;

  // For each range: its entries [from, to), and the least and most that a neighbourhood may be.
  final long[] froms;
  final long[] tos;
  final long[] leasts;
  final long[] mosts;

  private final int window;
  private final int[] longRanges;
  private final long[] bucketEnds;

  // The unfinished searches, side by side.
  private final int[] searches;
  private final long[] counts;
  private final long[] words;
  private final long[] middles;
  private int active;

  EntryRanges(NeighbourhoodIndex index, int capacity) {
    this(index, capacity, 2);
  }

  /** {@code window} is the most entries that {@link #countInWindow} is given. */
  EntryRanges(NeighbourhoodIndex index, int capacity, int window) {
    this.index = index;
    this.window = window;
    froms = new long[capacity];
    tos = new long[capacity];
    leasts = new long[capacity];
    mosts = new long[capacity];
    longRanges = new int[capacity];
    bucketEnds = new long[capacity];
    searches = new int[capacity];
    counts = new long[capacity];
    words = new long[capacity];
    middles = new long[2 * capacity];
  }

  /** Narrows the first so many ranges. One that admits every word may span several buckets. */
  final void narrow(int size) {
    for (int range = 0; range < size; range++) {
      ask(range, froms[range], leasts[range] == 0 ? froms[range] : tos[range], leasts[range]);
    }
    bisect(froms);
    touchWindows(size);
    finishLongRanges(finishShortRanges(size));
  }

  /**
   * Of so many entries from the first on, the number below {@code least}, plus 256 times the number
   * not above {@code most}. Words compare unsigned.
   */
  int countInWindow(long first, int entries, long least, long most) {
    int count = 0;
    for (int i = 0; i < entries; i++) {
      long word = index.neighbourhood(first + i);
      count += (int) (256 - below(word, least) + 256 * below(most, word));
    }
    return count;
  }

  private void touchWindows(int size) {
    long last = index.entries() - 1;
    for (int range = 0; range < size; range++) {
      middles[2 * range] = 8 * Math.min(froms[range], last);
      middles[2 * range + 1] = 8 * Math.max(0, Math.min(froms[range] + window, tos[range]) - 1);
    }
    Gather.longs(index.neighbourhoods(), middles, last < 0 ? 0 : 2 * size);
  }

  /** Sets every range's start, and lists those that may not end inside their window. */
  private int finishShortRanges(int size) {
    int unfinished = 0;
    for (int range = 0; range < size; range++) {
      long first = froms[range];
      long to = tos[range];
      int count =
          countInWindow(first, (int) Math.min(window, to - first), leasts[range], mosts[range]);
      long goesOn = window - 1L - (count >>> 8) >> 63;
      long end = first + (count >>> 8);
      froms[range] = first + (count & 0xff);
      tos[range] = end + (to - end & goesOn);
      longRanges[unfinished] = range;
      unfinished -= (int) goesOn;
    }
    return unfinished;
  }

  private void finishLongRanges(int size) {
    for (int i = 0; i < size; i++) {
      int range = longRanges[i];
      bucketEnds[i] = tos[range];
      tos[range] = mosts[range] == -1 ? tos[range] : froms[range];
      ask(range, tos[range], bucketEnds[i], mosts[range] + 1);
    }
    bisect(tos);
    for (int i = 0; i < size; i++) {
      int range = longRanges[i];
      int entries = (int) Math.min(window, bucketEnds[i] - tos[range]);
      tos[range] += countInWindow(tos[range], entries, 0, mosts[range]) >>> 8;
    }
  }

  private void ask(int range, long from, long to, long word) {
    searches[active] = range;
    counts[active] = to - from;
    words[active] = word;
    middles[active] = 8 * (from + (to - from >>> 1));
    active += (int) (window - 1 - (to - from) >>> 63);
  }

  /** Raises each search's low until the first entry not below its word is within its window. */
  private void bisect(long[] lows) {
    while (active > 0) {
      Gather.longs(index.neighbourhoods(), middles, active);
      halve(lows);
    }
  }

  /** Written without branches, which here would be wrong half of the time. */
  private void halve(long[] lows) {
    int kept = 0;
    for (int i = 0; i < active; i++) {
      int search = searches[i];
      long count = counts[i];
      long word = words[i];
      long below = below(middles[i], word);
      long low = lows[search] + (below & (count >>> 1) + 1);
      long left = count + below >>> 1;
      lows[search] = low;
      searches[kept] = search;
      counts[kept] = left;
      words[kept] = word;
      middles[kept] = 8 * (low + (left >>> 1));
      kept += (int) (window - 1 - left >>> 63);
    }
    active = kept;
  }

  /** All ones if a is below b, unsigned: the borrow out of their difference. */
  private static long below(long a, long b) {
    return (~a & b | (~a | b) & a - b) >> 63;
  }
}
