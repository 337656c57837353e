package io.nearmiss.gateway.store.legacy;

import java.util.Locale;
import java.util.regex.Pattern;

/** What the text in one cell of a pattern table looks like. */
final class CellsV1 {
  static final Pattern BLANKS = Pattern.compile("[\\h\\v\\p{Cc}]+");

  /** Blanks, and the marks for the ends in {@code 5'-ACG TTA-3'}. */
  private static final Pattern DECORATION =
      Pattern.compile("^5\\h?['’′]\\h?[-–]?|[-–]?\\h?3\\h?['’′]$|[\\h\\v]");

  private static final Pattern IUPAC = Pattern.compile("(?i)[ACGTURYSWKMBDHVN]+");
  private static final Pattern NOT_A_LETTER = Pattern.compile("[^A-Za-z]");

  private CellsV1() {}

  /** A pattern without what only decorates it. */
  static String letters(String cell) {
    return DECORATION.matcher(cell.strip()).replaceAll("");
  }

  /** A heading as it is compared: its letters alone, in lower case. */
  static String heading(String cell) {
    return NOT_A_LETTER.matcher(cell).replaceAll("").toLowerCase(Locale.ROOT);
  }

  static boolean isWord(String cell) {
    return !cell.isEmpty() && !NOT_A_LETTER.matcher(letters(cell)).find();
  }

  static boolean inCapitals(String cell) {
    return cell.equals(cell.toUpperCase(Locale.ROOT));
  }

  static boolean isDna(String cell) {
    String letters = letters(cell);
    return IUPAC.matcher(letters).matches() && isMostlyBases(letters);
  }

  /** Fewer than four bases could be a PAM, a strand or a word. */
  static boolean isMostlyBases(String text) {
    int bases = 0;
    for (int i = 0; i < text.length(); i++) {
      bases += "ACGTUNacgtun".indexOf(text.charAt(i)) >= 0 ? 1 : 0;
    }
    return bases >= 4 && 5L * bases >= 3L * text.length();
  }
}
