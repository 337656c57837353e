package io.nearmiss.core.engine.map.verify;

import io.nearmiss.core.align.edit.EditHits;
import io.nearmiss.core.align.edit.MatchRuns;
import io.nearmiss.core.engine.map.seed.CandidateKeys;
import io.nearmiss.core.engine.map.seed.QueryGroup;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.search.SlicedStep;
import io.nearmiss.core.search.Verifier;
import io.nearmiss.core.sequence.Reference;
import org.jspecify.annotations.Nullable;

/** Turns match ends into hits, ordered by read, strand, target and end. */
public final class MapVerifier implements Verifier<MapCandidates> {
  private static final long BATCH_BYTES = 1 << 20;

  private final Reference reference;
  private final boolean edits;
  private final EndFinder finder;
  private final MatchEnds ends = new MatchEnds();
  private final TextPrefetch prefetch;
  private final EditHits editHits;
  private final MatchRuns runs;
  private final Cigar cigar = new Cigar();
  private final HitBatch.Builder hits = new HitBatch.Builder();
  private byte[] codes = new byte[0];
  private byte[] window = new byte[0];

  /** The chunk whose ends are still being turned into hits. */
  private @Nullable MapCandidates chunk;

  /** Ends below this key cannot be changed by a later chunk. */
  private long settled;

  // The query and sequence that the last end belonged to.
  private int query = -1;
  private EditHits.Text text;
  private int length;
  private int record;
  private boolean reverse;
  private int sequence;

  public MapVerifier(SearchSpec spec, Reference reference, VerifyKernel kernel) {
    this.reference = reference;
    prefetch = new TextPrefetch(reference);
    edits = spec.metric() == Metric.EDIT;
    finder = new EndFinder(reference, spec, kernel);
    editHits = new EditHits(spec.alphabet(), spec.report(), this::addHit);
    text = reference::copyCodes;
    runs = new MatchRuns(spec.alphabet());
  }

  @Override
  public HitBatch verify(MapCandidates candidates) {
    ends.compact();
    finder.find(candidates, ends);
    settled = candidates.endsGroup() ? Long.MAX_VALUE : firstOpenEnd(candidates);
    return resolve(candidates);
  }

  @Override
  public @Nullable HitBatch more() {
    return chunk == null ? null : resolve(chunk);
  }

  @Override
  public void close() {
    finder.close();
  }

  /** The next chunk's first band may overlap this chunk's last. */
  private static long firstOpenEnd(MapCandidates candidates) {
    int last = candidates.size() - 1;
    int query = candidates.queries()[last];
    QueryGroup group = candidates.group();
    int width = candidates.widths()[last];
    int ahead = width > 0 ? width : group.lengths[query] - group.maxErrors[query];
    return CandidateKeys.key(query, candidates.positions()[last] + ahead);
  }

  private HitBatch resolve(MapCandidates candidates) {
    while (ends.hasKeyBelow(settled) && hits.sizeInBytes() < BATCH_BYTES) {
      takeSome(candidates.group());
    }
    chunk = ends.hasKeyBelow(settled) ? candidates : null;
    if (chunk == null && candidates.endsGroup()) {
      editHits.finish();
      query = -1;
    }
    return hits.take();
  }

  private void takeSome(QueryGroup group) {
    int count = Math.min(ends.size(), TextPrefetch.PLACES);
    for (int i = 0; i < count; i++) {
      long key = ends.key(i);
      long start = CandidateKeys.diagonal(key) - group.lengths[CandidateKeys.query(key)];
      prefetch.set(i, Math.max(0, start));
    }
    prefetch.fetch(count);
    for (; count > 0 && ends.hasKeyBelow(settled) && hits.sizeInBytes() < BATCH_BYTES; count--) {
      take(group, ends.key(), ends.distance());
      ends.pop();
    }
  }

  private void take(QueryGroup group, long key, int distance) {
    long end = CandidateKeys.diagonal(key);
    if (CandidateKeys.query(key) != query || end > reference.start(sequence + 1)) {
      turnTo(group, CandidateKeys.query(key), end);
    }
    // Kernels know nothing of sequences: to them the gaps between are just mismatches.
    long start = reference.start(sequence);
    if (end > reference.end(sequence) || end < start + (edits ? 1 : length)) {
      return;
    }
    if (edits) {
      editHits.end(end, distance);
    } else {
      if (!text.alignsWithoutGaps(end - length, distance, cigar)) {
        SlicedStep.mayPause();
        reference.copyCodes(end - length, length, window, 0);
        runs.gapless(codes, 0, window, 0, length, distance, cigar.clear());
      }
      addHit(end - length, end, distance, cigar);
    }
  }

  private void turnTo(QueryGroup group, int next, long end) {
    editHits.finish();
    if (next != query) {
      query = next;
      text = new FacedText(reference, group, query);
      length = group.lengths[query];
      record = group.record(query);
      reverse = group.reverse(query);
      if (codes.length < length) {
        codes = new byte[length];
        window = new byte[length];
      }
      System.arraycopy(group.codes, group.codesStart(query), codes, 0, length);
    }
    sequence = reference.sequenceAt(end - 1);
    editHits.begin(codes, length, group.maxErrors[query], text, reference.start(sequence));
  }

  private void addHit(long start, long end, int distance, Cigar alignment) {
    long origin = reference.start(sequence);
    hits.add(
        record,
        sequence,
        reverse,
        0,
        length,
        (int) (start - origin),
        (int) (end - origin),
        distance,
        alignment);
  }
}
