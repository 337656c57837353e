package io.nearmiss.core.rank;

import java.util.Arrays;

/**
 * Divides a read's hits among the stretches of the read. From the strongest hit down, a hit becomes
 * a rival of the strongest earlier leader with which it shares half of the shorter one's letters.
 * If there is none, it leads a stretch of its own. Of equally strong hits the first comes first.
 */
public final class Stretches {
  private int[] starts = new int[16];
  private int[] ends = new int[16];
  private int[] strengths = new int[16];
  private int size;

  public void clear() {
    size = 0;
  }

  public void add(int start, int end, int strength) {
    if (size == starts.length) {
      starts = Arrays.copyOf(starts, 2 * size);
      ends = Arrays.copyOf(ends, 2 * size);
      strengths = Arrays.copyOf(strengths, 2 * size);
    }
    starts[size] = start;
    ends[size] = end;
    strengths[size++] = strength;
  }

  public int strength(int hit) {
    return strengths[hit];
  }

  /** For each hit, in the order of adding, the hit that leads its stretch. */
  public int[] leaders() {
    int[] leaders = new int[size];
    if (size == 1) {
      return leaders;
    }
    long[] order = new long[size];
    Arrays.setAll(order, hit -> (long) -strengths[hit] << 32 | hit);
    Arrays.sort(order);
    // No leader contains another, so their ends are in the same order as their starts.
    long[] byStart = new long[size];
    int leaderCount = 0;
    for (long key : order) {
      int hit = (int) key;
      int after = -1 - Arrays.binarySearch(byStart, 0, leaderCount, ((long) ends[hit] << 32) - 1);
      leaders[hit] = leaderOf(hit, byStart, after);
      if (leaders[hit] == hit) {
        int at = after;
        while (at > 0 && starts[(int) byStart[at - 1]] > starts[hit]) {
          at--;
        }
        System.arraycopy(byStart, at, byStart, at + 1, leaderCount++ - at);
        byStart[at] = (long) starts[hit] << 32 | hit;
      }
    }
    return leaders;
  }

  /** Takes the leaders that start before the hit's end, each as {@code start << 32 | leader}. */
  private int leaderOf(int hit, long[] byStart, int count) {
    int leader = hit;
    for (int i = count - 1; i >= 0 && ends[(int) byStart[i]] > starts[hit]; i--) {
      int other = (int) byStart[i];
      if (compete(hit, other) && (leader == hit || strengths[other] >= strengths[leader])) {
        leader = other;
      }
    }
    return leader;
  }

  private boolean compete(int hit, int other) {
    long shared = (long) Math.min(ends[hit], ends[other]) - Math.max(starts[hit], starts[other]);
    return 2 * shared >= Math.min(ends[hit] - starts[hit], ends[other] - starts[other]);
  }
}
