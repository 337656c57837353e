package io.nearmiss.core.engine.deplete;

import io.nearmiss.core.index.HostIndex;
import io.nearmiss.core.index.Syncmers;
import java.util.Arrays;

/**
 * Finds every read of 60 bases or more that aligns end to end with 2% edits or fewer.
 *
 * <p>Of e + 1 seeds that do not overlap, e edits leave one whole, together with the letters up to
 * the next. So it is enough to try every copy of the rarest such seeds. Most reads have that many
 * that the host lacks. One thread at a time.
 */
final class Guarantee {
  private static final int LETTERS_AN_EDIT = 50;

  /**
   * The copies and diagonals that one read may cost. A read that needs more is made of the host's
   * commonest repeats from end to end, and counts as the host's, which keeps the guarantee.
   */
  static final long MOST_STEPS = 1 << 22;

  private final HostIndex index;
  private final Placement placement;
  private final Front front;
  private final long mostSteps;
  private long[] chosen = new long[16];
  private int count;
  private int edits;
  private long steps;

  Guarantee(HostIndex index, Placement placement, long mostSteps) {
    this.index = index;
    this.placement = placement;
    this.mostSteps = mostSteps;
    front = new Front(placement);
  }

  /** A place of the loaded read on the host, or -1. */
  long place(Seeds seeds, int read) {
    int length = placement.read().length();
    edits = Math.min(length / LETTERS_AN_EDIT, length / Syncmers.WINDOW - 1);
    if (hasEnoughAbsent(seeds, read)) {
      return -1;
    }
    steps = 0;
    choose(seeds, read);
    for (int i = 0; i < count; i++) {
      steps += seeds.copies((int) chosen[i]);
    }
    for (int i = 0; i < count; i++) {
      int seed = (int) chosen[i];
      int offset = seeds.offsets()[seed];
      int whole = (i + 1 < count ? seeds.offsets()[(int) chosen[i + 1]] : length) - offset;
      for (int copy = 0; copy < seeds.copies(seed); copy++) {
        long place = index.position(seeds.firstEntry(seed) + copy);
        if (placement.lay(offset, Syncmers.LENGTH, 0, place)
            && (steps > mostSteps
                || (Syncmers.LENGTH + placement.matching(true, 0, 0) >= whole && mayAlign()))) {
          return place;
        }
      }
    }
    return -1;
  }

  private boolean hasEnoughAbsent(Seeds seeds, int read) {
    int absent = 0;
    int free = 0;
    int end = seeds.firstSeeds()[read + 1];
    for (int seed = seeds.firstSeeds()[read]; seed < end && absent <= edits; seed++) {
      // Without branches, which would be taken at random.
      int taken = free - seeds.offsets()[seed] - 1 >> 31 & Long.signum(seeds.ranges()[seed]) - 1;
      absent -= taken;
      free += taken & seeds.offsets()[seed] + Syncmers.LENGTH - free;
    }
    return absent > edits;
  }

  /** Leaves one seed more than there are edits, in the read's order. Each window holds a seed. */
  private void choose(Seeds seeds, int read) {
    count = 0;
    for (long most = 0; count <= edits; most = 4 * most + 3) {
      count = 0;
      int free = 0;
      for (int seed = seeds.firstSeeds()[read]; seed < seeds.firstSeeds()[read + 1]; seed++) {
        if (seeds.offsets()[seed] >= free && seeds.copies(seed) <= most) {
          chosen = count < chosen.length ? chosen : Arrays.copyOf(chosen, 2 * count);
          chosen[count++] = Seeds.rarity(seeds.ranges()[seed], seeds.offsets()[seed], seed);
          free = seeds.offsets()[seed] + Syncmers.LENGTH;
        }
      }
    }
    Arrays.sort(chosen, 0, count);
    count = edits + 1;
    for (int i = 0; i < count; i++) {
      chosen[i] = (int) chosen[i];
    }
    Arrays.sort(chosen, 0, count);
  }

  private boolean mayAlign() {
    return reachesEnd(true, edits) && reachesEnd(false, edits - front.edits()) || steps > mostSteps;
  }

  private boolean reachesEnd(boolean ahead, int mostEdits) {
    front.start(ahead);
    while (!front.isAtEnd() && front.edits() < mostEdits && steps <= mostSteps) {
      front.advance(0);
      steps += 2L * front.edits() + 1;
    }
    return front.isAtEnd();
  }
}
