package io.nearmiss.core.sequence;

import java.util.Map;

/** The names and lengths of a reference's sequences: all that is needed to print a hit. */
public record Catalog(ByteRows names, int[] lengths) {
  /** The sequences with these names and lengths, in the map's order. */
  public static Catalog of(Map<String, Integer> lengths) {
    var names = new ByteRows.Builder();
    lengths.keySet().forEach(name -> names.append(name).endRow());
    return new Catalog(names.take(), lengths.values().stream().mapToInt(n -> n).toArray());
  }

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
