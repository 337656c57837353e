package io.nearmiss.core.engine.locate.filter;

import static io.nearmiss.core.engine.locate.filter.Stripes.WORDS;

/** The lane kernels on plain longs, 64 stripes at a time. */
final class ScalarLaneKernel implements LaneKernel {
  @Override
  public void edits(
      long[] planes, int at, int stride, int[] rows, long[] state, int bits, long[] flags, int to) {
    for (int word = 0; word < WORDS; word++) {
      int first = at + word;
      flags[to + word] =
          twoColumns(planes, first, stride, rows, state, word, bits)
              | twoColumns(planes, first + 2 * stride, stride, rows, state, word, bits);
    }
  }

  /** Two columns at once are as many as the registers hold. */
  private static long twoColumns(
      long[] planes, int at, int stride, int[] rows, long[] state, int word, int bits) {
    long ph0 = 0;
    long mh0 = 0;
    long ph1 = 0;
    long mh1 = 0;
    int cell = word;
    for (int row : rows) {
      long pv = state[cell];
      long mv = state[cell + WORDS];
      long rose = planes[at + row] & ~(mv | mh0);
      long nextUp = mh0 | (rose & ~ph0);
      long nextDown = ph0 & ~rose;
      ph0 = mv | (rose & ~pv);
      mh0 = pv & ~rose;
      rose = planes[at + stride + row] & ~(nextDown | mh1);
      state[cell] = mh1 | (rose & ~ph1);
      state[cell + WORDS] = ph1 & ~rose;
      ph1 = nextDown | (rose & ~nextUp);
      mh1 = nextUp & ~rose;
      cell += 2 * WORDS;
    }
    long carry0 = ph0 | mh0;
    long carry1 = ph1 | mh1;
    long signs = 0;
    for (int bit = 0; bit < bits; bit++, cell += WORDS) {
      long before = state[cell];
      long between = before ^ carry0;
      state[cell] = between ^ carry1;
      signs = between | state[cell];
      carry0 &= before ^ mh0;
      carry1 &= between ^ mh1;
    }
    return signs;
  }

  @Override
  public void mismatches(
      long[] planes, int at, int stride, int[] rows, int[] strict, int k, long[] flags, int to) {
    for (int word = 0; word < WORDS; word++) {
      long allFailed = -1;
      for (int step = 0; step < Hints.GROUP; step++) {
        allFailed &= failed(planes, at + step * stride + word, rows, strict, MAX_MISMATCHES - k);
      }
      flags[to + word] = ~allFailed;
    }
  }

  private static long failed(long[] planes, int at, int[] rows, int[] strict, int headStart) {
    long failed = 0;
    for (int row : strict) {
      failed |= planes[at + row];
    }
    long ones = -(headStart & 1);
    long twos = -(headStart >> 1 & 1);
    long fours = -(headStart >> 2 & 1);
    long eights = -(headStart >> 3 & 1);
    for (int i = 0; i < rows.length && failed != -1; i += 4) {
      long a = planes[at + rows[i]];
      long b = planes[at + rows[i + 1]];
      long c = planes[at + rows[i + 2]];
      long d = planes[at + rows[i + 3]];
      long firstTwo = majority(ones, a, b);
      ones ^= a ^ b;
      long secondTwo = majority(ones, c, d);
      ones ^= c ^ d;
      long four = majority(twos, firstTwo, secondTwo);
      twos ^= firstTwo ^ secondTwo;
      failed |= eights & fours & four;
      eights ^= fours & four;
      fours ^= four;
    }
    return failed;
  }

  private static long majority(long a, long b, long c) {
    return (a & b) | (c & (a | b));
  }
}
