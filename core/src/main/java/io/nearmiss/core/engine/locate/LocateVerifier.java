package io.nearmiss.core.engine.locate;

import io.nearmiss.core.engine.locate.filter.Hints;
import io.nearmiss.core.engine.locate.filter.StrandedPattern;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Verifier;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.textbook.pattern.Algorithm;
import java.util.Arrays;
import java.util.BitSet;

/** Finds the hits under a chunk's hints, and orders them by start, pattern, strand and end. */
final class LocateVerifier implements Verifier<StartCandidates> {
  private final SearchSpec spec;
  private final PatternSet patterns;
  private final Algorithm algorithm;
  private final Window window;
  private final int width;
  private final int margin;
  private final HitBatch.Builder hits = new HitBatch.Builder();

  /** For each hit so far, {@code start in the batch << 32 | its place}. */
  private long[] order = new long[256];

  /** The chunk's records that need no further hit. */
  private final BitSet matched = new BitSet();

  // Whose hits are being found.
  private int record;
  private Target target = new Target(new byte[0], 0, 0);
  private int pattern;
  private boolean reverse;

  LocateVerifier(SearchSpec spec, PatternSet patterns, Algorithm algorithm, int margin) {
    this.spec = spec;
    this.patterns = patterns;
    this.algorithm = algorithm;
    this.margin = margin;
    window = new Window(spec.alphabet());
    width = Hints.width(patterns.maxGaps());
  }

  @Override
  public HitBatch verify(StartCandidates chunk) {
    long[] hints = chunk.hints();
    Arrays.sort(hints);
    matched.clear();
    for (int next = 0; next < hints.length; ) {
      next = verifyProbe(chunk, next);
    }
    HitBatch found = hits.take();
    Arrays.sort(order, 0, found.size());
    for (int i = 0; i < found.size(); i++) {
      hits.addAll(found, (int) order[i], (int) order[i] + 1);
    }
    return hits.take();
  }

  /** Takes all the hints of one probe, joining those that touch, and returns the next probe's. */
  private int verifyProbe(StartCandidates chunk, int first) {
    long[] hints = chunk.hints();
    StrandedPattern probe = patterns.probes.get((int) (hints[first] >>> 32));
    pattern = patterns.pattern(probe);
    reverse = patterns.isReverse(probe);
    Finder finder = finder(probe);
    int next = first;
    while (next < hints.length && hints[next] >>> 32 == probe.id()) {
      long start = hints[next];
      long end = start + width;
      for (next++; next < hints.length && hints[next] <= end; next++) {
        end = hints[next] + width;
      }
      int from = (int) start;
      verifyStarts(
          finder, chunk.batch().letters(), from, (int) Math.min(chunk.to(), from + (end - start)));
    }
    return next;
  }

  private Finder finder(StrandedPattern probe) {
    if (spec.metric() == SearchSpec.Metric.HAMMING) {
      return new MismatchFinder(probe, algorithm, window, this::add);
    }
    return spec.pam() == null
        ? new EditFinder(probe.query(), algorithm, spec.report(), window, this::add)
        : new PamFinder(probe, algorithm, window, this::add);
  }

  private void verifyStarts(Finder finder, ByteRows letters, int from, int to) {
    record = letters.rowAt(from);
    for (; record < letters.size() && letters.start(record) < to; record++) {
      int recordStart = letters.start(record);
      if (matched.get(record)) {
        continue;
      }
      target = new Target(letters.bytes(), recordStart, letters.length(record));
      finder.find(
          target, Math.max(0, from - recordStart), Math.min(target.length(), to - recordStart));
    }
  }

  private void add(long start, long end, int distance, Cigar cigar) {
    // What lies in the margins of a circle is found again within it.
    int first = (int) start - margin;
    int letters = target.length() - 2 * margin;
    if (first < 0
        || first >= letters
        || end - start > letters
        || !patterns.pams.admit(target, (int) start, (int) end, reverse)) {
      return;
    }
    if (hits.size() == order.length) {
      order = Arrays.copyOf(order, 2 * order.length);
    }
    order[hits.size()] = (target.offset() + start) << 32 | hits.size();
    if (spec.firstHitOnly()) {
      matched.set(record);
    }
    int length = patterns.catalog.length(pattern);
    hits.add(record, pattern, reverse, 0, length, first, (int) end - margin, distance, cigar);
  }
}
