package io.nearmiss.core.engine.locate;

import io.nearmiss.core.align.edit.EditHits;
import io.nearmiss.core.align.pattern.EditCosts;
import io.nearmiss.core.align.pattern.Query;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.search.SearchSpec.Report;
import io.nearmiss.core.sequence.Alphabet;

/** Starts and CIGARs under any costs, from a band of the table filled backwards from the end. */
final class WeightedAligner implements EditHits.Aligner {
  /** The most cells in a band: 64 MB. */
  static final long MAX_CELLS = 1 << 24;

  private static final int FAR = Integer.MAX_VALUE / 2;

  private final Alphabet alphabet;
  private final EditCosts costs;

  /**
   * For the last i query letters and the last i + d text letters, at {@code i * width + d + gaps}.
   */
  private int[] band = new int[0];

  private int gaps;

  private WeightedAligner(Alphabet alphabet, EditCosts costs) {
    this.alphabet = alphabet;
    this.costs = costs;
  }

  /** The hit rules with the aligner that the query's costs call for. */
  static EditHits editHits(Query query, Report report, EditHits.Sink sink) {
    return query.costs().equals(EditCosts.UNIT)
        ? new EditHits(query.alphabet(), report, sink)
        : new EditHits(new WeightedAligner(query.alphabet(), query.costs()), report, sink);
  }

  static boolean serves(Query query) {
    return query.costs().equals(EditCosts.UNIT)
        || (query.length() + 1L) * (2L * query.maxGaps() + 1) <= MAX_CELLS;
  }

  @Override
  public int align(
      byte[] query, int length, byte[] text, int available, int distance, Cigar cigar) {
    gaps = costs.maxGaps(distance);
    fill(query, length, text, available);
    int first = 0;
    while (cell(length, first) != distance) {
      first = first > 0 ? -first : 1 - first;
    }
    cigar.clear();
    for (int row = length, diagonal = first; row > 0 || diagonal > 0; ) {
      int cost = cell(row, diagonal);
      boolean equal =
          row > 0
              && row + diagonal > 0
              && alphabet.matches(query[length - row], text[available - row - diagonal]);
      // Matches are taken last, which leaves gaps as far left as they go.
      if (!equal && cell(row - 1, diagonal) + costs.substitution() == cost) {
        cigar.add(Cigar.MISMATCH, 1);
        row--;
      } else if (cell(row - 1, diagonal + 1) + costs.insertion() == cost) {
        cigar.add(Cigar.INSERTION, 1);
        row--;
        diagonal++;
      } else if (cell(row, diagonal - 1) + costs.deletion() == cost) {
        cigar.add(Cigar.DELETION, 1);
        diagonal--;
      } else {
        cigar.add(Cigar.MATCH, 1);
        row--;
      }
    }
    return length + first;
  }

  private void fill(byte[] query, int length, byte[] text, int available) {
    int width = 2 * gaps + 1;
    if (band.length < (length + 1) * width) {
      band = new int[(length + 1) * width];
    }
    for (int row = 0; row <= length; row++) {
      for (int diagonal = -gaps; diagonal <= gaps; diagonal++) {
        int letters = row + diagonal;
        int cost = row == 0 && letters == 0 ? 0 : FAR;
        if (letters >= 0 && letters <= available) {
          cost = Math.min(cost, cell(row - 1, diagonal + 1) + costs.insertion());
          cost = Math.min(cost, cell(row, diagonal - 1) + costs.deletion());
          if (row > 0 && letters > 0) {
            boolean equal = alphabet.matches(query[length - row], text[available - letters]);
            cost = Math.min(cost, cell(row - 1, diagonal) + (equal ? 0 : costs.substitution()));
          }
        }
        band[row * width + diagonal + gaps] = cost;
      }
    }
  }

  private int cell(int row, int diagonal) {
    return row < 0 || Math.abs(diagonal) > gaps
        ? FAR
        : band[row * (2 * gaps + 1) + diagonal + gaps];
  }
}
