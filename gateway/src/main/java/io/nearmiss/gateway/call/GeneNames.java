package io.nearmiss.gateway.call;

import io.nearmiss.core.panel.TargetName;
import io.nearmiss.core.sequence.Catalog;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Names a gene by what the names of its alleles have in common: blaKPC-2 and -3 are blaKPC. */
final class GeneNames {
  /** Fewer characters are more likely the start of an accession than a gene's name. */
  private static final int LEAST_LENGTH = 3;

  private GeneNames() {}

  /** The longest start of the target's name that most of its namesake relatives have too. */
  static String of(Catalog catalog, int target, IntPredicate related) {
    String own = symbol(catalog.name(target));
    String start = own.substring(0, Math.min(LEAST_LENGTH, own.length()));
    List<String> namesakes =
        IntStream.range(0, catalog.size())
            .filter(other -> other != target && catalog.name(other).contains(start))
            .filter(other -> symbol(catalog.name(other)).startsWith(start))
            .filter(related)
            .mapToObj(other -> symbol(catalog.name(other)))
            .toList();
    for (int end = own.length(); end >= LEAST_LENGTH; end--) {
      String stem = own.substring(0, end);
      long sharing = namesakes.stream().filter(name -> beginsWithWord(name, stem)).count();
      if (beginsWithWord(own, stem) && 4 * sharing > 3L * namesakes.size()) {
        return stem;
      }
    }
    return namesakes.isEmpty() ? own : own + "-like";
  }

  /** Whether the name begins with this stem, and a word or a number of it ends there. */
  private static boolean beginsWithWord(String name, String stem) {
    if (!name.startsWith(stem) || name.equals(stem)) {
      return name.equals(stem);
    }
    char last = stem.charAt(stem.length() - 1);
    char next = name.charAt(stem.length());
    return (Character.isLetterOrDigit(last) || last == ')')
        && (!Character.isLetterOrDigit(next) || Character.isDigit(next) != Character.isDigit(last));
  }

  private static String symbol(String name) {
    return TargetName.of(name).gene();
  }
}
