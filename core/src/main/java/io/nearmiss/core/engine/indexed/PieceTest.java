package io.nearmiss.core.engine.indexed;

import static io.nearmiss.core.index.NeighbourhoodIndex.prefixMask;

/**
 * The rule of {@link WindowPieces}, for the letters after a seed. It compares an entry's
 * neighbourhood with the read's letters, as words. Some best alignment makes each error at a first
 * mismatch, so only those are tried.
 */
final class PieceTest {
  private final boolean gapped;
  private final long piece;
  private final long last;
  private final long withOneError;
  private final long withTwoErrors;

  PieceTest(WindowPieces pieces, int seedLength) {
    gapped = pieces.gapped();
    piece = prefixMask(Math.max(0, pieces.piece() - seedLength));
    last = prefixMask(Math.max(0, pieces.last() - seedLength));
    withOneError = prefixMask(Math.max(0, pieces.withOneError() - seedLength));
    withTwoErrors = prefixMask(Math.max(0, pieces.withTwoErrors() - seedLength));
  }

  /** The letters that match in every entry that passes. */
  long exactLetters(boolean errorInSeed) {
    return errorInSeed ? withOneError : piece;
  }

  boolean passesAfterExactSeed(long read, long entry) {
    long differing = read ^ entry;
    if ((differing & last) == 0) {
      return true;
    }
    long rest = fromFirst(differing);
    long after = rest >>> 2;
    return (differing & piece) == 0
        && (passesAfterError(joined(entry, read, after), entry)
            || (gapped
                && (passesAfterError(joined(entry, read >>> 2, after), entry)
                    || passesAfterError(joined(entry, read << 2, rest), entry))));
  }

  /** The read's letters are those that are expected once the first error is made. */
  boolean passesAfterError(long read, long entry) {
    long differing = (read ^ entry) & withTwoErrors;
    if ((differing & withOneError) != 0) {
      return false;
    }
    long rest = fromFirst(differing) & withTwoErrors;
    long after = rest >>> 2 & withTwoErrors;
    return (differing & after) == 0
        || (gapped && (((read >>> 2 ^ entry) & after) == 0 || ((read << 2 ^ entry) & rest) == 0));
  }

  /** The bits of the first differing letter and of all later ones; every bit if none differs. */
  private static long fromFirst(long differing) {
    return -1L >>> (Long.numberOfLeadingZeros(differing) & ~1);
  }

  private static long joined(long head, long tail, long tailBits) {
    return (head & ~tailBits) | (tail & tailBits);
  }
}
