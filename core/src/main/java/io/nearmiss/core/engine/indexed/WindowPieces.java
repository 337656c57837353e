package io.nearmiss.core.engine.indexed;

import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.search.SearchSpec;
import java.util.Optional;

/**
 * How a window is cut into k + 1 pieces, each of which starts at a position that the index holds.
 *
 * <p>Within k errors, some piece is exact and the j pieces after it hold at most j errors together,
 * for every j. So it is enough to look forward, as the index does. Nothing follows the last piece,
 * which is therefore the longest. A place passes if {@code last} letters match there; or if {@code
 * piece} letters match, {@code withOneError} hold at most one error and {@code withTwoErrors} at
 * most two. All four count reference letters from that place on.
 *
 * @param period of so many read positions, as many as the index's stride are looked up
 */
record WindowPieces(
    boolean gapped, int period, int piece, int last, int withOneError, int withTwoErrors) {
  /** Two edits may move two letters out of a neighbourhood's word. */
  static final int USABLE_NEIGHBOURHOOD = NeighbourhoodIndex.NEIGHBOURHOOD - 2;

  /** Longer pieces would save no time worth having. */
  private static final int MAX_PIECE = 256;

  // Rough times in nanoseconds. They steer the choice of pieces, never the hits.
  private static final double BUCKET_NANOS = 35;
  private static final double ENTRY_NANOS = 3;
  private static final double BIT_NANOS = 5;
  private static final double CANDIDATE_NANOS = 120;

  /** The quickest pieces, unless the window is too short for k and this index. */
  static Optional<WindowPieces> quickest(SearchSpec spec, NeighbourhoodIndex index) {
    WindowPieces best = null;
    for (int period = index.stride(); period <= MAX_PIECE; period += index.stride()) {
      for (int piece = period; piece <= MAX_PIECE; piece += period) {
        WindowPieces way = of(spec, index, period, piece).orElse(null);
        if (way != null && (best == null || way.nanos(index, true) < best.nanos(index, true))) {
          best = way;
        }
      }
    }
    return Optional.ofNullable(best);
  }

  /** The period is a multiple of the stride, and the piece a multiple of the period. */
  static Optional<WindowPieces> of(
      SearchSpec spec, NeighbourhoodIndex index, int period, int piece) {
    int k = spec.maxErrors(0);
    boolean gapped = spec.isGapped() && k > 0;
    // Gaps put the two sequences out of step, so only one may be sampled, and pieces are cut there.
    boolean cutsReference = gapped && index.stride() > 1;
    int last = spec.window() - (period - 1) - k * piece - (cutsReference ? k : 0);
    if (last < piece || (cutsReference && period > index.stride())) {
      return Optional.empty();
    }
    int reach = index.seedLength() + USABLE_NEIGHBOURHOOD;
    if (k == 0) {
      int all = Math.min(last, reach);
      return Optional.of(new WindowPieces(false, period, all, all, all, all));
    }
    // Each insertion leaves pieces of the read with one reference letter fewer.
    int lost = gapped && !cutsReference ? 1 : 0;
    int withOne = piece + (k == 1 ? last : piece) - lost;
    int withTwo = Math.max(withOne, Math.min(piece + last, 3 * piece) - 2 * lost);
    // Seeds are listed with one error at most.
    if (withOne < index.seedLength()) {
      return Optional.empty();
    }
    return Optional.of(
        new WindowPieces(
            gapped,
            period,
            Math.min(piece, reach),
            Math.min(last, reach),
            Math.min(withOne, reach),
            Math.min(withTwo, reach)));
  }

  /** The seeds that are looked up at one read position, at most. */
  int seeds(int seedLength) {
    return 1 + errorsPerLetter() * Math.max(0, Math.min(seedLength, last) - piece);
  }

  /** The estimated time for each letter of one strand, in random sequence. */
  double nanos(NeighbourhoodIndex index, boolean withPrefixBits) {
    double bucket = Math.scalb((double) index.entries(), -2 * index.seedLength());
    double withOne = 1 + errorsPerLetter() * (withOneError - piece);
    double withTwo = withOne * (1 + errorsPerLetter() * (withTwoErrors - withOneError));
    double passing = Math.scalb(1.0, -2 * last) + Math.scalb(withTwo, -2 * withTwoErrors);
    double exactSeed = BUCKET_NANOS + bucket * ENTRY_NANOS;
    double otherSeed = exactSeed;
    if (withPrefixBits && PrefixBits.apply(index, this)) {
      double set = -Math.expm1((double) -index.entries() / PrefixBits.count(index, this));
      otherSeed = Math.min(exactSeed, BIT_NANOS + set * exactSeed);
    }
    double position =
        exactSeed
            + (seeds(index.seedLength()) - 1) * otherSeed
            + index.entries() * passing * CANDIDATE_NANOS;
    return position * index.stride() / period;
  }

  /** Three substitutions; with gaps also three deleted bases and an insertion. */
  private int errorsPerLetter() {
    return gapped ? 7 : 3;
  }
}
