package io.nearmiss.core.engine.screen;

import io.nearmiss.core.engine.screen.verify.CellRange;
import io.nearmiss.core.engine.screen.verify.Diagonal;
import io.nearmiss.core.engine.screen.verify.ExtendedMatch;
import io.nearmiss.core.engine.screen.verify.StartSet;
import io.nearmiss.core.engine.screen.verify.WindowCandidates;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Reference;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/**
 * Gathers a tile's candidates in bounded memory.
 *
 * <p>Most tiles' candidates fit and go to the verifier as they are. In repeats, where candidates
 * far outnumber hits, they are verified here whenever the buffer fills. If the hits are too many as
 * well, the tile is cut short.
 */
final class Collector {
  private final int window;
  private final int capacity;
  private final long referenceLetters;
  private final ExtendedMatch extension;
  private final StartSet starts;
  private CellRange tile = CellRange.EMPTY;
  private BooleanSupplier abandoned = () -> false;
  private long[] cells;
  private int size;
  private boolean settled;
  private long patience;
  private int endLetter;
  private long counted;

  Collector(SearchSpec spec, Reference reference, int capacity) {
    window = spec.window();
    this.capacity = capacity;
    referenceLetters = reference.catalog().totalLetters();
    extension = new ExtendedMatch(spec, new Diagonal(reference));
    starts = new StartSet(2 * capacity);
    cells = new long[Math.min(capacity, 1024)];
  }

  /** Starts on a tile, on which it gives up after verifying {@code mostVerified} candidates. */
  void open(CellRange next, long mostVerified, BooleanSupplier isAbandoned) {
    abandoned = isAbandoned;
    tile = next;
    patience = mostVerified;
    starts.open(next);
    size = 0;
    settled = false;
    counted = 0;
    endLetter = tile.endLetter(endRow(), window);
  }

  /** Hits that start at this row or later are not wanted any more. */
  int endRow() {
    return tile.endRow(starts.limit());
  }

  /** Whether hits that start at this row are still wanted, by anyone. */
  boolean wantsStarts(int row) {
    return row < endRow() && !abandoned.getAsBoolean();
  }

  /** Whether candidates at this row are still wanted. */
  boolean wants(long row) {
    return row < endLetter;
  }

  boolean gaveUp() {
    return patience < 0;
  }

  /** The candidates so far in the tile's own rows, or the runs that a scan found. */
  long counted() {
    return counted;
  }

  /**
   * The pairs of a query letter and a reference letter, on each strand, in the rows still wanted.
   */
  double letterPairs() {
    return (double) (starts.limit() - tile.from()) / tile.span() * referenceLetters;
  }

  void addCandidate(int row, boolean reverse, long position) {
    if (!wants(row)) {
      return;
    }
    long cell = tile.cell(row, reverse, position);
    counted += cell >= tile.from() && cell < tile.to() ? 1 : 0;
    cells[size++] = cell;
    if (size == capacity) {
      patience -= size;
      settle();
      endLetter = gaveUp() ? 0 : tile.endLetter(endRow(), window);
    } else if (size == cells.length) {
      cells = Arrays.copyOf(cells, Math.min(capacity, 2 * size));
    }
  }

  /** Takes hits that need no verification: {@code count} in a row on one diagonal. */
  void addStarts(int row, boolean reverse, long position, int count) {
    settled = true;
    counted++;
    starts.add(tile.cell(row, reverse, position), count, tile.step(reverse));
  }

  /** What was gathered, for the tile or for a first part of it. */
  WindowCandidates take() {
    if (!settled) {
      return new WindowCandidates(tile, Arrays.copyOf(cells, size), false);
    }
    settle();
    long[] sorted = starts.sorted();
    return new WindowCandidates(tile.cut(tile.from(), starts.limit()), sorted, true);
  }

  private void settle() {
    extension.findStarts(tile, cells, size, starts);
    size = 0;
    settled = true;
  }
}
