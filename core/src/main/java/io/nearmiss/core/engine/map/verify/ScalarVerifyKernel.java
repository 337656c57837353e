package io.nearmiss.core.engine.map.verify;

import io.nearmiss.core.engine.map.seed.QueryGroup;
import io.nearmiss.core.search.SlicedStep;
import io.nearmiss.core.sequence.Reference;

/** Verifies candidates in plain Java. */
public class ScalarVerifyKernel implements VerifyKernel {
  final Reference reference;

  /** For each DNA code, which of 64 text letters match it. */
  private final long[] matches = new long[9];

  private final TextPrefetch prefetch;

  public ScalarVerifyKernel(Reference reference) {
    this.reference = reference;
    prefetch = new TextPrefetch(reference);
  }

  @Override
  public final void countMismatches(MapCandidates candidates, int[] distances) {
    for (int from = 0, to; from < candidates.size(); from = to) {
      to = touch(candidates, from);
      for (int i = from; i < to; i++) {
        if (candidates.widths()[i] == 0) {
          distances[i] =
              mismatches(candidates.group(), candidates.queries()[i], candidates.positions()[i]);
        }
      }
    }
  }

  @Override
  public final void fillBands(MapCandidates candidates, int[] firstCells, int[] pvs, int[] mvs) {
    for (int from = 0, to; from < candidates.size(); from = to) {
      to = touch(candidates, from);
      fillRun(candidates, from, to, firstCells, pvs, mvs);
    }
  }

  /** Fills the bands of candidates {@code [from, to)}. */
  void fillRun(MapCandidates candidates, int from, int to, int[] firstCells, int[] pvs, int[] mvs) {
    for (int i = from; i < to; i++) {
      if (candidates.widths()[i] == 0) {
        fillBand(candidates, i, firstCells, pvs, mvs);
      }
    }
  }

  final int mismatches(QueryGroup group, int query, long position) {
    int length = group.lengths[query];
    int count = 0;
    // Stopping early is a hard branch to predict, and pays only once a query is long.
    for (int done = 0;
        done < length && (done < 128 || count <= group.maxErrors[query]);
        done += 64) {
      count += Long.bitCount(group.differing(query, done, reference, position));
    }
    return count;
  }

  /**
   * Myers' bit-vector algorithm along a diagonal band, after Hyyro. A step takes one query letter,
   * and the band slides one text letter. {@code d0} marks cells equal to their diagonal
   * predecessor; {@code ph} and {@code mh} mark cells one above or below the cell in the row
   * before.
   */
  private void fillBand(MapCandidates candidates, int i, int[] firstCells, int[] pvs, int[] mvs) {
    QueryGroup group = candidates.group();
    int query = candidates.queries()[i];
    int length = group.lengths[query];
    int k = group.maxErrors[query];
    int start = group.codesStart(query);
    int first = 0;
    int pv = 0;
    int mv = 0;
    int band = (1 << 2 * k) - 1;
    for (int done = 0; done < length && first - Integer.bitCount(mv & band) <= k; done += 32) {
      loadMatches(candidates.positions()[i] - k + done);
      int rows = Math.min(32, length - done);
      for (int row = 0; row < rows; row++) {
        int eq = (int) (matches[group.codes[start + done + row]] >>> row);
        int d0 = (eq & pv) + pv ^ pv | eq | mv;
        int ph = mv | ~(d0 | pv);
        int mh = d0 & pv;
        first += ~d0 & 1;
        mv = d0 >>> 1 & ph;
        pv = mh | ~(d0 >>> 1 | ph);
      }
    }
    firstCells[i] = first;
    pvs[i] = pv;
    mvs[i] = mv;
  }

  private void loadMatches(long position) {
    long high = reference.bits(Reference.HIGH, position);
    long low = reference.bits(Reference.LOW, position);
    matches[1] = ~(high | low | reference.bits(Reference.UNKNOWN, position));
    matches[2] = ~high & low;
    matches[4] = high & ~low;
    matches[8] = high & low;
  }

  /** Brings the text of the next few candidates into the cache, and returns their end. */
  private int touch(MapCandidates candidates, int from) {
    SlicedStep.mayPause();
    int count = Math.min(candidates.size() - from, TextPrefetch.PLACES);
    for (int i = 0; i < count; i++) {
      prefetch.set(i, candidates.positions()[from + i]);
    }
    prefetch.fetch(count);
    return from + count;
  }
}
