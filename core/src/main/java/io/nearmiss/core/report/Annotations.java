package io.nearmiss.core.report;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.Panel;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The classes and notes of a panel's targets, and of changes in them. */
public final class Annotations {
  public static final Annotations NONE = new Annotations("", List.of());

  /** One row of the table. {@code change} is null if it is about the whole target. */
  record Entry(long line, String target, @Nullable NamedChange change, Annotation annotation) {}

  private final String name;
  private final List<Entry> entries;
  private final Map<String, List<Entry>> byTarget;

  private Annotations(String name, List<Entry> entries) {
    this.name = name;
    this.entries = entries;
    byTarget = entries.stream().collect(Collectors.groupingBy(Entry::target));
  }

  /**
   * Reads ResFinder's phenotypes.txt, or a table of target, class, note and change.
   *
   * @param name what errors and the report call the table
   * @throws BadInputException if it is no such table, or names a change in an unknown way
   */
  public static Annotations parse(String text, String name) {
    return new Annotations(name, AnnotationTable.read(text, name));
  }

  /** The table's name, or an empty string if there is none. */
  public String name() {
    return name;
  }

  /** Says which rows can never apply to this panel. */
  public List<String> warnings(Panel panel) {
    Map<String, Integer> targets = new HashMap<>();
    for (int target = 0; !entries.isEmpty() && target < panel.catalog().size(); target++) {
      targets.put(panel.catalog().name(target), target);
    }
    List<Entry> strangers = new ArrayList<>();
    List<Entry> misfits = new ArrayList<>();
    for (Entry entry : entries) {
      Integer target = targets.get(entry.target);
      if (target == null) {
        strangers.add(entry);
      } else if (entry.change != null && !entry.change.fits(panel.letters(target))) {
        misfits.add(entry);
      }
    }
    return Stream.concat(
            warning(strangers, "%s is not in the panel"),
            warning(
                misfits,
                "%s does not have what the change replaces. Positions count from the target's"
                    + " first base, and amino acids need a whole coding sequence"))
        .toList();
  }

  public Annotation ofTarget(String target) {
    return byTarget.getOrDefault(target, List.of()).stream()
        .filter(entry -> entry.change == null)
        .map(Entry::annotation)
        .reduce(Annotation::and)
        .orElse(Annotation.NONE);
  }

  /** What the table says of each change that it names in this target. */
  public Stream<Annotation> ofPossibleChanges(String target) {
    return byTarget.getOrDefault(target, List.of()).stream()
        .filter(entry -> entry.change != null)
        .map(Entry::annotation);
  }

  public Map<Change, Annotation> ofChanges(Panel panel, Call call) {
    Map<Change, Annotation> found = new LinkedHashMap<>();
    List<Entry> rows = byTarget.getOrDefault(panel.catalog().name(call.target()), List.of());
    if (!call.changes().isEmpty() && !rows.isEmpty()) {
      String letters = panel.letters(call.target());
      for (Change change : call.changes()) {
        rows.stream()
            .filter(entry -> entry.change != null && entry.change.matches(change, letters))
            .forEach(entry -> found.merge(change, entry.annotation, Annotation::and));
      }
    }
    return found;
  }

  private Stream<String> warning(List<Entry> faulty, String cause) {
    String more = faulty.size() > 1 ? " and %,d more".formatted(faulty.size() - 1) : "";
    return faulty.stream()
        .limit(1)
        .map(first -> name + ", line " + first.line + more + ": " + cause.formatted(first.target));
  }
}
