package io.nearmiss.core.engine.gapped.verify;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.align.extend.Steps;
import io.nearmiss.core.engine.gapped.seed.FlankTest;
import io.nearmiss.core.engine.gapped.seed.Lookups;
import io.nearmiss.core.engine.gapped.seed.SeedPlan;
import io.nearmiss.core.engine.gapped.seed.SeedTable;
import io.nearmiss.core.hit.Cigar;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives a {@link StrandSearch} the seeds in a {@link SeedTable}'s buckets. One thread at a time.
 */
public final class BucketWalk {
  /**
   * From this size on a bucket remembers its seeds that have no anchor, for a read that repeats.
   */
  private static final int LONG_BUCKET = 256;

  private static final int MAX_REMEMBERED = 256;

  private final SeedPlan plan;
  private final SeedTable table;
  private final FlankTest test;
  private final StrandSearch search;
  private final Anchors anchors;
  private final Map<String, BitSet> barren = new HashMap<>();

  public BucketWalk(FlankTest test, StrandSearch search) {
    this.test = test;
    this.search = search;
    table = test.table;
    plan = table.plan;
    anchors = new Anchors(plan);
  }

  public List<FoundHit> everyHit(Lookups lookups, int[] strand) {
    for (int lookup : strand) {
      follow(lookups, lookup, lookups.firstSeed(lookup), lookups.bucketEnd(lookup), true);
    }
    return search.finish();
  }

  /** Enough to tell that a read has a hit. */
  public List<FoundHit> firstAnchor(Lookups lookups, int[] strand) {
    for (int lookup : strand) {
      FoundHit hit = firstAnchored(lookups, lookup);
      if (hit != null) {
        return List.of(hit);
      }
    }
    return List.of();
  }

  /**
   * Follows those of a look-up's seeds that are among entries {@code [from, to)}.
   *
   * @param inOrder whether no later look-up lies before this one
   */
  public void follow(Lookups lookups, int lookup, int from, int to, boolean inOrder) {
    int start = lookups.start(lookup);
    int behind = inOrder ? start - plan.window() : 0;
    int first = lookups.firstSeed(lookup);
    BitSet known = to - from >= LONG_BUCKET ? barrenSeeds(start, first) : null;
    int entry = from;
    while (entry < to) {
      lookups.checkAbandoned();
      long position = entry == first ? lookups.firstPosition(lookup) : table.position(entry);
      int next = entry + 1;
      long coveredTo = search.coveredUpTo(start, position, behind);
      if (coveredTo >= position) {
        next = table.firstFrom(coveredTo + 1, next, to);
      } else if (!search.examine(start, position, behind) && known != null) {
        known.set(entry - first);
      }
      entry = nextSeed(lookups.flanks(lookup), next, to, known, first);
    }
  }

  /** The first of a look-up's seeds that has an anchor, not extended; or null. */
  private @Nullable FoundHit firstAnchored(Lookups lookups, int lookup) {
    int start = lookups.start(lookup);
    int end = lookups.bucketEnd(lookup);
    anchors.load(search.query(), start);
    int barrenAt = -1;
    for (int entry = lookups.firstSeed(lookup);
        entry < end;
        entry = test.next(lookups.flanks(lookup), entry + 1, end)) {
      lookups.checkAbandoned();
      int position = table.position(entry);
      // Alleles mostly agree around a seed, and then fail alike.
      if (barrenAt >= 0 && table.agreeAround(barrenAt, position)) {
        continue;
      }
      barrenAt = position;
      int sequence = table.reference.sequenceAt(position);
      int at = (int) (position - table.reference.start(sequence));
      if (anchors.exist(table.bases(sequence), at)) {
        int length = plan.length();
        var seed =
            new Alignment(
                (long) Steps.MATCH * length,
                start,
                start + length,
                at,
                at + length,
                new int[] {length << 4 | Cigar.MATCH});
        return new FoundHit(
            sequence, table.reference.start(sequence), lookups.reverse(lookup), seed, () -> seed);
      }
    }
    return null;
  }

  /** Bits count from the first seed, which a device may place later than the processor does. */
  private BitSet barrenSeeds(int start, int first) {
    anchors.load(search.query(), start);
    if (barren.size() == MAX_REMEMBERED) {
      barren.clear();
    }
    return barren.computeIfAbsent(first + ":" + anchors.surroundings(), _ -> new BitSet());
  }

  private int nextSeed(int flanks, int from, int to, @Nullable BitSet known, int first) {
    if (known == null) {
      return test.next(flanks, from, to);
    }
    for (int entry = from; ; ) {
      int unknown = Math.min(to, first + known.nextClearBit(entry - first));
      entry = test.next(flanks, unknown, to);
      known.set(unknown - first, entry - first);
      if (entry == to || !known.get(entry - first)) {
        return entry;
      }
    }
  }
}
