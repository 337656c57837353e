package io.nearmiss.core.index;

import static io.nearmiss.core.sequence.Reference.HIGH;
import static io.nearmiss.core.sequence.Reference.LOW;
import static io.nearmiss.core.sequence.Reference.UNKNOWN;

import io.nearmiss.core.sequence.Reference;
import java.util.Arrays;

/**
 * Picks closed syncmers as seeds: the 19-mers whose first or last 7-mer is the least of their 13.
 * That depends on the 19 bases alone and not on their strand, so a read and the host pick the same
 * ones. They are about 2 in 13, and any {@link #WINDOW} bases hold one.
 *
 * <p>The order of 7-mers and the keys are part of the stored format. One thread at a time.
 */
public final class Syncmers {
  public static final int LENGTH = 19;
  private static final int SHORT = 7;
  private static final int LAST_SHORT = LENGTH - SHORT;
  public static final int WINDOW = LENGTH + LAST_SHORT - 1;

  /** The most places that one call looks at. */
  public static final int BLOCK = 1 << 12;

  /** The key of a seed that holds an unknown letter. No other is negative. */
  static final long NO_KEY = -1;

  private static final int AT_ONCE = 32;
  private static final char[] RANKS = new char[1 << 2 * SHORT];

  static {
    for (int word = 0; word < RANKS.length; word++) {
      RANKS[word] = (char) (key(word >>> SHORT, word, SHORT) >>> 47);
    }
  }

  /** DNA in the bit planes of {@link Reference#bits}. */
  @FunctionalInterface
  public interface Planes {
    long bits(int plane, long position);
  }

  private final int[] ranks = new int[BLOCK + 2 * AT_ONCE];
  private final int[] leastOfFour = new int[ranks.length];
  private final int[] excess = new int[BLOCK];
  private final int[] offsets = new int[BLOCK];
  private final long[] keys = new long[BLOCK];

  /** Picks among the 19-mers that start at so many places, and returns the number picked. */
  public int pick(Planes text, long from, int places) {
    rank(text, from, places + LAST_SHORT);
    compareEnds(places);
    int count = 0;
    for (int i = 0; i < places; i++) {
      offsets[count] = i;
      count += excess[i] - 1 >>> 31;
    }
    Arrays.fill(keys, 0, count, NO_KEY);
    for (int i = 0; i < count; i++) {
      long at = from + offsets[i];
      if (text.bits(UNKNOWN, at) << -LENGTH == 0) {
        keys[i] = key(text.bits(HIGH, at), text.bits(LOW, at), LENGTH);
      }
    }
    return count;
  }

  /** Where a picked seed starts, counted from the first place. */
  public int offset(int seed) {
    return offsets[seed];
  }

  long key(int seed) {
    return keys[seed];
  }

  private void rank(Planes text, long from, int count) {
    int mask = (1 << SHORT) - 1;
    for (int done = 0; done < count; done += AT_ONCE) {
      long high = text.bits(HIGH, from + done);
      long low = text.bits(LOW, from + done);
      for (int i = 0; i < AT_ONCE; i++, high >>>= 1, low >>>= 1) {
        ranks[done + i] = RANKS[((int) high & mask) << SHORT | ((int) low & mask)];
      }
    }
  }

  /** The compiler turns these loops into vector code. */
  private void compareEnds(int places) {
    int[] all = ranks;
    int[] four = leastOfFour;
    int[] over = excess;
    for (int i = 0; i < places + LAST_SHORT; i++) {
      four[i] = Math.min(Math.min(all[i], all[i + 1]), Math.min(all[i + 2], all[i + 3]));
    }
    for (int i = 0; i < places; i++) {
      int least = Math.min(Math.min(four[i], four[i + 4]), Math.min(four[i + 8], four[i + 9]));
      over[i] = Math.min(all[i], all[i + LAST_SHORT]) - least;
    }
  }

  /** A hash of the first bases of two planes, which their reverse complement shares. */
  private static long key(long high, long low, int length) {
    long forward = (high << -length >>> -length) << length | low << -length >>> -length;
    long reverse = (Long.reverse(~high) >>> -length) << length | Long.reverse(~low) >>> -length;
    long mixed = (Math.min(forward, reverse) + 1) * 0x9E3779B97F4A7C15L;
    return (mixed ^ mixed >>> 32) * 0xD6E8FEB86659FD93L >>> 1;
  }
}
