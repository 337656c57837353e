package io.nearmiss.core.engine.map.seed;

import static io.nearmiss.core.index.NeighbourhoodIndex.NEIGHBOURHOOD;

import io.nearmiss.core.index.Gather;
import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.search.SearchStats;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds the index entries at which the queries' pieces occur exactly, or decides to scan.
 *
 * <p>Nearly every step misses the cache, so seeds are queued and each step runs over the whole
 * queue: the misses of independent loads overlap.
 */
public final class SeedLookup {
  private static final int QUEUE = 256;

  /** A test takes in further pieces, and an error for each, until it covers this many letters. */
  public static final int TELLING_LETTERS = 10;

  private final NeighbourhoodIndex index;
  private final MapFilterKind kind;
  private final boolean edits;
  private final SearchStats stats;
  private final int seedLength;
  private final long mostEntries;

  /** Byte offsets in the bucket table, then the two bounds read there. */
  private final long[] buckets = new long[QUEUE];

  private final int[] bucketCounts = new int[QUEUE];
  private final int[] seeds = new int[QUEUE];
  private final long[] words = new long[QUEUE];
  private final int[] tests = new int[QUEUE];
  private final long[] keyBases = new long[QUEUE];
  private final EntryRanges ranges;
  private int queued;

  private Pieces pieces = new Pieces(-1, 0, 0);
  private double expected;
  private boolean seeded;

  public final SeedHits probes = new SeedHits();

  /** The queries that need a scan; their probes, if any, are to be ignored. */
  public final BitSet scanned = new BitSet();

  public SeedLookup(
      NeighbourhoodIndex index,
      SearchSpec spec,
      MapFilterKind kind,
      MapKernels kernels,
      SearchStats stats) {
    this.index = index;
    this.kind = kind;
    this.stats = stats;
    edits = spec.metric() == Metric.EDIT;
    seedLength = index.seedLength();
    mostEntries = Math.max(Pieces.scanCost(index), SeedHits.MAX_ENTRIES);
    ranges = kernels.ranges(index, QUEUE);
  }

  public void lookUp(QueryGroup queries, BitSet chosen) {
    probes.size = 0;
    scanned.clear();
    double expectedSum = 0;
    for (int query = -1; (query = chosen.nextSetBit(query + 1)) >= 0; ) {
      if (queries.lengths[query] > queries.maxErrors[query]) {
        plan(queries.lengths[query], queries.maxErrors[query]);
        if (seeded) {
          queuePieces(queries, query);
          expectedSum += expected;
        } else {
          scanned.set(query);
        }
      }
    }
    drain();
    scanCrowdedQueries();
    stats.expectedCandidates.add(expectedSum);
  }

  /** How a query is cut, or null if it must be scanned for. */
  public @Nullable Pieces piecesToLookUp(int length, int k) {
    plan(length, k);
    return seeded ? pieces : null;
  }

  /** The occurrences in random text of the last {@link #piecesToLookUp}. */
  public double expectedOccurrences() {
    return expected;
  }

  /** The kind of {@link SeedHits} test that allows so many errors. */
  public int testKind(int budget) {
    if (kind == MapFilterKind.OFFSET) {
      return SeedHits.PASS;
    } else if (!edits) {
      return SeedHits.MISMATCHES;
    } else if (budget == 1 && kind == MapFilterKind.NEIGHBOURHOOD) {
      return SeedHits.ONE_EDIT;
    }
    return kind == MapFilterKind.BPR ? SeedHits.BPR : SeedHits.MFLBPR;
  }

  /** Whether a query with so many index entries is scanned for instead, which is then noted. */
  public boolean scansInsteadOf(long entries) {
    if (entries > mostEntries) {
      stats.notePlan("scan for reads whose pieces occur nearly everywhere");
    }
    return entries > mostEntries;
  }

  private void plan(int length, int k) {
    if (length == pieces.length() && k == pieces.k()) {
      return;
    }
    pieces = Pieces.cut(length, k, index);
    int lettersRead = kind == MapFilterKind.OFFSET ? seedLength : seedLength + NEIGHBOURHOOD;
    expected = pieces.expectedOccurrences(index, lettersRead);
    seeded = pieces.losslessIn(index) && expected <= Pieces.scanCost(index);
    if (!seeded) {
      stats.notePlan("scan for reads whose k + 1 pieces are too short for this index");
    }
  }

  private void queuePieces(QueryGroup queries, int query) {
    for (int piece = 0; piece <= pieces.k(); piece++) {
      int start = pieces.start(piece);
      long unknown = queries.bits(query, QueryGroup.UNKNOWN, start);
      // An unknown letter is an error, so its piece cannot be the exact one.
      if (unknown == 0 || Long.numberOfTrailingZeros(unknown) >= pieces.end(piece) - start) {
        for (int shift = 0; shift < index.stride(); shift++) {
          queue(queries, query, piece, start + shift);
        }
      }
    }
  }

  private void queue(QueryGroup queries, int query, int piece, int offset) {
    long high = queries.bits(query, QueryGroup.HIGH, offset);
    long low = queries.bits(query, QueryGroup.LOW, offset);
    int missing = Math.max(0, seedLength - (pieces.end(piece) - offset));
    // A piece shorter than a seed takes every bucket that starts with it.
    seeds[queued] = NeighbourhoodIndex.seed(high, low, seedLength) & -1 << 2 * missing;
    bucketCounts[queued] = 1 << 2 * missing;
    buckets[queued] = 4L * seeds[queued];
    words[queued] = NeighbourhoodIndex.word(high >>> seedLength, low >>> seedLength);
    tests[queued] =
        missing > 0 || kind == MapFilterKind.OFFSET
            ? SeedHits.PASS
            : test(piece, offset + seedLength);
    keyBases[queued] = CandidateKeys.key(query, -offset);
    if (++queued == QUEUE) {
      drain();
    }
  }

  /** The test for a piece whose neighbourhood starts at this offset in the query. */
  private int test(int piece, int offset) {
    int skip = Math.min(NEIGHBOURHOOD, pieces.end(piece) - offset);
    int budget = 1;
    while (budget < SeedHits.MAX_BUDGET
        && piece + budget < pieces.k()
        && budget * pieces.step() < TELLING_LETTERS) {
      budget++;
    }
    // Each edit may push the match one stored letter further.
    int slack = edits ? budget : 0;
    int length = Math.min(NEIGHBOURHOOD - slack, pieces.end(piece + budget) - offset);
    int how = testKind(budget);
    if (how > SeedHits.ONE_EDIT) {
      length = Math.min(length, skip + SeedHits.SLICE_LETTERS - budget);
    }
    return SeedHits.test(length - skip > budget ? how : SeedHits.PASS, budget, skip, length);
  }

  private void drain() {
    Gather.longs(index.buckets(), buckets, queued);
    for (int i = 0; i < queued; i++) {
      askForRestOfPiece(i);
    }
    ranges.narrow(queued);
    for (int i = 0; i < queued; i++) {
      probes.add(ranges.froms[i], ranges.tos[i], words[i], tests[i], keyBases[i]);
    }
    queued = 0;
  }

  /** Asks for the entries of a bucket whose neighbourhoods start with the rest of the piece. */
  private void askForRestOfPiece(int i) {
    long mask = NeighbourhoodIndex.prefixMask(SeedHits.skip(tests[i]));
    ranges.froms[i] = buckets[i] & 0xFFFFFFFFL;
    ranges.tos[i] =
        bucketCounts[i] == 1 ? buckets[i] >>> 32 : index.bucketStart(seeds[i] + bucketCounts[i]);
    ranges.leasts[i] = words[i] & mask;
    ranges.mosts[i] = words[i] | ~mask;
  }

  private void scanCrowdedQueries() {

    long entries = 0;
    for (int probe = 0, query = -1; probe < probes.size; probe++) {
      entries = probes.counts[probe] + (probes.query(probe) == query ? entries : 0);
      query = probes.query(probe);
      if (scansInsteadOf(entries)) {
        scanned.set(query);
      }
    }
  }
}
