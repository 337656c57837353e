package io.nearmiss.core.engine.map.verify;

import io.nearmiss.core.align.edit.MatchRuns;
import io.nearmiss.core.engine.map.seed.QueryGroup;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.search.SearchSpec.Report;
import io.nearmiss.core.search.SlicedStep;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.Reference;

/**
 * Turns candidates into the ends at which their queries match within k. Where only sites are
 * reported, it may leave out the ends on the slopes around a site.
 */
public final class EndFinder implements AutoCloseable {
  private final Reference reference;
  private final Metric metric;
  private final boolean valleysSuffice;
  private final VerifyKernel kernel;
  private final ScalarVerifyKernel scalar;
  private final EditRangeScanner editScanner;
  private final MatchRuns runs;
  private int[] distances = new int[0];
  private int[] rises = new int[0];
  private int[] falls = new int[0];

  private int sequence;

  public EndFinder(Reference reference, SearchSpec spec, VerifyKernel kernel) {
    this.reference = reference;
    metric = spec.metric();
    valleysSuffice = spec.report() == Report.SITES;
    this.kernel = kernel;
    scalar = new ScalarVerifyKernel(reference);
    editScanner = new EditRangeScanner(reference);
    runs = new MatchRuns(reference.alphabet());
  }

  public void find(MapCandidates candidates, MatchEnds ends) {
    if (distances.length < candidates.size()) {
      distances = new int[candidates.size()];
      rises = new int[candidates.size()];
      falls = new int[candidates.size()];
    }
    MeasuredKeys measured = candidates.measured();
    if (measured != null) {
      measured.copy(candidates, distances, rises, falls);
    } else if (reference.alphabet() == Alphabet.DNA && metric == Metric.EDIT) {
      kernel.fillBands(candidates, distances, rises, falls);
    } else if (reference.alphabet() == Alphabet.DNA) {
      kernel.countMismatches(candidates, distances);
    }
    for (int from = 0; from < candidates.size(); ) {
      int to = candidates.runEnd(from);
      if (candidates.widths()[from] > 0) {
        scanRanges(candidates, from, to, ends);
      } else if (metric == Metric.EDIT) {
        readBands(candidates, from, to, ends);
      } else {
        readCounts(candidates, from, to, ends);
      }
      from = to;
    }
  }

  @Override
  public void close() {
    kernel.close();
  }

  private void readCounts(MapCandidates candidates, int from, int to, MatchEnds ends) {
    int query = candidates.queries()[from];
    int k = candidates.group().maxErrors[query];
    for (int i = from; i < to; i++) {
      if (distances[i] <= k) {
        ends.add(
            query, candidates.positions()[i] + candidates.group().lengths[query], distances[i]);
      }
    }
  }

  /** A band's cells are upper bounds; over all candidates, the least at each end is exact. */
  private void readBands(MapCandidates candidates, int from, int to, MatchEnds ends) {
    int query = candidates.queries()[from];
    int k = candidates.group().maxErrors[query];
    long[] diagonals = candidates.positions();
    int band = (1 << 2 * k) - 1;
    for (int i = from; i < to; i++) {
      int up = rises[i] & band;
      int down = falls[i] & band;
      if (distances[i] - Integer.bitCount(down) <= k) {
        long firstEnd = diagonals[i] + candidates.group().lengths[query] - k;
        // The neighbours of a chunk's first and last candidates are not known.
        boolean alone =
            (i > from ? diagonals[i] - diagonals[i - 1] > 2L * k + 1 : i > 0)
                && (i + 1 < to
                    ? diagonals[i + 1] - diagonals[i] > 2L * k + 1
                    : to < candidates.size());
        int cells = 2 * band + 1;
        if (valleysSuffice && alone && isInOneSequence(firstEnd, firstEnd + 2L * k)) {
          cells = valleys(up, down, 1 << 2 * k);
        }
        for (; cells != 0; cells &= cells - 1) {
          int before = ~cells & cells - 1;
          int distance =
              distances[i] + Integer.bitCount(up & before) - Integer.bitCount(down & before);
          if (distance <= k) {
            ends.add(query, firstEnd + Integer.bitCount(before), distance);
          }
        }
      }
    }
  }

  /** The cells of each level run that is entered from above and left upwards, or at the edge. */
  private static int valleys(int rises, int falls, int lastCell) {
    int starts = falls << 1 | 1;
    int stops = rises | falls | lastCell;
    // A carry from each start runs along the level cells and lands on its run's last.
    int floors = ~stops + starts & stops & ~falls;
    // Only a floor of one cell is told by its last cell alone, since every exact match is a hit.
    return (floors & ~starts) == 0 ? floors : 2 * lastCell - 1;
  }

  private boolean isInOneSequence(long firstEnd, long lastEnd) {
    if (firstEnd <= reference.start(sequence) || lastEnd > reference.end(sequence)) {
      sequence = reference.sequenceAt(firstEnd);
    }
    return firstEnd > reference.start(sequence) && lastEnd <= reference.end(sequence);
  }

  private void scanRanges(MapCandidates candidates, int from, int to, MatchEnds ends) {
    QueryGroup group = candidates.group();
    int query = candidates.queries()[from];
    if (metric == Metric.EDIT) {
      editScanner.load(group, query);
    }
    for (int i = from; i < to; i++) {
      long first = candidates.positions()[i];
      long limit = first + candidates.widths()[i];
      if (metric == Metric.EDIT) {
        editScanner.scan(query, first, limit, ends);
      } else {
        long earliest = reference.start(reference.sequenceAt(first - 1)) + group.lengths[query];
        if (earliest < limit) {
          scanMismatches(group, query, Math.max(first, earliest), limit, ends);
        }
      }
    }
  }

  private void scanMismatches(QueryGroup group, int query, long from, long to, MatchEnds ends) {
    int length = group.lengths[query];
    int k = group.maxErrors[query];
    boolean dna = reference.alphabet() == Alphabet.DNA;
    byte[] text = new byte[dna ? 0 : (int) (to - 1 - from) + length];
    reference.copyCodes(from - length, text.length, text, 0);
    var unused = new Cigar();
    for (long end = from; end < to; end++) {
      if ((end & 63) == 0) {
        SlicedStep.mayPause();
      }
      int distance =
          dna
              ? scalar.mismatches(group, query, end - length)
              : runs.gapless(
                  group.codes,
                  group.codesStart(query),
                  text,
                  (int) (end - from),
                  length,
                  k,
                  unused.clear());
      if (distance <= k) {
        ends.add(query, end, distance);
      }
    }
  }
}
