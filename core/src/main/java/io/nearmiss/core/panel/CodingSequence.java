package io.nearmiss.core.panel;

import java.util.List;
import java.util.stream.IntStream;

/** The effects of changes on a protein, by the standard genetic code. */
public final class CodingSequence {
  private static final String BASES = "TCAG";
  private static final String AMINO_ACIDS =
      "FFLLSSSSYY**CC*WLLLLPPPPHHQQRRRRIIIMTTTTNNKKSSRRVVVVAAAADDEEGGGG";

  /** Those of bacteria, which include the usual one. */
  private static final List<String> STARTS =
      List.of("ATG", "GTG", "TTG", "CTG", "ATT", "ATC", "ATA");

  private CodingSequence() {}

  /** Adds effects to the changes if the target runs from a start codon to its only stop codon. */
  public static List<Change> annotate(String target, List<Change> changes) {
    if (changes.isEmpty() || !isWhole(target)) {
      return changes;
    }
    // Substitutions that share a codon act together.
    var substituted = new StringBuilder(target);
    changes.stream()
        .filter(change -> change.removed().length() == change.added().length())
        .forEach(change -> substituted.setCharAt(change.position() - 1, change.added().charAt(0)));
    return changes.stream()
        .map(each -> each.withProtein(effect(target, substituted, each)))
        .toList();
  }

  private static String effect(String target, CharSequence substituted, Change change) {
    int growth = change.added().length() - change.removed().length();
    int codon = Math.min(change.position() - (growth > 0 ? 0 : 1), target.length() - 1) / 3;
    char before = aminoAcid(target, codon);
    if (growth == 0) {
      char after = aminoAcid(substituted, codon);
      return "" + before + (codon + 1) + (after == before ? '=' : after);
    }
    if (growth % 3 != 0) {
      return "" + before + (codon + 1) + "fs";
    }
    return "" + before + (codon + 1) + (growth > 0 ? "ins" : "del") + Math.abs(growth) / 3 + "aa";
  }

  private static boolean isWhole(String target) {
    int codons = target.length() / 3;
    return target.length() % 3 == 0
        && codons >= 2
        && STARTS.contains(target.substring(0, 3))
        && IntStream.range(0, codons)
            .allMatch(codon -> (aminoAcid(target, codon) == '*') == (codon == codons - 1));
  }

  private static char aminoAcid(CharSequence bases, int codon) {
    String letters = bases.subSequence(3 * codon, 3 * codon + 3).toString();
    if (letters.contains("N")) {
      return 'X';
    }
    if (codon == 0 && STARTS.contains(letters)) {
      return 'M';
    }
    return AMINO_ACIDS.charAt(
        16 * BASES.indexOf(letters.charAt(0))
            + 4 * BASES.indexOf(letters.charAt(1))
            + BASES.indexOf(letters.charAt(2)));
  }
}
