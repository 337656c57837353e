package io.nearmiss.core.engine.gapped.seed;

import io.nearmiss.core.sequence.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Counts the seeds that each target has on each stretch of a read. One thread at a time. */
public final class SeedChains {
  /**
   * Seeds further apart than this, along the read or back along the target, are separate copies.
   */
  private static final int MAX_STEP = 300;

  /** No two sequences have letters in one block of this size. */
  private static final int BLOCK = Reference.GAP;

  // The fields of a target's open chain. It has none while SEEDS is 0.
  private static final int SEEDS = 0;
  private static final int FIRST = 1;
  private static final int LAST = 2;
  private static final int LAST_POSITION = 3;
  private static final int STRAYED = 4;
  private static final int FIELDS = 5;

  /** One target's seeds on one stretch: look-ups {@code [first, last]} of a strand. */
  public record Chain(int sequence, int first, int last, int seeds) implements Comparable<Chain> {
    /** Most seeds first. */
    @Override
    public int compareTo(Chain other) {
      return seeds != other.seeds
          ? other.seeds - seeds
          : first != other.first ? first - other.first : sequence - other.sequence;
    }
  }

  private final SeedTable table;
  private final FlankTest test;
  private final Reference reference;
  private final int[] sequenceOfBlock;
  private final int[] open;
  private final int[] opened;
  private int openedCount;

  /** The array is that of {@link #sequenceOfBlock}, which threads may share. */
  public SeedChains(FlankTest test, int[] sequenceOfBlock) {
    this.test = test;
    this.sequenceOfBlock = sequenceOfBlock;
    table = test.table;
    reference = table.reference;
    open = new int[FIELDS * reference.catalog().size()];
    opened = new int[reference.catalog().size()];
  }

  public static int[] sequenceOfBlock(Reference reference) {
    int[] sequences = new int[(int) (reference.span() / BLOCK) + 1];
    for (int sequence = 0; sequence < reference.catalog().size(); sequence++) {
      Arrays.fill(
          sequences,
          (int) (reference.start(sequence) / BLOCK),
          (int) Math.ceilDiv(reference.end(sequence), BLOCK),
          sequence);
    }
    return sequences;
  }

  /** A k-mer counts once for a target. */
  public List<Chain> of(Lookups lookups, int[] strand) {
    List<Chain> chains = new ArrayList<>();
    for (int i = 0, near = 0; i < strand.length; i++) {
      lookups.checkAbandoned();
      while (lookups.start(strand[i]) - lookups.start(strand[near]) > MAX_STEP) {
        near++;
      }
      count(
          i,
          near,
          lookups.flanks(strand[i]),
          lookups.firstSeed(strand[i]),
          lookups.bucketEnd(strand[i]),
          chains);
    }
    for (; openedCount > 0; openedCount--) {
      close(opened[openedCount - 1], chains);
    }

    return chains;
  }

  /** A chain goes on only if its last look-up is {@code near} or later. */
  private void count(int lookup, int near, int flanks, int from, int to, List<Chain> chains) {
    int passing = table.flanksOf(from);
    for (int entry = from; entry < to; entry++) {
      // Alleles mostly have the same flanks, which need no second test.
      if (table.flanksOf(entry) != passing) {
        if (!test.passes(flanks, entry)) {
          continue;
        }
        passing = table.flanksOf(entry);
      }
      int position = table.position(entry);
      int sequence = sequenceOfBlock[position / BLOCK];
      int at = FIELDS * sequence;
      boolean starts = open[at + SEEDS] == 0;
      boolean behind = open[at + LAST_POSITION] - position > MAX_STEP;
      if (starts) {
        opened[openedCount++] = sequence;
      } else if (open[at + LAST] == lookup) {
        entry = table.firstFrom(reference.end(sequence), entry, to) - 1;
        continue;
      } else if (open[at + LAST] < near || (behind && open[at + STRAYED] != 0)) {
        close(sequence, chains);
        starts = true;
      }
      // One seed elsewhere in the target is chance, and must not cut a copy in two.
      open[at + STRAYED] = behind && !starts ? 1 : 0;
      if (starts) {
        open[at + FIRST] = lookup;
        open[at + LAST_POSITION] = position;
      } else if (!behind) {
        open[at + LAST_POSITION] = Math.min(position, open[at + LAST_POSITION] + MAX_STEP);
      }
      open[at + SEEDS]++;
      open[at + LAST] = lookup;
    }
  }

  private void close(int sequence, List<Chain> chains) {
    int at = FIELDS * sequence;
    chains.add(new Chain(sequence, open[at + FIRST], open[at + LAST], open[at + SEEDS]));
    open[at + SEEDS] = 0;
  }
}
