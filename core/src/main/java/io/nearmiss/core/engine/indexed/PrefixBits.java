package io.nearmiss.core.engine.indexed;

import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.index.Shares;

/**
 * A bit for each seed with the few letters after it, which says whether the index holds them. Most
 * seeds with an error end here, without a visit to their buckets. The letters where the error may
 * lie are the lowest of a bit's number, so one position's seeds share cache lines. Thread-safe.
 */
final class PrefixBits {
  /** With four to sixteen entries a seed, three more letters leave most bits clear. */
  private static final int MAX_LETTERS_AFTER = 3;

  /** A cache line holds 2^9 bits. */
  private static final int LINE_SHIFT = 9;

  private final int varyingBits;
  private final int afterBits;
  private final long[] bits;

  /** The index is read once from end to end. */
  PrefixBits(NeighbourhoodIndex index, WindowPieces pieces, int threads) {
    varyingBits = 2 * (index.seedLength() - pieces.piece());
    afterBits = 2 * lettersAfter(index, pieces);
    bits = new long[(int) Math.ceilDiv(count(index, pieces), Long.SIZE)];
    // Threads must not share a word, so each takes whole runs of 64 pieces.
    int runBits = Math.min(2 * index.seedLength(), varyingBits + 6);
    long runs = 1L << 2 * index.seedLength() - runBits;
    Shares.run(
        threads,
        share -> {
          int end = (int) (runs * (share + 1) / threads << runBits);
          for (int seed = (int) (runs * share / threads << runBits); seed < end; seed++) {
            enter(index, seed);
          }
        });
  }

  /** Whether any seed holds an error, and letters that must match follow it. */
  static boolean apply(NeighbourhoodIndex index, WindowPieces pieces) {
    return pieces.seeds(index.seedLength()) > 1 && lettersAfter(index, pieces) > 0;
  }

  static long count(NeighbourhoodIndex index, WindowPieces pieces) {
    return 1L << 2 * (index.seedLength() + lettersAfter(index, pieces));
  }

  private static int lettersAfter(NeighbourhoodIndex index, WindowPieces pieces) {
    return Math.min(MAX_LETTERS_AFTER, pieces.withOneError() - index.seedLength());
  }

  long numberOf(long seed, long neighbourhood) {
    long varying = seed & (1L << varyingBits) - 1;
    return (seed ^ varying) << afterBits | neighbourhood >>> -afterBits << varyingBits | varying;
  }

  /** Replaces each of the first {@code count} bit numbers with that bit. */
  void gather(long[] numbers, int count, long[] scratch) {
    // Few loads miss the cache, and those overlap only in a loop of their own.
    int lines = 0;
    long previous = Long.MAX_VALUE;
    for (int i = 0; i < count; i++) {
      long line = numbers[i] >>> LINE_SHIFT;
      scratch[lines] = numbers[i] >>> 6;
      lines += (int) (-(line ^ previous) >>> 63);
      previous = line;
    }
    for (int i = 0; i < lines; i++) {
      scratch[i] = bits[(int) scratch[i]];
    }
    for (int i = 0; i < count; i++) {
      numbers[i] = bits[(int) (numbers[i] >>> 6)] >>> numbers[i] & 1;
    }
  }

  private void enter(NeighbourhoodIndex index, int seed) {
    long end = index.bucketStart(seed + 1);
    for (long entry = index.bucketStart(seed); entry < end; entry++) {
      long number = numberOf(seed, index.neighbourhood(entry));
      bits[(int) (number >>> 6)] |= 1L << number;
    }
  }
}
