package io.nearmiss.core.panel.annotation;

import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.Feature;
import io.nearmiss.core.panel.annotation.Mutation.MisfitException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the changes that a table writes in bases. */
final class BaseMutations {
  private static final Pattern HGVS =
      Pattern.compile(
          "(?i)(?:(?<level>[cgnr])\\.)?(?<first>[-*]?\\d{1,9})(?:_(?<last>[-*]?\\d{1,9}))?"
              + "(?:(?<was>[ACGTU]+)>(?<becomes>[ACGTUN]+)"
              + "|(?<dup>dup)(?<repeated>[ACGTU]*)"
              + "|(?=del|ins)(?<del>del(?<removed>[ACGTU]*))?(?:ins(?<added>[ACGTUN]+))?)");

  /** As in C-15T or a1401g. */
  private static final Pattern SHORT = Pattern.compile("(?i)([ACGTU])(-?\\d{1,9})([ACGTU])");

  private BaseMutations() {}

  /** Null if the text is not of this kind. */
  static @Nullable Mutation read(String text, PlacedGene gene) throws MisfitException {
    Matcher brief = SHORT.matcher(text);
    // In a coding gene, A90T is alanine to threonine.
    if (brief.matches()
        && (gene.coding() == null || text.contains("-") || Character.isLowerCase(text.charAt(0)))) {
      return read("c." + brief.group(2) + brief.group(1) + ">" + brief.group(3), gene);
    }
    Matcher match = HGVS.matcher(text);
    if (!match.matches()) {
      return null;
    }
    // A bare position counts along the target, as those of the calls do.
    boolean alongTarget =
        match.group("level") == null
            ? Character.isDigit(text.charAt(0))
            : match.group("level").equalsIgnoreCase("g");
    Feature frame = alongTarget ? Feature.of(false, 0, gene.letters().length()) : gene.feature();
    int first = base(match.group("first"), frame);
    int last = match.group("last") == null ? first : base(match.group("last"), frame);
    String removed = bases(match, "was") + bases(match, "removed") + bases(match, "repeated");
    String added = frame.oriented(bases(match, "becomes") + bases(match, "added"));
    boolean inserts = removed.isEmpty() && match.group("del") == null && match.group("dup") == null;
    if (last < first || (inserts && last > first + 1)) {
      return null;
    }
    int end = match.group("last") == null ? first + Math.max(1, removed.length()) : last + 1;
    Feature.Part place =
        inserts ? frame.onTarget(first + 1, first + 1) : frame.onTarget(first, end);
    String letters = gene.letters();
    if (place.start() < 0 || place.end() > letters.length()) {
      throw new MisfitException("lies outside the target");
    }
    String own = letters.substring(place.start(), place.end());
    if (!removed.isEmpty() && !frame.oriented(removed).equals(own)) {
      throw new MisfitException("replaces bases that the target does not have there");
    }
    return match.group("dup") == null
        ? replacing(place.start(), place.end(), added, letters)
        : replacing(place.start(), place.start(), own, letters);
  }

  private static Mutation replacing(int start, int end, String added, String letters) {
    if (added.length() == end - start) {
      return new Mutation(
          new Feature.Part(start, end),
          seen -> substituting(start, added, letters, seen.changes()));
    }
    var place = new Feature.Part(Math.max(0, start - 1), Math.min(letters.length(), end + 1));
    return new Mutation(
        place,
        seen -> {
          for (Change change : seen.changes()) {
            if (gives(List.of(change), start, end, added, letters)) {
              return List.of(change);
            }
          }
          List<Change> near =
              seen.changes().stream()
                  .filter(change -> change.start() <= end && change.end() >= start)
                  .toList();
          return !near.isEmpty() && gives(near, start, end, added, letters) ? near : List.of();
        });
  }

  /** The changes that put in all of these bases, where N is any other base. */
  private static List<Change> substituting(
      int start, String added, String letters, List<Change> changes) {
    List<Change> found = new ArrayList<>();
    for (int at = start; at < start + added.length(); at++) {
      char wanted = added.charAt(at - start);
      if (wanted != letters.charAt(at)) {
        int place = at;
        List<Change> here =
            changes.stream()
                .filter(each -> each.growth() == 0)
                .filter(each -> each.start() <= place && place < each.end())
                .filter(
                    each -> wanted == 'N' || each.added().charAt(place - each.start()) == wanted)
                .toList();
        if (here.isEmpty()) {
          return List.of();
        }
        found.addAll(here);
      }
    }
    return found.stream().distinct().toList();
  }

  /** A gap in a repeat can be written at several places, so the results are compared. */
  private static boolean gives(
      List<Change> changes, int start, int end, String added, String letters) {
    int growth = changes.stream().mapToInt(Change::growth).sum();
    if (growth != added.length() - (end - start)) {
      return false;
    }
    int left = Math.min(start, changes.getFirst().start());
    int right = Math.max(end, changes.getLast().end());
    var changed = new StringBuilder();
    int at = left;
    for (Change change : changes) {
      if (change.start() < at) {
        return false;
      }
      changed.append(letters, at, change.start()).append(change.added());
      at = change.end();
    }
    String wanted = letters.substring(left, start) + added + letters.substring(end, right);
    changed.append(letters, at, right);
    return IntStream.range(0, wanted.length())
        .allMatch(i -> wanted.charAt(i) == 'N' || wanted.charAt(i) == changed.charAt(i));
  }

  /** There is no position 0, and those after the gene count from *1. */
  private static int base(String position, Feature gene) {
    int number = Integer.parseInt(position.replace("*", ""));
    return position.startsWith("*") ? gene.length() + number - 1 : number < 0 ? number : number - 1;
  }

  private static String bases(Matcher match, String group) {
    return Objects.requireNonNullElse(match.group(group), "")
        .toUpperCase(Locale.ROOT)
        .replace('U', 'T');
  }
}
