package io.nearmiss.core.engine.map.verify;

import io.nearmiss.core.engine.map.seed.QueryGroup;
import io.nearmiss.core.sequence.Reference;
import java.util.Arrays;

/** Fills {@link MapCandidates} up to a bound on the match ends that they can yield. */
public final class CandidateChunk {
  private final Reference reference;
  private final int capacity;
  private final int[] queries;
  private final long[] positions;
  private final int[] widths;
  private int size;
  private long weight;

  public CandidateChunk(Reference reference, int capacity) {
    this.reference = reference;
    this.capacity = capacity;
    queries = new int[capacity];
    positions = new long[capacity];
    widths = new int[capacity];
  }

  public boolean isFull() {
    return weight >= capacity;
  }

  public void addDiagonal(int query, long diagonal) {
    add(query, diagonal, 0);
  }

  /**
   * Adds the first stretch of ends {@code [from, to)} that lies in one sequence, and returns where
   * to go on.
   *
   * @param reach the query's length plus k: what a stretch costs before its first end
   */
  public long addEnds(int query, long from, long to, int reach) {
    int sequence = reference.sequenceAt(from - 1);
    long first = Math.max(from, reference.start(sequence) + 1);
    long limit = reference.end(sequence) + 1;
    long end = Math.min(Math.min(to, limit), first + Math.clamp(2L * reach, capacity, 1 << 22));
    if (first < end) {
      add(query, first, (int) (end - first));
    }
    return end < limit ? Math.max(end, first) : reference.start(sequence + 1) + 1;
  }

  public MapCandidates take(QueryGroup group, boolean endsGroup) {
    var taken =
        new MapCandidates(
            group,
            Arrays.copyOf(queries, size),
            Arrays.copyOf(positions, size),
            Arrays.copyOf(widths, size),
            endsGroup,
            null);
    clear();
    return taken;
  }

  public void clear() {
    size = 0;
    weight = 0;
  }

  private void add(int query, long position, int width) {
    queries[size] = query;
    positions[size] = position;
    widths[size++] = width;
    weight += Math.max(1, width);
  }
}
