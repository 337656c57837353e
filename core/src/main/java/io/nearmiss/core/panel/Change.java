package io.nearmiss.core.panel;

import org.jspecify.annotations.Nullable;

/**
 * A difference from a target that the reads establish. Gaps stand as far left as they can.
 *
 * @param position the first base replaced or deleted, or the base before an insertion; 1-based
 * @param removed the target's bases, or none for an insertion
 * @param added the sample's bases, with N for those that no read gives; none for a deletion
 * @param protein the effect on a coding sequence, such as S315T; else null
 * @param support the row's molecules that show it, of {@code depth} there
 */
public record Change(
    int position,
    String removed,
    String added,
    Form form,
    @Nullable String protein,
    int support,
    int depth) {

  /** How a change is written. */
  public enum Form {
    /** With its bases: 443C>G, 100_102delACG, 100_101insT or 100_101delinsT. */
    SPELT,
    /** With its length: 257_456del, 574_575ins800 or 257_456delins800. */
    LARGE,
    /** An insertion that repeats the bases after it: 138_177dup. */
    DUPLICATION,
    /** An insertion whose length the reads do not give, held as some Ns: 574_575ins?. */
    OPEN
  }

  /** Where the removed bases start, or the added ones go; 0-based. */
  public int start() {
    return removed.isEmpty() ? position : position - 1;
  }

  public int end() {
    return start() + removed.length();
  }

  /** How many bases it adds, less those that it removes. */
  public int growth() {
    return added.length() - removed.length();
  }

  /** The per cent of the row's molecules that show it. */
  public double share() {
    return 100.0 * support / Math.max(1, depth);
  }

  public String bases() {
    String inserted =
        switch (form) {
          case SPELT, DUPLICATION -> added;
          case LARGE -> Integer.toString(added.length());
          case OPEN -> "?";
        };
    if (removed.isEmpty()) {
      return form == Form.DUPLICATION
          ? (position + 1) + "_" + (position + added.length()) + "dup"
          : position + "_" + (position + 1) + "ins" + inserted;
    }
    String span = position + (removed.length() > 1 ? "_" + end() : "");
    if (added.isEmpty()) {
      return span + "del" + (form == Form.SPELT ? removed : "");
    }
    return removed.length() == 1 && added.length() == 1
        ? position + removed + ">" + added
        : span + "delins" + inserted;
  }

  /** The bases, and any effect on the protein in brackets. */
  public String text() {
    return protein == null ? bases() : bases() + " (" + protein + ")";
  }

  /** The same, followed by its per cent. */
  public String textWithShare() {
    return text() + " " + Math.round(share()) + "%";
  }

  public boolean isSilent() {
    return protein != null && protein.endsWith("=");
  }

  public Change withProtein(@Nullable String effect) {
    return new Change(position, removed, added, form, effect, support, depth);
  }
}
