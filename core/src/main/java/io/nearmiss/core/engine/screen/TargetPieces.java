package io.nearmiss.core.engine.screen;

import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.Reference;
import java.util.function.Predicate;

/** Unpacks a range of the reference piece by piece, on each strand. One thread at a time. */
final class TargetPieces {
  /**
   * The codes {@code [from, to)} with up to a window of context on each side.
   *
   * @param origin the reference position of the first code
   * @param reverse whether the codes are the reverse complement, so that positions fall
   */
  record Piece(byte[] codes, int length, int from, int to, long origin, boolean reverse) {
    long position(int index) {
      return reverse ? origin - index : origin + index;
    }
  }

  private final SearchSpec spec;
  private final Reference reference;
  private final int pieceLetters;
  private byte[] codes = new byte[0];

  TargetPieces(SearchSpec spec, Reference reference, int pieceLetters) {
    this.spec = spec;
    this.reference = reference;
    this.pieceLetters = Math.max(pieceLetters, spec.window());
  }

  /** Hands out the pieces of positions {@code [start, end)} while the action returns true. */
  void forEach(long start, long end, Predicate<Piece> action) {
    for (long first = start; first < end; first += pieceLetters) {
      long last = Math.min(end, first + pieceLetters);
      long low = Math.max(start, first - spec.window());
      long high = Math.min(end, last + spec.window());
      int length = (int) (high - low);
      if (codes.length < length) {
        codes = new byte[length];
      }
      reference.copyCodes(low, length, codes, 0);
      int from = (int) (first - low);
      int to = (int) (last - low);
      if (!action.test(new Piece(codes, length, from, to, low, false))) {
        return;
      }
      if (spec.bothStrands()) {
        Alphabet.reverseComplement(codes, length);
        if (!action.test(new Piece(codes, length, length - to, length - from, high - 1, true))) {
          return;
        }
      }
    }
  }
}
