package io.nearmiss.core.engine.map;

import io.nearmiss.core.engine.map.seed.CandidateKeys;
import io.nearmiss.core.engine.map.seed.QueryGroup;
import io.nearmiss.core.engine.map.verify.CandidateChunk;
import io.nearmiss.core.engine.map.verify.MapCandidates;
import io.nearmiss.core.engine.map.verify.MapVerifier;
import io.nearmiss.core.engine.map.verify.MateWindows;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.rank.MateHits;
import io.nearmiss.core.rank.Pairing;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.search.Verifier;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the rows of paired reads. Of each fragment, one mate leads and is searched whole. The other
 * follows: it is looked for beside the leader's hits, and searched whole only if that gives no
 * pair.
 *
 * <p>First mates that are rare in the index lead at once, which settles most fragments without a
 * look-up of the second. In the other fragments, the rarer mate leads. Each call does a bounded
 * step.
 */
final class PairVerifier implements Verifier<QueryGroup> {
  private static final long BATCH_BYTES = 1 << 20;

  /** Fragments are taken together up to this many places, which bounds the hits that are held. */
  private static final long PLACES_AT_ONCE = 1 << 20;

  /** A first mate with no more places leads without a look at the second. */
  private static final long FEW_PLACES = 100;

  /** What a second mate is taken to cost before it is looked up, in places. */
  private static final long USUAL_PLACES = 64;

  private enum Stage {
    FIRST_MATES,
    LEADERS,
    FOLLOWERS,
    ROWS
  }

  private final GroupCandidates candidates;
  private final MapVerifier verifier;
  private final MateWindows windows;
  private final CandidateChunk nearby;
  private final Pairing pairing;
  private final SearchStats stats;
  private final HitBatch.Builder found = new HitBatch.Builder();
  private final HitBatch.Builder rows = new HitBatch.Builder();

  private @Nullable QueryGroup group;
  private Stage stage = Stage.LEADERS;

  // By read of the group.
  private long[] places = new long[0];
  private MateHits[] hits = new MateHits[0];
  private final BitSet followers = new BitSet();

  /** The queries whose hits are still to be found. */
  private final BitSet open = new BitSet();

  // Reads [nextRead, endRead) are being searched, or wait for their rows.
  private int nextRead;
  private int endRead;
  private boolean fragmentOpen;

  PairVerifier(
      GroupCandidates candidates,
      MapVerifier verifier,
      MateWindows windows,
      CandidateChunk nearby,
      Pairing pairing,
      SearchStats stats) {
    this.candidates = candidates;
    this.verifier = verifier;
    this.windows = windows;
    this.nearby = nearby;
    this.pairing = pairing;
    this.stats = stats;
  }

  @Override
  public HitBatch verify(QueryGroup queries) {
    group = queries;
    places = new long[queries.reads()];
    hits = new MateHits[queries.reads()];
    Arrays.fill(hits, MateHits.NONE);
    nextRead = 0;
    startFirstMates(queries);
    return step(queries);
  }

  @Override
  public @Nullable HitBatch more() {
    return group == null ? null : step(group);
  }

  @Override
  public void close() {
    try (candidates) {
      verifier.close();
    }
  }

  private HitBatch step(QueryGroup queries) {
    if (stage == Stage.FIRST_MATES && searchStep(queries)) {
      searchBesideLeaders(queries);
      lookUp(queries, open);
      startLeaders(queries);
    }
    if (stage == Stage.LEADERS && searchStep(queries)) {
      searchBesideLeaders(queries);
      walk(queries, openUpTo(endRead), Stage.FOLLOWERS);
    }
    if (stage == Stage.FOLLOWERS && searchStep(queries)) {
      stage = Stage.ROWS;
    }
    if (stage == Stage.ROWS && addRows(queries)) {
      if (endRead < queries.reads()) {
        startLeaders(queries);
      } else {
        group = null;
      }
    }
    return rows.take();
  }

  private void startFirstMates(QueryGroup queries) {
    open.clear();
    open.set(0, queries.size());
    var firsts = new BitSet();
    for (int read = 0; read < places.length; read += 2) {
      firsts.set(2 * read, 2 * read + 2);
    }
    lookUp(queries, firsts);
    followers.clear();
    for (int read = 0; read < places.length; read += 2) {
      if (places[read] > FEW_PLACES) {
        firsts.clear(2 * read, 2 * read + 2);
      } else {
        followers.set(read + 1, windows.serves(queries, 2 * read + 2));
        places[read + 1] = USUAL_PLACES;
      }
    }
    walk(queries, firsts, Stage.FIRST_MATES);
  }

  private void startLeaders(QueryGroup queries) {
    followers.clear();
    endRead = nextRead;
    for (long total = 0; endRead < places.length && total < PLACES_AT_ONCE; endRead += 2) {
      total += places[endRead] + places[endRead + 1];
      int follower = places[endRead] > places[endRead + 1] ? endRead : endRead + 1;
      followers.set(
          follower, places[follower] > windows.cost(1) && windows.serves(queries, 2 * follower));
    }
    BitSet leaders = openUpTo(endRead);
    followers.stream().forEach(read -> leaders.clear(2 * read, 2 * read + 2));
    walk(queries, leaders, Stage.LEADERS);
  }

  private BitSet openUpTo(int read) {
    return open.get(0, 2 * read);
  }

  private void lookUp(QueryGroup queries, BitSet chosen) {
    candidates.lookUp(queries, chosen);
    long[] byQuery = candidates.places(queries);
    Arrays.setAll(places, read -> byQuery[2 * read] + byQuery[2 * read + 1]);
  }

  private void walk(QueryGroup queries, BitSet chosen, Stage next) {
    candidates.walk(queries, chosen);
    open.andNot(chosen);
    stage = next;
  }

  /**
   * Settles the followers that have a pair, where reading the reference is cheaper than the index.
   */
  private void searchBesideLeaders(QueryGroup queries) {
    for (int read = -1; (read = followers.nextSetBit(read + 1)) >= 0; ) {
      MateHits leader = hits[read ^ 1];
      if (windows.cost(leader.size()) < places[read]
          && windows.find(queries, queries.record(2 * read), leader, 2 - (read & 1))) {
        addNearby(queries);
      }
    }
    collect(nearby.take(queries, true));
    keepFound(queries);
    for (int read = -1; (read = followers.nextSetBit(read + 1)) >= 0; ) {
      if (pairing.hasPair(hits[read & ~1], hits[read | 1])) {
        open.clear(2 * read, 2 * read + 2);
      } else {
        hits[read] = MateHits.NONE;
      }
    }
  }

  private void addNearby(QueryGroup queries) {
    stats.candidates.add(windows.size);
    for (int i = 0; i < windows.size; i++) {
      long key = windows.keys[i];
      nearby.addDiagonal(CandidateKeys.query(key), CandidateKeys.diagonal(key));
      if (nearby.isFull()) {
        collect(nearby.take(queries, false));
      }
    }
  }

  /** Verifies one chunk of the current walk, and says whether it was the last. */
  private boolean searchStep(QueryGroup queries) {
    MapCandidates chunk = Objects.requireNonNull(candidates.next());
    collect(chunk);
    if (chunk.endsGroup()) {
      keepFound(queries);
    }
    return chunk.endsGroup();
  }

  private void collect(MapCandidates chunk) {
    for (HitBatch next = verifier.verify(chunk); next != null; next = verifier.more()) {
      found.addAll(next, 0, next.size());
    }
  }

  private void keepFound(QueryGroup queries) {
    HitBatch all = found.take();
    for (int from = 0, to; from < all.size(); from = to) {
      to = all.endOfRecord(all.record(from), from);
      hits[all.record(from) - queries.record(0)] = new MateHits(all, from, to);
    }
  }

  /** Adds rows, and says whether the searched fragments have no more. */
  private boolean addRows(QueryGroup queries) {
    for (; nextRead < endRead; nextRead += 2) {
      if (!fragmentOpen) {
        pairing.open(queries.record(2 * nextRead), hits[nextRead], hits[nextRead + 1]);
        Arrays.fill(hits, nextRead, nextRead + 2, MateHits.NONE);
      }
      fragmentOpen = rows.sizeInBytes() >= BATCH_BYTES || !pairing.addRows(rows, BATCH_BYTES);
      if (fragmentOpen) {
        return false;
      }
    }
    return true;
  }
}
