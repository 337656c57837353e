package io.nearmiss.core.engine.amplicons;

/**
 * A stretch of a target between two primers that face each other, with both primers.
 *
 * @param end past the target's length if the product crosses a circle's origin
 * @param pair the pair's place in its list
 * @param primers which of the pair's combinations of alternative primers gave it
 * @param reverse whether the forward primer lies on the minus strand
 */
public record Product(
    int start,
    int end,
    int pair,
    int primers,
    boolean reverse,
    int forwardDistance,
    int reverseDistance) {
  public int length() {
    return end - start;
  }
}
