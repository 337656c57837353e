package io.nearmiss.core.engine.map.verify;

import io.nearmiss.core.engine.map.seed.CandidateKeys;
import java.util.Arrays;

/** A queue of match ends, ordered by query and position, each with the least distance seen. */
public final class MatchEnds {
  /** {@link CandidateKeys} of query and end. */
  private long[] keys = new long[1024];

  private int[] distances = new int[1024];
  private int head;
  private int size;

  /** Adds an end, which is at most a band's width before the last one. */
  void add(int query, long end, int distance) {
    long key = CandidateKeys.key(query, end);
    int at = size;
    while (at > head && keys[at - 1] > key) {
      at--;
    }
    if (at > head && keys[at - 1] == key) {
      distances[at - 1] = Math.min(distances[at - 1], distance);
      return;
    }
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, 2 * size);
      distances = Arrays.copyOf(distances, 2 * size);
    }
    for (int i = size++; i > at; i--) {
      keys[i] = keys[i - 1];
      distances[i] = distances[i - 1];
    }
    keys[at] = key;
    distances[at] = distance;
  }

  public boolean hasKeyBelow(long limit) {
    return head < size && keys[head] < limit;
  }

  public long key() {
    return keys[head];
  }

  /** The ends in the queue. */
  int size() {
    return size - head;
  }

  /** The key of the end so many after the first. */
  long key(int ahead) {
    return keys[head + ahead];
  }

  public int distance() {
    return distances[head];
  }

  public void pop() {
    head++;
  }

  /** Frees the room of the ends already taken. */
  public void compact() {
    size -= head;
    System.arraycopy(keys, head, keys, 0, size);
    System.arraycopy(distances, head, distances, 0, size);
    head = 0;
  }
}
