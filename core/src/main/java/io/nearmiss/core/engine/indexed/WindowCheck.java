package io.nearmiss.core.engine.indexed;

import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Reference;
import java.util.Arrays;

/**
 * Says whether a window within k errors passes through a pair of letters, by Landau and Vishkin's
 * furthest-reaching paths on the packed sequences. One thread at a time.
 */
public final class WindowCheck {
  private static final int NOWHERE = -2;

  private final Reference reference;
  private final int window;
  private final int k;
  private final boolean gapped;

  /** The most read letters that each number of errors reaches. */
  private final int[] ahead;

  private final int[] behind;

  /** The same by diagonal, which is the reference letters used less the read letters. */
  private final int[] reached;

  WindowCheck(SearchSpec spec, Reference reference) {
    this.reference = reference;
    window = spec.window();
    k = spec.maxErrors(0);
    gapped = spec.isGapped();
    ahead = new int[k + 1];
    behind = new int[k + 1];
    reached = new int[2 * k + 3];
  }

  /** The position must lie in a sequence. */
  public boolean passesThrough(PackedStrand strand, int start, long position) {
    int sequence = reference.sequenceAt(position);
    measure(strand, start, position, reference.end(sequence) - position, true);
    measure(strand, start, position, position - reference.start(sequence), false);
    for (int errors = 0; errors <= k; errors++) {
      if (ahead[errors] + behind[k - errors] >= window) {
        return true;
      }
    }
    return false;
  }

  private void measure(
      PackedStrand strand, int start, long position, long targetRoom, boolean forward) {
    int readRoom = Math.min(window, forward ? strand.length() - start : start);
    Arrays.fill(reached, NOWHERE);
    for (int errors = 0; errors <= k; errors++) {
      int furthest = 0;
      int lower = NOWHERE;
      for (int widest = gapped ? errors : 0, diagonal = -widest; diagonal <= widest; diagonal++) {
        int at = k + 1 + diagonal;
        int room = (int) Math.min(readRoom, targetRoom - diagonal);
        int used =
            errors == 0
                ? 0
                : Math.min(room, Math.max(lower, Math.max(reached[at], reached[at + 1]) + 1));
        if (used < Math.max(0, -diagonal)) {
          used = NOWHERE;
        } else if (forward) {
          used += equalAhead(strand, start + used, position + used + diagonal, room - used);
        } else {
          used += equalBehind(strand, start - used, position - used - diagonal, room - used);
        }
        lower = reached[at];
        reached[at] = used;
        furthest = Math.max(furthest, used);
      }
      (forward ? ahead : behind)[errors] = furthest;
    }
  }

  private int equalAhead(PackedStrand strand, int start, long position, int most) {
    for (int done = 0; done < most; done += Long.SIZE) {
      long mismatches = strand.mismatches(start + done, reference, position + done);
      if (mismatches != 0) {
        return Math.min(most, done + Long.numberOfTrailingZeros(mismatches));
      }
    }
    return most;
  }

  private int equalBehind(PackedStrand strand, int end, long position, int most) {
    for (int done = 0; done < most; done += Long.SIZE) {
      int back = done + Long.SIZE;
      long mismatches = strand.mismatches(end - back, reference, position - back);
      if (mismatches != 0) {
        return Math.min(most, done + Long.numberOfLeadingZeros(mismatches));
      }
    }
    return most;
  }
}
