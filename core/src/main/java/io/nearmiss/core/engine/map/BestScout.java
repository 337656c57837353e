package io.nearmiss.core.engine.map;

import io.nearmiss.core.engine.map.seed.CandidateKeys;
import io.nearmiss.core.engine.map.seed.MapFilterKind;
import io.nearmiss.core.engine.map.seed.MapKernels;
import io.nearmiss.core.engine.map.seed.QueryGroup;
import io.nearmiss.core.engine.map.seed.SeedLookup;
import io.nearmiss.core.engine.map.verify.CandidateChunk;
import io.nearmiss.core.engine.map.verify.EndFinder;
import io.nearmiss.core.engine.map.verify.MatchEnds;
import io.nearmiss.core.engine.map.verify.VerifyKernel;
import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.Reference;

/**
 * For {@code --best}: tries each read at a few likely places, and lowers its k to the least
 * distance seen. No best hit is further off than that, and a search with any k gives the same hits
 * up to that k. So what the scout misses costs only time, and what it finds makes the pieces fewer
 * and longer.
 */
final class BestScout {
  /** It looks up the pieces for this many errors, which are long enough to be rare. */
  private static final int PIECE_ERRORS = 2;

  private static final int PLACES_A_PIECE = 8;
  private static final int CHUNK = 1 << 12;

  /** Where reads average fewer candidates, as on bacteria, scouting costs more than it saves. */
  private static final int CROWD = 4;

  private final Reference reference;
  private final SeedLookup lookup;
  private final CandidateKeys keys;
  private final CandidateChunk chunk;
  private final EndFinder finder;
  private final MatchEnds ends = new MatchEnds();

  /** The filter's candidates so far, less {@link #CROWD} for each read. */
  private long excess;

  BestScout(NeighbourhoodIndex index, SearchSpec spec, MapKernels kernels, int roundLimit) {
    reference = index.reference();
    lookup = new SeedLookup(index, spec, MapFilterKind.NEIGHBOURHOOD, kernels, new SearchStats());
    keys = new CandidateKeys(index, kernels.neighbourhoods(index), null, roundLimit);
    chunk = new CandidateChunk(reference, CHUNK);
    finder = new EndFinder(reference, spec, VerifyKernel.onCpu(kernels, reference));
  }

  /** The same queries, each with a k that still admits its read's best hits. */
  QueryGroup tighten(QueryGroup group) {
    boolean crowded = excess >= 0;
    excess -= (long) CROWD * group.reads();
    return crowded ? group.withMaxErrors(bounds(group)) : group;
  }

  void countCandidates(long count) {
    excess += count;
  }

  private int[] bounds(QueryGroup group) {
    lookup.lookUp(limited(group, PIECE_ERRORS), group.all());
    lookup.probes.keepFirst(PLACES_A_PIECE);
    QueryGroup tried = limited(group, VerifyKernel.MAX_EDITS);
    int[] bounds = group.maxErrors.clone();
    keys.rewind();
    while (keys.nextRound(tried, lookup.probes, lookup.scanned)) {
      for (int i = 0; i < keys.size; i++) {
        offer(tried, keys.keys[i]);
        if (chunk.isFull()) {
          verify(tried, bounds);
        }
      }
    }
    verify(tried, bounds);
    return bounds;
  }

  /** A read that is too short for its own k keeps it, and so stays without hits. */
  private static QueryGroup limited(QueryGroup group, int most) {
    int[] errors = group.maxErrors.clone();
    for (int query = 0; query < errors.length; query++) {
      if (group.lengths[query] > errors[query]) {
        errors[query] = Math.min(errors[query], most);
      }
    }
    return group.withMaxErrors(errors);
  }

  /** A place that hangs over the edge of its sequence may be no hit, however well it matches. */
  private void offer(QueryGroup group, long key) {
    int query = CandidateKeys.query(key);
    long diagonal = CandidateKeys.diagonal(key);
    int sequence = reference.sequenceAt(diagonal);
    if (diagonal >= reference.start(sequence)
        && diagonal + group.lengths[query] <= reference.end(sequence)) {
      chunk.addDiagonal(query, diagonal);
    }
  }

  private void verify(QueryGroup group, int[] bounds) {
    finder.find(chunk.take(group, true), ends);
    for (; ends.hasKeyBelow(Long.MAX_VALUE); ends.pop()) {
      int query = CandidateKeys.query(ends.key());
      bounds[query] = Math.min(bounds[query], ends.distance());
      bounds[group.otherStrand(query)] = bounds[query];
    }
    ends.compact();
  }
}
