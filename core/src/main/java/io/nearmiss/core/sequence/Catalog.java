package io.nearmiss.core.sequence;

/** The names and lengths of a reference's sequences: all that is needed to print a hit. */
public record Catalog(ByteRows names, int[] lengths) {
  public int size() {
    return lengths.length;
  }

  public String name(int sequence) {
    return names.text(sequence);
  }

  public int length(int sequence) {
    return lengths[sequence];
  }

  public long totalLetters() {
    long total = 0;
    for (int length : lengths) {
      total += length;
    }
    return total;
  }
}
