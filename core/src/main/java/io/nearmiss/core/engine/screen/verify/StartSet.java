package io.nearmiss.core.engine.screen.verify;

import io.nearmiss.core.sequence.Sorted;
import java.util.Arrays;

/**
 * The cells of a tile at which hits start. When they are too many to hold, it keeps the first ones
 * and lowers its {@link #limit}; the cells from there on are left for another pass.
 */
public final class StartSet {
  private final int capacity;
  private long[] cells;
  private int size;
  private long from;
  private long limit;

  public StartSet(int capacity) {
    this.capacity = capacity;
    cells = new long[Math.min(capacity, 1024)];
  }

  public void open(CellRange tile) {
    size = 0;
    from = tile.from();
    limit = tile.to();
  }

  public long limit() {
    return limit;
  }

  /** Adds a cell and those after it on its diagonal, {@code count} in all, as far as they fit. */
  public void add(long first, int count, long step) {
    long cell = first;
    for (int left = count; left > 0 && cell < limit; left--, cell += step) {
      // Neighbouring candidates mostly lead to one start.
      if (cell >= from && (size == 0 || cells[size - 1] != cell)) {
        cells[size++] = cell;
        if (size == cells.length) {
          makeRoom();
        }
      }
    }
  }

  /** Every start below the limit, once and in order. */
  public long[] sorted() {
    dropRepeats();
    return Arrays.copyOf(cells, size);
  }

  private void makeRoom() {
    if (size < capacity) {
      cells = Arrays.copyOf(cells, Math.min(capacity, 2 * size));
      return;
    }
    dropRepeats();
    // Whatever is dropped must be found again, and keeping more would mean sorting more often.
    int kept = capacity - Math.ceilDiv(capacity, 8);
    if (size > kept) {
      size = kept;
      limit = cells[size];
    }
  }

  private void dropRepeats() {
    Arrays.sort(cells, 0, size);
    size = Sorted.dropRepeats(cells, size);
  }
}
