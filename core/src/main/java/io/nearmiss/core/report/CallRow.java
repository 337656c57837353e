package io.nearmiss.core.report;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.TargetName;
import io.nearmiss.core.panel.annotation.Annotation;
import io.nearmiss.core.search.Setting;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One gene in one sample, with what the annotations and the other samples add to its call.
 *
 * @param ofTarget what the annotations say of the target itself
 * @param ofChanges what they say of each change that they name, mixed or not
 * @param control the negative control that has this gene too, or an empty string
 */
public record CallRow(
    String sample,
    String target,
    Call call,
    List<String> alternatives,
    List<String> linked,
    Annotation ofTarget,
    Map<Change, Annotation> ofChanges,
    String control,
    List<String> warnings) {
  public static final List<String> COLUMNS =
      List.of(
          """
          sample target status reads depth coverage identity changes alternatives class note control
          share mixed protein location linked warnings\
          """
              .split("\\s"));

  record Named(String bases, String text, Change change, String note) {
    Named and(Named next) {
      return new Named(bases + ", " + next.bases, bases + ", " + next.text, next.change, next.note);
    }
  }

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
        control,
        call.share() == null ? "" : CallText.depth(call.share()),
        call.mixed().stream().map(Change::textWithShare).collect(Collectors.joining(",")),
        protein(),
        String.join(",", call.locations()),
        String.join(",", linked),
        String.join("; ", warnings));
  }

  public String gene() {
    return TargetName.of(target).gene();
  }

  public String status() {
    return Setting.text(call.status());
  }

  /** Empty where it is not settled. */
  public String protein() {
    return call.protein() == null ? "" : Setting.text(call.protein());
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
            .map(entry -> text(entry.getKey()) + ": " + entry.getValue().note());
    return Stream.concat(Stream.of(ofTarget.note()), changes)
        .filter(note -> !note.isEmpty())
        .collect(Collectors.joining("; "));
  }

  /** The changes that the annotations name, then the others, with the silent ones last. */
  public List<Change> byInterest(List<Change> changes) {
    return changes.stream()
        .sorted(
            Comparator.<Change, Boolean>comparing(change -> !ofChanges.containsKey(change))
                .thenComparing(Change::isSilent))
        .toList();
  }

  /** A change, with its per cent if it is mixed. */
  String text(Change change) {
    return call.mixed().contains(change) ? change.textWithShare() : change.text();
  }

  /** The changes that the annotations name, with those that have one effect together. */
  List<Named> named() {
    Map<Object, Named> byEffect = new LinkedHashMap<>();
    for (var each : ofChanges.entrySet()) {
      Change change = each.getKey();
      String effect = Objects.requireNonNullElse(change.protein(), change.bases());
      var named = new Named(change.bases(), text(change), change, each.getValue().note());
      byEffect.merge(List.of(effect, each.getValue()), named, Named::and);
    }
    return List.copyOf(byEffect.values());
  }

  /** The changes of most molecules that the annotations do not name. */
  List<Change> otherChanges() {
    return byInterest(call.changes()).stream()
        .filter(change -> !ofChanges.containsKey(change))
        .toList();
  }

  /** The minorities' changes that the annotations do not name, the commonest first. */
  List<String> otherMixed() {
    return call.mixed().stream()
        .filter(change -> !ofChanges.containsKey(change) && !call.changes().contains(change))
        .sorted(Comparator.comparingDouble(change -> -change.share()))
        .map(Change::textWithShare)
        .toList();
  }

  /** Such as "12.5%", or an empty string if the row has all of its gene's molecules. */
  String partOfGene() {
    return call.share() == null || call.share() >= 99.95 ? "" : CallText.depth(call.share()) + "%";
  }
}
