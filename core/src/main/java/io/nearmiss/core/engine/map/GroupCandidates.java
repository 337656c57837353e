package io.nearmiss.core.engine.map;

import io.nearmiss.core.engine.map.device.DeviceSeeding;
import io.nearmiss.core.engine.map.seed.CandidateKeys;
import io.nearmiss.core.engine.map.seed.QueryGroup;
import io.nearmiss.core.engine.map.seed.SeedHits;
import io.nearmiss.core.engine.map.seed.SeedLookup;
import io.nearmiss.core.engine.map.verify.CandidateChunk;
import io.nearmiss.core.engine.map.verify.MapCandidates;
import io.nearmiss.core.engine.map.verify.MeasuredKeys;
import io.nearmiss.core.engine.map.verify.VerifyKernel;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.Reference;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Merges a group's seeded and scanned queries into ordered chunks of candidates. */
final class GroupCandidates implements AutoCloseable {
  /** The two halves of index filtration. */
  record Seeding(SeedLookup lookup, CandidateKeys keys) {}

  private final SearchSpec spec;
  private final Reference reference;
  private final @Nullable Seeding seeding;
  private final SearchStats stats;
  private final CandidateChunk chunk;

  // What the look-up gave for the whole group.
  private final SeedHits allProbes;
  private final BitSet allScanned;

  // The part of that which is being walked.
  private final SeedHits chosenProbes = new SeedHits();
  private final BitSet scanned = new BitSet();
  private SeedHits probes;
  private @Nullable QueryGroup group;
  private @Nullable MeasuredKeys measured;
  private long tried;
  private int nextKey;
  private int nextScanned;

  // Ends [rangeFrom, rangeTo) of this query are still to be added.
  private int rangeQuery;
  private long rangeFrom;
  private long rangeTo;

  GroupCandidates(
      SearchSpec spec,
      Reference reference,
      @Nullable Seeding seeding,
      SearchStats stats,
      int chunkSize) {
    this.spec = spec;
    this.reference = reference;
    this.seeding = seeding;
    this.stats = stats;
    chunk = new CandidateChunk(reference, chunkSize);
    allProbes = seeding == null ? new SeedHits() : seeding.lookup.probes;
    allScanned = seeding == null ? new BitSet() : seeding.lookup.scanned;
    probes = allProbes;
  }

  /** Looks up some queries' pieces. Their candidates can then be walked any number of times. */
  void lookUp(QueryGroup queries, BitSet chosen) {
    if (seeding != null) {
      seeding.lookup.lookUp(queries, chosen);
      return;
    }
    allScanned.clear();
    for (int query = -1; (query = chosen.nextSetBit(query + 1)) >= 0; ) {
      allScanned.set(query, queries.lengths[query] > queries.maxErrors[query]);
    }
  }

  /** For each query, the index entries or reference positions that a walk would have to test. */
  long[] places(QueryGroup queries) {
    long[] places = new long[queries.size()];
    for (int probe = 0; probe < allProbes.size; probe++) {
      places[allProbes.query(probe)] += allProbes.counts[probe];
    }
    for (int query = -1; (query = allScanned.nextSetBit(query + 1)) >= 0; ) {
      places[query] = reference.span();
    }
    return places;
  }

  /** Starts on every candidate of the queries that were looked up. */
  void walk(QueryGroup queries) {
    scanned.clear();
    scanned.or(allScanned);
    rewind(queries, allProbes);
  }

  /** Starts on every candidate of some queries. */
  void walk(QueryGroup queries, BitSet chosen) {
    scanned.clear();
    scanned.or(allScanned);
    scanned.and(chosen);
    chosenProbes.copy(allProbes, chosen);
    rewind(queries, chosenProbes);
  }

  /** Starts on what a device has found, in place of a look-up. */
  void walk(QueryGroup queries, DeviceSeeding.Found found) {
    scanned.clear();
    scanned.or(found.scanned());
    chosenProbes.size = 0;
    rewind(queries, chosenProbes);
    measured = found.diagonals();
    Objects.requireNonNull(seeding).keys.preset(measured.keys());
  }

  /** Starts on the first few places of each piece of some queries, which may miss their hits. */
  void sample(QueryGroup queries, BitSet chosen, int placesAPiece) {
    scanned.clear();
    chosenProbes.copy(allProbes, chosen);
    chosenProbes.keepFirst(placesAPiece);
    rewind(queries, chosenProbes);
  }

  /** The walk's next chunk, or null after the one that ends the group. */
  @Nullable MapCandidates next() {
    QueryGroup queries = group;
    if (queries == null) {
      return null;
    }
    boolean more = true;
    while (more && !chunk.isFull()) {
      more = addNext(queries);
    }
    group = more ? queries : null;
    MapCandidates taken = chunk.take(queries, !more).with(measured);
    tried = taken.size() + (seeding == null ? 0 : seeding.keys.takeDropped());
    stats.candidates.add(tried);
    return taken;
  }

  /** The last chunk's candidates, and those that were dropped on the way to it. */
  long tried() {
    return tried;
  }

  /** Forgets an unfinished walk. */
  void stop() {
    group = null;
  }

  @Override
  public void close() {
    if (seeding != null) {
      seeding.keys.close();
    }
  }

  private void rewind(QueryGroup queries, SeedHits walked) {
    group = queries;
    probes = walked;
    measured = null;
    chunk.clear();
    if (seeding != null) {
      seeding.keys.rewind();
    }
    nextKey = 0;
    nextScanned = scanned.nextSetBit(0);
    rangeQuery = -1;
    rangeFrom = 0;
    rangeTo = 0;
  }

  /** Takes one step towards filling the chunk. False when the group has nothing left. */
  private boolean addNext(QueryGroup queries) {
    if (rangeFrom < rangeTo) {
      int reach = queries.lengths[rangeQuery] + queries.maxErrors[rangeQuery];
      rangeFrom = chunk.addEnds(rangeQuery, rangeFrom, rangeTo, reach);
      return true;
    }
    if (seeding != null && hasKey(seeding, queries)) {
      CandidateKeys keys = seeding.keys;
      int query = CandidateKeys.query(keys.keys[nextKey]);
      if (nextScanned < 0 || query < nextScanned) {
        if (spec.metric() == Metric.EDIT && queries.maxErrors[query] > VerifyKernel.MAX_EDITS) {
          startRange(keys, queries, query);
        } else {
          addDiagonals(keys, queries, query);
        }
        return true;
      }
    }
    if (nextScanned < 0 || reference.catalog().size() == 0) {
      return false;
    }
    rangeQuery = nextScanned;
    rangeFrom = 0;
    rangeTo = reference.span() + 1;
    nextScanned = scanned.nextSetBit(nextScanned + 1);
    return true;
  }

  private boolean hasKey(Seeding from, QueryGroup queries) {
    if (nextKey < from.keys.size) {
      return true;
    }
    nextKey = 0;
    return from.keys.nextRound(queries, probes, scanned);
  }

  private void addDiagonals(CandidateKeys keys, QueryGroup queries, int query) {
    int drift = spec.metric() == Metric.EDIT ? queries.maxErrors[query] : 0;
    long last = reference.span() - queries.lengths[query] + drift;
    for (; nextKey < keys.size && !chunk.isFull(); nextKey++) {
      long key = keys.keys[nextKey];
      if (CandidateKeys.query(key) != query) {
        break;
      }
      // A match further out would hang over the reference's edge, and the kernels read unchecked.
      long diagonal = CandidateKeys.diagonal(key);
      if (diagonal >= drift && diagonal <= last) {
        chunk.addDiagonal(query, diagonal);
      }
    }
  }

  /** Joins the ends that neighbouring diagonals allow into one range. */
  private void startRange(CandidateKeys keys, QueryGroup queries, int query) {
    int length = queries.lengths[query];
    int k = queries.maxErrors[query];
    long covered = query == rangeQuery ? rangeTo : 0;
    long diagonal = CandidateKeys.diagonal(keys.keys[nextKey]);
    rangeQuery = query;
    rangeFrom = Math.max(covered, diagonal + length - k);
    long key = keys.keys[nextKey++];
    while (nextKey < keys.size && keys.keys[nextKey] - key <= 4L * k) {
      key = keys.keys[nextKey++];
    }
    rangeTo = Math.min(reference.span(), CandidateKeys.diagonal(key) + length + k) + 1;
  }
}
