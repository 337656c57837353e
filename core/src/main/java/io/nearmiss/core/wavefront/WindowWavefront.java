package io.nearmiss.core.wavefront;

import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.Reference;

/**
 * Every window of one set of sequences against every window of another, as one matrix. The shorter
 * set gives the columns, since memory follows them, and the longer is read on both strands. Runs
 * are cut afterwards where a sequence ends. No letter may be a line end, as none from a file is.
 */
public final class WindowWavefront implements Wavefront {
  public static final int MAX_COLUMNS = 250_000_000;

  /** Takes a maximal run by where its span starts on each forward strand. */
  @FunctionalInterface
  public interface Runs {
    void run(
        int record, int sequence, boolean reverse, int queryStart, int targetStart, int windows);
  }

  private final int window;
  private final int k;
  private final boolean queryDown;
  private final MatrixSide down;
  private final MatrixSide across;

  public WindowWavefront(SearchSpec spec, Reference query, Reference target) {
    window = spec.window();
    k = spec.maxErrors(window);
    queryDown = query.catalog().totalLetters() >= target.catalog().totalLetters();
    down = new MatrixSide(queryDown ? query : target, spec.bothStrands(), Blanks.LINE_ENDS.row());
    across = new MatrixSide(queryDown ? target : query, false, Blanks.LINE_ENDS.column());
    if (across.length() > MAX_COLUMNS) {
      throw new BadSettingException(
          "blocks need one side of at most %,d letters; let the planner filter instead"
              .formatted(MAX_COLUMNS));
    }
  }

  @Override
  public Recurrence recurrence() {
    return new WindowRecurrence(window - k);
  }

  @Override
  public long rows() {
    return down.length();
  }

  @Override
  public int columns() {
    return (int) across.length();
  }

  @Override
  public byte[] rowLetters(long from, int count) {
    return down.letters(from, count, window);
  }

  @Override
  public byte[] columnLetters(int from, int count) {
    return across.letters(from, count, window);
  }

  @Override
  public BoundaryCells top() {
    return BoundaryCells.zeros(columns() + 1);
  }

  @Override
  public BoundaryCells left(long from, int count) {
    return BoundaryCells.zeros(count);
  }

  /** Reports the runs that the last row leaves open, as the kernels report the others. */
  public void close(BoundaryCells bottom, Recurrence.Findings findings) {
    for (int column = 0; column < columns(); column++) {
      if (bottom.extras()[column] > 0) {
        findings.found(rows(), column, bottom.extras()[column]);
      }
    }
  }

  /** Turns findings into the parts of them that lie inside one pair of sequences. */
  public Recurrence.Findings cutInto(Runs runs) {
    return (endRow, endColumn, windows) -> {
      long left = Math.min(windows + window - 1, Math.min(endRow, endColumn));
      while (left >= window) {
        long row = endRow - left;
        long column = endColumn - left;
        int d = down.segmentAt(row);
        int a = across.segmentAt(column);
        int span = (int) Math.min(left, Math.min(down.end(d) - row, across.end(a) - column));
        left -= span;
        if (span >= window) {
          int downStart = down.forwardStart(d, row, span);
          int acrossStart = across.forwardStart(a, column, span);
          runs.run(
              queryDown ? down.sequence(d) : a,
              queryDown ? a : down.sequence(d),
              down.reverse(d),
              queryDown ? downStart : acrossStart,
              queryDown ? acrossStart : downStart,
              span - window + 1);
        }
      }
    };
  }
}
