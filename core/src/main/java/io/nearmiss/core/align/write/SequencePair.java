package io.nearmiss.core.align.write;

import io.nearmiss.core.sequence.Alphabet;

/**
 * Two named sequences to align, as letters.
 *
 * @param reverse whether {@code query} is the reverse complement of the named sequence
 */
public record SequencePair(
    String queryName, byte[] query, boolean reverse, String targetName, byte[] target) {

  /** The pair with the DNA query on its other strand. IUPAC letters are complemented too. */
  public SequencePair otherStrand() {
    byte[] turned = query.clone();
    Alphabet.reverseComplementLetters(turned, 0, turned.length);
    return new SequencePair(queryName, turned, !reverse, targetName, target);
  }

  /** Where a stretch of {@code query} starts on the named sequence. */
  int forwardStart(int from, int to) {
    return reverse ? query.length - to : from;
  }

  String strand() {
    return reverse ? "-" : "+";
  }
}
