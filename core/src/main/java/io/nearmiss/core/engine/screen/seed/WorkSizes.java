package io.nearmiss.core.engine.screen.seed;

/**
 * The sizes at which work is cut up. They change no hit; tests shrink them to reach every seam.
 *
 * @param candidates the most in a chunk
 * @param partRows the most query letters in a part
 * @param pieceLetters the reference letters that a scan takes at a time
 * @param smallReference the most letters of a reference whose table is built without delay
 * @param threads those that build the reference's table
 */
public record WorkSizes(
    int candidates, int partRows, int pieceLetters, long smallReference, int threads) {
  public static WorkSizes withThreads(int threads) {
    return new WorkSizes(1 << 18, 1 << 20, 1 << 16, 1 << 24, threads);
  }
}
