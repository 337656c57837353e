package io.nearmiss.core.engine.map;

import io.nearmiss.core.engine.map.seed.CandidateKeys;
import io.nearmiss.core.engine.map.seed.QueryGroup;
import io.nearmiss.core.engine.map.verify.EndFinder;
import io.nearmiss.core.engine.map.verify.MapCandidates;
import io.nearmiss.core.engine.map.verify.MatchEnds;
import io.nearmiss.core.engine.map.verify.VerifyKernel;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.search.Verifier;
import io.nearmiss.core.sequence.Reference;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Says only which reads have a hit. It tries a few places of each piece, which settles most reads
 * that match, and then every place of the rest. Nothing is aligned.
 */
final class FirstHitVerifier implements Verifier<QueryGroup> {
  /** The places that each round tries for a piece, before the last round tries them all. */
  private static final int[] SAMPLES = {1, 16};

  private final Reference reference;
  private final boolean edits;

  /** The queries that one hit settles: a read's strands, or those of both mates. */
  private final int settledTogether;

  private final GroupCandidates candidates;
  private final EndFinder finder;
  private final MatchEnds ends = new MatchEnds();
  private final HitBatch.Builder marks = new HitBatch.Builder();

  /** The queries whose read has shown no hit yet. */
  private final BitSet open = new BitSet();

  private @Nullable QueryGroup group;
  private int round;

  FirstHitVerifier(
      SearchSpec spec, Reference reference, GroupCandidates candidates, VerifyKernel kernel) {
    this.reference = reference;
    this.candidates = candidates;
    edits = spec.metric() == Metric.EDIT;
    settledTogether = (spec.bothStrands() ? 2 : 1) * (spec.paired() ? 2 : 1);
    finder = new EndFinder(reference, spec, kernel);
  }

  @Override
  public HitBatch verify(QueryGroup queries) {
    group = queries;
    round = 0;
    open.clear();
    open.set(0, queries.size());
    candidates.lookUp(queries, open);
    return step(queries);
  }

  @Override
  public @Nullable HitBatch more() {
    return group == null ? null : step(group);
  }

  @Override
  public void close() {
    try (candidates) {
      finder.close();
    }
  }

  private HitBatch step(QueryGroup queries) {
    MapCandidates chunk = candidates.next();
    if (chunk != null) {
      settle(queries, chunk.only(open));
    } else if (round < SAMPLES.length) {
      candidates.sample(queries, open, SAMPLES[round++]);
    } else if (round++ == SAMPLES.length) {
      candidates.walk(queries, open);
    } else {
      group = null;
      for (int query = 0; query < queries.size(); query += settledTogether) {
        if (!open.get(query)) {
          marks.addMark(queries.record(query));
        }
      }
    }
    return marks.take();
  }

  private void settle(QueryGroup queries, MapCandidates chunk) {
    finder.find(chunk, ends);
    for (; ends.hasKeyBelow(Long.MAX_VALUE); ends.pop()) {
      int query = CandidateKeys.query(ends.key());
      if (open.get(query) && isInside(CandidateKeys.diagonal(ends.key()), queries.lengths[query])) {
        int first = query - query % settledTogether;
        open.clear(first, first + settledTogether);
      }
    }
    ends.compact();
  }

  /** Kernels know nothing of sequences: to them the gaps between are just mismatches. */
  private boolean isInside(long end, int length) {
    int sequence = reference.sequenceAt(end - 1);
    return end <= reference.end(sequence)
        && end >= reference.start(sequence) + (edits ? 1 : length);
  }
}
