package io.nearmiss.core.report;

import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.Residues;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A change as a row of annotations names it: in bases, or by its effect on the protein. */
sealed interface NamedChange {
  Pattern SUBSTITUTION = Pattern.compile("(?i)(?:[cgn]\\.)?(\\d{1,9})([ACGT])>([ACGT])");
  Pattern DELETION = Pattern.compile("(?i)(?:[cgn]\\.)?(\\d{1,9})(?:_(\\d{1,9}))?del([ACGT]*)");
  Pattern INSERTION = Pattern.compile("(?i)(?:[cgn]\\.)?(\\d{1,9})_(\\d{1,9})ins([ACGT]+)");
  Pattern EFFECT = Pattern.compile("[A-Z*]\\d{1,9}([A-Z*=]|fs|(ins|del)\\d+aa)");
  Pattern THREE_LETTERS = Pattern.compile("[A-Z][a-z]{2}");
  String AMINO_ACIDS = "AlaArgAsnAspCysGlnGluGlyHisIleLeuLysMetPheProSerThrTrpTyrValTer";

  boolean matches(Change change, String target);

  /** Whether the target has the bases that this replaces. */
  boolean fits(String target);

  /** Reads 443C>G, 100delA, 100_101insT, S315T or p.Ser315Thr; null for anything else. */
  static @Nullable NamedChange parse(String cell) {
    // A cell copied from the calls has the effect in brackets after the bases.
    String text = cell.replaceFirst("\\s+\\(.*\\)$", "");
    Matcher match = SUBSTITUTION.matcher(text);
    if (match.matches()) {
      return new InBases(number(match, 1) - 1, number(match, 1), upper(match, 2), upper(match, 3));
    }
    if (match.usePattern(DELETION).matches()) {
      int last = number(match, match.group(2) == null ? 1 : 2);
      return new InBases(number(match, 1) - 1, last, upper(match, 3), "");
    }
    if (match.usePattern(INSERTION).matches() && number(match, 2) == number(match, 1) + 1) {
      return new InBases(number(match, 1), number(match, 1), "", upper(match, 3));
    }
    String effect =
        THREE_LETTERS
            .matcher(text.replaceFirst("^p\\.", ""))
            .replaceAll(name -> oneLetter(name.group()));
    return EFFECT.matcher(effect).matches() ? new InProtein(effect) : null;
  }

  private static String oneLetter(String name) {
    int at = AMINO_ACIDS.indexOf(name);
    return at < 0 ? name : String.valueOf("ARNDCQEGHILKMFPSTWYV*".charAt(at / 3));
  }

  private static int number(Matcher match, int group) {
    return Integer.parseInt(match.group(group));
  }

  private static String upper(Matcher match, int group) {
    return match.group(group).toUpperCase(Locale.ROOT);
  }

  /** Replaces the bases {@code [from, to)}, which {@code removed} spells unless it is empty. */
  record InBases(int from, int to, String removed, String added) implements NamedChange {
    /** A gap in a repeat can be written at several places, so the results are compared. */
    @Override
    public boolean matches(Change change, String target) {
      if (!fits(target) || change.added().length() != added.length()) {
        return false;
      }
      int start = change.position() - (change.removed().isEmpty() ? 0 : 1);
      int end = start + change.removed().length();
      int left = Math.min(from, start);
      int right = Math.max(to, end);
      return (target.substring(left, from) + added + target.substring(to, right))
          .equals(target.substring(left, start) + change.added() + target.substring(end, right));
    }

    @Override
    public boolean fits(String target) {
      return from >= 0
          && from <= to
          && to <= target.length()
          && (removed.isEmpty() || target.substring(from, to).equals(removed));
    }
  }

  /** An effect as {@link Change#protein} writes it. */
  record InProtein(String effect) implements NamedChange {
    @Override
    public boolean matches(Change change, String target) {
      return effect.equals(change.protein());
    }

    @Override
    public boolean fits(String target) {
      return Residues.has(target, effect.charAt(0), Integer.parseInt(effect.split("\\D+", 3)[1]));
    }
  }
}
