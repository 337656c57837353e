package io.nearmiss.core.panel;

import io.nearmiss.core.sequence.Catalog;
import java.util.Locale;
import java.util.stream.IntStream;

/** An exact name, or a pattern in which {@code *} stands for any text and case does not matter. */
public record Glob(String pattern) {
  public boolean isLiteral() {
    return pattern.indexOf('*') < 0;
  }

  /** The numbers of the sequences whose names match. */
  public IntStream matching(Catalog catalog) {
    return IntStream.range(0, catalog.size()).filter(i -> matches(catalog.name(i)));
  }

  /** Takes each literal part at its first fit, so no pattern can make it backtrack. */
  public boolean matches(String exactName) {
    if (isLiteral()) {
      return pattern.equals(exactName);
    }
    String name = exactName.toLowerCase(Locale.ROOT);
    String[] parts = pattern.toLowerCase(Locale.ROOT).split("\\*", -1);
    if (!name.startsWith(parts[0])) {
      return false;
    }
    int at = parts[0].length();
    for (int i = 1; i < parts.length - 1; i++) {
      int found = name.indexOf(parts[i], at);
      if (found < 0) {
        return false;
      }
      at = found + parts[i].length();
    }
    String last = parts[parts.length - 1];
    return name.length() - at >= last.length() && name.endsWith(last);
  }
}
