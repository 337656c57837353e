package io.nearmiss.core.engine.indexed;

import io.nearmiss.core.search.SearchStats;
import java.util.List;

/** Says whether a read shares any window with the index. One thread at a time. */
public final class WindowFinder {
  /** Strands take turns of at most so many letters, since either may be the one that matches. */
  private static final int LONGEST_TURN = 256;

  private static final int FIRST_TURN = 8;

  private static final int MOST_REPEATS_PUT_OFF = 1 << 12;

  private final class Strand {
    final boolean reverse;
    final PackedStrand letters = new PackedStrand();
    final PieceLookup lookup;
    final PieceLookup.Sink untilWindow =
        (start, position) -> !check.passesThrough(letters, start, position);

    Strand(WindowIndex index, boolean reverse) {
      this.reverse = reverse;
      lookup = index.newLookup();
    }
  }

  private final WindowCheck check;
  private final SearchStats stats;
  private final List<Strand> strands;

  public WindowFinder(WindowIndex index, boolean bothStrands, SearchStats stats) {
    this.stats = stats;
    check = index.newCheck();
    var forward = new Strand(index, false);
    strands = bothStrands ? List.of(forward, new Strand(index, true)) : List.of(forward);
  }

  /** Searches letters {@code [from, to)}, as far as the first window. */
  public boolean hasWindow(byte[] letters, int from, int to) {
    for (Strand strand : strands) {
      strand.letters.load(letters, from, to, strand.reverse);
      strand.lookup.putOffRepeats(MOST_REPEATS_PUT_OFF);
    }
    boolean found = hasWindowOutsideRepeats(to - from);
    for (Strand strand : strands) {
      found = found || !strand.lookup.searchRepeats(strand.untilWindow);
      stats.candidates.add(strand.lookup.takeCount());
    }
    return found;
  }

  private boolean hasWindowOutsideRepeats(int length) {
    for (int done = 0, turn; done < length; done += turn) {
      turn = Math.clamp(done / 2, FIRST_TURN, LONGEST_TURN);
      for (Strand strand : strands) {
        if (!strand.lookup.search(strand.letters, done, done + turn, strand.untilWindow)) {
          return true;
        }
      }
    }
    return false;
  }
}
