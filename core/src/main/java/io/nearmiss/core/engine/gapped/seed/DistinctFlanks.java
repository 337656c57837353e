package io.nearmiss.core.engine.gapped.seed;

import java.util.Arrays;

/**
 * The flanks that each k-mer has on either strand of a reference, each listed once. One look-up
 * here shows for most of a read's k-mers that neither strand has a seed. A panel's alleles mostly
 * share their flanks, so it is much smaller than their {@link SeedTable}, and it also holds the
 * further letters that tell most chance matches from seeds. Thread-safe.
 *
 * <p>A k-mer is listed under the lesser of its key and its reverse complement's, with its flanks as
 * they read on that strand.
 */
final class DistinctFlanks {
  // Beyond these there are too many entries, or buckets, for a cache.
  private static final int MAX_SPAN = 1 << 23;
  private static final int MAX_LENGTH = 10;

  /** Alleles are neighbours in a panel, so an entry is compared only with the last few. */
  private static final int COMPARED = 8;

  private final SeedTable table;
  private final int[] bounds;
  private int[] near;

  /** The letters beyond each entry's {@link Contexts#flanks}, in the same form. */
  private int[] far;

  /** The bits of a whole flank: that of {@link #near} and then that of {@link #far}. */
  private final int wholeMask;

  private final int farMask;
  private int size;

  DistinctFlanks(SeedTable table) {
    this.table = table;
    wholeMask = (1 << 2 * table.plan.stride()) - 1;
    farMask = (wholeMask >>> 16) * FlankTest.ONES;
    bounds = new int[table.keyMask() + 2];
    near = new int[table.span() / 2];
    far = new int[near.length];
    Contexts contexts = table.newContexts();
    for (int key = 0; key <= table.keyMask(); key++) {
      int opposite = contexts.oppositeKey(key);
      if (key <= opposite) {
        addBucket(key, false);
        addBucket(opposite, true);
      }
      bounds[key + 1] = size;
    }
  }

  static boolean suits(SeedTable table) {
    return table.plan.flank() == SeedPlan.MAX_FLANK
        && table.plan.length() <= MAX_LENGTH
        && table.keyMask() == (1 << 2 * table.plan.length()) - 1
        && table.span() <= MAX_SPAN;
  }

  BucketSearch newSearch(FlankTest test, int most) {
    return new BucketSearch(test, bounds, near, most);
  }

  int farFlanksOf(int entry) {
    return far[entry];
  }

  /** Whether any of entries {@code [from, to)} has a whole flank within one edit of these. */
  boolean anyPasses(int nearFlanks, int farFlanks, int from, int to) {
    int left = farFlanks << 16 | nearFlanks & 0xffff;
    int right = farFlanks & 0xffff_0000 | nearFlanks >>> 16;
    int passes = 0;
    for (int entry = from; entry < to && passes >= 0; entry++) {
      passes =
          oneEdit(left, far[entry] << 16 | near[entry] & 0xffff)
              | oneEdit(right, far[entry] & 0xffff_0000 | near[entry] >>> 16);
    }
    return passes < 0;
  }

  /**
   * Negative if one edit suffices, as {@link FlankTest} finds it for a shorter flank. One routine
   * for both widths made that test slower.
   */
  private int oneEdit(int query, int target) {
    int differences = (query ^ target) & wholeMask;
    int first = differences & -differences;
    int fromFirst = -((first | first >>> 1) & 0x5555_5555) & wholeMask >>> 2;
    return (differences >>> 2 & fromFirst) - 1
        | ((query ^ target >>> 2) & fromFirst) - 1
        | ((query >>> 2 ^ target) & fromFirst) - 1;
  }

  private void addBucket(int key, boolean turned) {
    int from = table.bounds()[key];
    int to = table.bounds()[key + 1];
    if (size + to - from + SeedTable.PADDING > near.length) {
      near = Arrays.copyOf(near, 2 * (size + to - from + SeedTable.PADDING));
      far = Arrays.copyOf(far, near.length);
    }
    int end = size;
    for (int entry = from; entry < to; entry++, end++) {
      int flanks = table.flanksOf(entry);
      int beyond = table.farFlanks(entry);
      near[end] = turned ? Contexts.turned(flanks) : flanks;
      far[end] = (turned ? Contexts.turned(beyond) : beyond) & farMask;
    }
    keepDistinct(end);
  }

  /** Takes in those of the entries beyond {@link #size} that differ. */
  private void keepDistinct(int end) {
    for (int first = size, entry = size; entry < end; entry++) {
      int same = size - 1;
      int oldest = Math.max(first, size - COMPARED);
      while (same >= oldest && (near[same] != near[entry] || far[same] != far[entry])) {
        same--;
      }
      near[size] = near[entry];
      far[size] = far[entry];
      size += same < oldest ? 1 : 0;
    }
  }
}
