package io.nearmiss.core.report;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.search.Setting;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One gene in one sample, with what the annotations and the controls add to its call.
 *
 * @param ofTarget what the annotations say of the target itself
 * @param ofChanges what they say of each of the call's changes that they name
 * @param control the negative control that has this gene too, or an empty string
 */
public record CallRow(
    String sample,
    String target,
    Call call,
    List<String> alternatives,
    Annotation ofTarget,
    Map<Change, Annotation> ofChanges,
    String control) {
  public static final List<String> COLUMNS =
      List.of(
          "sample",
          "target",
          "status",
          "reads",
          "depth",
          "coverage",
          "identity",
          "changes",
          "alternatives",
          "class",
          "note",
          "control");

  /** Rows without a class come last. */
  static final Comparator<CallRow> BY_CLASS =
      Comparator.<CallRow, Boolean>comparing(row -> row.drugClass().isEmpty())
          .thenComparing(CallRow::drugClass);

  /** The values of {@link #COLUMNS}. */
  public List<String> cells() {
    return List.of(
        sample,
        target,
        status(),
        Long.toString(call.reads()),
        CallText.depth(call.depth()),
        CallText.percent(call.coverage()),
        CallText.percent(call.identity()),
        call.changes().stream().map(Change::text).collect(Collectors.joining(",")),
        String.join(",", alternatives),
        drugClass(),
        note(),
        control);
  }

  public String status() {
    return Setting.text(call.status());
  }

  /** The classes of the target and of its changes. */
  public String drugClass() {
    return ofChanges.values().stream().reduce(ofTarget, Annotation::and).drugClass();
  }

  /** The target's note, and then each change's after the name of that change. */
  public String note() {
    Stream<String> changes =
        ofChanges.entrySet().stream()
            .filter(entry -> !entry.getValue().note().isEmpty())
            .map(entry -> entry.getKey().text() + ": " + entry.getValue().note());
    return Stream.concat(Stream.of(ofTarget.note()), changes)
        .filter(note -> !note.isEmpty())
        .collect(Collectors.joining("; "));
  }

  /** The changes that the annotations name, then the others, with the silent ones last. */
  public List<Change> changesByInterest() {
    return call.changes().stream()
        .sorted(
            Comparator.<Change, Boolean>comparing(change -> !ofChanges.containsKey(change))
                .thenComparing(change -> change.text().endsWith("=)")))
        .toList();
  }

  /** The changes that the annotations do not name. */
  List<String> otherChanges() {
    return changesByInterest().stream().skip(ofChanges.size()).map(Change::text).toList();
  }
}
