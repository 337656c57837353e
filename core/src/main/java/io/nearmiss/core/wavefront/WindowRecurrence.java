package io.nearmiss.core.wavefront;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.backend.opencl.Kernel;
import java.util.Arrays;

/**
 * The window matrix as a recurrence. Letters are the entering codes followed by the leaving ones,
 * cells are {@link WindowCells}, and a finding is a run's windows at the cell after its end.
 *
 * @param needed the matches that make a hit: the window less k
 */
public record WindowRecurrence(int needed) implements Recurrence {
  @Override
  public Kernel start(
      Backend backend, byte[] columnLetters, BoundaryCells top, boolean last, Findings findings) {
    var strip =
        new WindowStrip(
            LaneScreen.of(backend),
            needed,
            halves(columnLetters),
            Blanks.LINE_ENDS.column(),
            narrow(top));
    int width = top.length() - 1;
    return new Kernel() {
      private long done;

      @Override
      public BoundaryCells advance(byte[] rowLetters, BoundaryCells left) {
        WindowCells side = narrow(left);
        strip.advance(halves(rowLetters), side, (i, j, run) -> findings.found(done + i, j, run));
        for (int i = 0; last && i < side.length(); i++) {
          if (side.runs()[i] > 0) {
            findings.found(done + i + 1, width, side.runs()[i]);
          }
        }
        done += side.length();
        return widen(side);
      }

      @Override
      public BoundaryCells bottom() {
        return widen(strip.bottom());
      }
    };
  }

  private static Letters halves(byte[] codes) {
    int half = codes.length / 2;
    return new Letters(Arrays.copyOf(codes, half), Arrays.copyOfRange(codes, half, codes.length));
  }

  private static WindowCells narrow(BoundaryCells cells) {
    var narrow = WindowCells.margin(cells.length());
    for (int i = 0; i < cells.length(); i++) {
      narrow.matches()[i] = (int) cells.values()[i];
      narrow.runs()[i] = (int) cells.extras()[i];
    }
    return narrow;
  }

  private static BoundaryCells widen(WindowCells cells) {
    var wide = BoundaryCells.zeros(cells.length());
    for (int i = 0; i < cells.length(); i++) {
      wide.values()[i] = cells.matches()[i];
      wide.extras()[i] = cells.runs()[i];
    }
    return wide;
  }
}
