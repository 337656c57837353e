package io.nearmiss.core.engine.screen.seed;

/** Sends tuples of some length to the {@code 2^bits} buckets of a table. */
public record KmerKeys(int letters, int bits) {
  private static final long SCRAMBLE = 0x9E3779B97F4A7C15L;

  /** For two bits a letter. Where there are buckets enough, each tuple has its own. */
  int bucketOfBases(long tuple) {
    return 2 * letters <= bits ? (int) tuple : bucketOfHash(tuple);
  }

  int bucketOfHash(long tuple) {
    return (int) ((tuple ^ tuple >>> 32) * SCRAMBLE >>> (64 - bits));
  }
}
