package io.nearmiss.core.engine.map.verify;

import io.nearmiss.core.engine.map.seed.QueryGroup;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A chunk of places to verify, by query and then by position.
 *
 * <p>Width 0 marks a diagonal for the {@link VerifyKernel}: the position that the query's first
 * letter faces. Any other width marks that many possible match ends from the position on, all in
 * one sequence. A query's candidates are all of one kind, and its ranges do not overlap.
 *
 * @param endsGroup whether these queries have no further candidates
 * @param measured what a device has found for the diagonals already, if one has
 */
public record MapCandidates(
    QueryGroup group,
    int[] queries,
    long[] positions,
    int[] widths,
    boolean endsGroup,
    @Nullable MeasuredKeys measured) {

  public MapCandidates with(@Nullable MeasuredKeys measures) {
    return new MapCandidates(group, queries, positions, widths, endsGroup, measures);
  }

  public int size() {
    return queries.length;
  }

  /** The candidates of some queries. */
  public MapCandidates only(BitSet chosen) {
    int[] kept = new int[size()];
    long[] keptPositions = new long[size()];
    int[] keptWidths = new int[size()];
    int count = 0;
    for (int i = 0; i < size(); i++) {
      if (chosen.get(queries[i])) {
        kept[count] = queries[i];
        keptPositions[count] = positions[i];
        keptWidths[count++] = widths[i];
      }
    }
    return new MapCandidates(
        group,
        Arrays.copyOf(kept, count),
        Arrays.copyOf(keptPositions, count),
        Arrays.copyOf(keptWidths, count),
        endsGroup,
        measured);
  }

  /** The end of the run of candidates that share this one's query. */
  int runEnd(int candidate) {
    int end = candidate + 1;
    while (end < queries.length && queries[end] == queries[candidate]) {
      end++;
    }
    return end;
  }
}
