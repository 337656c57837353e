package io.nearmiss.core.panel.annotation;

import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.Feature;
import io.nearmiss.core.panel.ProteinChange;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.function.Function;

/**
 * A change that a table names, placed on a target. It is known by its meaning, not its spelling.
 *
 * @param place the bases that must be settled to rule it out
 * @param finder picks the changes that make it
 */
public record Mutation(Feature.Part place, Function<Seen, List<Change>> finder) {
  /** A call's changes, and their effects on the gene in question by {@link Change#bases}. */
  public record Seen(List<Change> changes, Map<String, ProteinChange> effects) {
    private boolean passes(Change change, BiPredicate<Change, ProteinChange> test) {
      ProteinChange effect = effects.get(change.bases());
      return effect != null && test.test(change, effect);
    }
  }

  /** A row that names no change that can be in its target. */
  static final class MisfitException extends Exception {
    private static final long serialVersionUID = 1;

    MisfitException(String cause) {
      super(cause, null, false, false);
    }
  }

  /** Any change whose effect on the protein passes this test. */
  static Mutation ofEffect(Feature.Part place, BiPredicate<Change, ProteinChange> test) {
    return new Mutation(
        place, seen -> seen.changes.stream().filter(change -> seen.passes(change, test)).toList());
  }

  /**
   * Reads HGVS and its common dialects, as docs/databases.md lists them.
   *
   * @throws MisfitException if it is none of them, or the gene lacks what it replaces
   */
  static Mutation parse(String cell, PlacedGene gene) throws MisfitException {
    // A cell copied from the calls has the effect in brackets after the bases.
    String text = cell.replaceFirst("\\s+\\(.*\\)( \\d+%)?$", "");
    // The gene's name may come first, as in katG_p.Ser315Thr or gyrA:S83L.
    for (int from = 0; from < text.length(); from++) {
      if (from == 0 || (": _".indexOf(text.charAt(from - 1)) >= 0 && isName(text, from - 1))) {
        Mutation read = BaseMutations.read(text.substring(from), gene);
        read = read != null ? read : ProteinMutations.read(text.substring(from), gene);
        if (read != null) {
          return read;
        }
      }
    }
    throw new MisfitException("is not a change such as c.443C>G, c.100del, S315T or LoF");
  }

  /** Whether the text before {@code end} is not itself a position or a change. */
  private static boolean isName(String text, int end) {
    String name = text.substring(0, end);
    return text.charAt(end) == ':'
        || !name.matches("([cgnpr]\\..*)|[-*]?\\d+|.*[>+;,].*|[A-Z]\\d+[A-Z]");
  }
}
