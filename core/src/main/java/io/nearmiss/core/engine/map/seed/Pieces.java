package io.nearmiss.core.engine.map.seed;

import io.nearmiss.core.index.NeighbourhoodIndex;

/**
 * A query cut into k + 1 pieces.
 *
 * <p>In any alignment with at most k errors there is a piece that is exact and whose next j pieces
 * hold at most j errors between them, for every j (the suffix filter of Karkkainen and Na). So each
 * piece is looked up, and what follows it is tested against the stored neighbourhood. Nothing
 * follows the last piece, which is made longer to be as selective as the others.
 *
 * @param step the length of every piece but the last
 */
public record Pieces(int length, int k, int step) {
  /** A scan costs about as much as verifying a candidate at one position in this many. */
  private static final int SCAN_POSITIONS_PER_CANDIDATE = 8;

  /** Each piece gives the last a tenth of its letters, up to this many; more did worse on chrX. */
  private static final int MAX_GIFT = 4;

  static Pieces cut(int length, int k, NeighbourhoodIndex index) {
    int even = length / (k + 1);
    int shortened = even - Math.min(MAX_GIFT, Math.round(even / 10f));
    // Below this, the last of a piece's strided look-ups would get less than a whole seed.
    int wholeSeed = index.seedLength() + index.stride() - 1;
    return new Pieces(length, k, Math.max(shortened, Math.min(even, wholeSeed)));
  }

  static long scanCost(NeighbourhoodIndex index) {
    return index.reference().span() / SCAN_POSITIONS_PER_CANDIDATE;
  }

  int start(int piece) {
    return piece * step;
  }

  int end(int piece) {
    return piece >= k ? length : (piece + 1) * step;
  }

  /** The occurrences of this query's pieces, as far as a filter reads them, in random text. */
  double expectedOccurrences(NeighbourhoodIndex index, int lettersRead) {
    double sum = 0;
    for (int shift = 0; shift < index.stride(); shift++) {
      sum += k * Math.pow(4, -Math.min(lettersRead, step - shift));
      sum += Math.pow(4, -Math.min(lettersRead, length - start(k) - shift));
    }
    return sum * index.entries();
  }

  /** Whether every occurrence of a piece covers an indexed position. */
  boolean losslessIn(NeighbourhoodIndex index) {
    return step >= index.stride();
  }
}
