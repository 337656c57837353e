package io.nearmiss.core.panel;

import java.util.regex.Pattern;

/** Changes as the HGVS nomenclature writes them. */
public final class Hgvs {
  private static final String LETTERS = "ARNDCQEGHILKMFPSTWYV*X";
  private static final String NAMES =
      "AlaArgAsnAspCysGlnGluGlyHisIleLeuLysMetPheProSerThrTrpTyrValTerXaa";
  private static final Pattern LETTER = Pattern.compile("[A-Z*]");
  private static final Pattern NAME = Pattern.compile("[A-Z][a-z]{2}");

  private Hgvs() {}

  /** S315T as p.Ser315Thr. */
  public static String ofProtein(String effect) {
    return "p."
        + LETTER
            .matcher(effect)
            .replaceAll(
                letter -> {
                  int at = 3 * LETTERS.indexOf(letter.group());
                  return at < 0 ? letter.group() : NAMES.substring(at, at + 3);
                });
  }

  /** Ser315Thr as S315T. */
  public static String withOneLetterNames(String effect) {
    return NAME.matcher(effect)
        .replaceAll(
            name -> {
              int at = NAMES.indexOf(name.group());
              return at < 0 ? name.group() : LETTERS.substring(at / 3, at / 3 + 1);
            });
  }

  /** Such as c.-15C>T or n.305del: counted along the gene, with a gap as late as it can stand. */
  public static String ofBases(Change change, Feature gene, String target) {
    String letters = gene.oriented(target);
    int start = gene.reverse() ? target.length() - change.end() : change.start();
    int end = start + change.removed().length();
    var added = new StringBuilder(gene.oriented(change.added()));
    if (added.isEmpty()) {
      for (; end < letters.length() && letters.charAt(start) == letters.charAt(end); end++) {
        start++;
      }
    } else if (start == end) {
      for (; start < letters.length() && letters.charAt(start) == added.charAt(0); end = ++start) {
        added.append(added.charAt(0)).deleteCharAt(0);
      }
    }
    String spelt =
        change.form() == Change.Form.OPEN
            ? "N[?]"
            : added.indexOf("N") >= 0 ? "N[" + added.length() + "]" : added.toString();
    String text;
    if (start == end) {
      text =
          letters.startsWith(spelt, start - added.length())
              ? span(start - added.length(), start, gene, target) + "dup"
              : span(start - 1, start + 1, gene, target) + "ins" + spelt;
    } else if (end - start == 1 && added.length() == 1) {
      text = span(start, end, gene, target) + letters.charAt(start) + ">" + added;
    } else {
      text = span(start, end, gene, target) + (added.isEmpty() ? "del" : "delins" + spelt);
    }
    return (gene.coding() ? "c." : "n.") + text;
  }

  private static String span(int start, int end, Feature gene, String target) {
    String first = position(start, gene, target);
    return end - start == 1 ? first : first + "_" + position(end - 1, gene, target);
  }

  /** There is no position 0, and those after the gene count from *1. */
  private static String position(int alongStrand, Feature gene, String target) {
    int base = gene.inGene(gene.reverse() ? target.length() - 1 - alongStrand : alongStrand);
    return base >= gene.length()
        ? "*" + (base - gene.length() + 1)
        : Integer.toString(base < 0 ? base : base + 1);
  }
}
