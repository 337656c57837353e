package io.nearmiss.gateway.summary;

import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.gateway.store.Alert;
import io.nearmiss.gateway.store.SummaryTable;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** A run's alert rules and what they have fired. An alert is stored before anyone can see it. */
public final class Alerts {
  /** A target that has new hits in a sample. */
  record Change(int target, String sample, Tally tally) {}

  private record Scope(int rule, @Nullable String sample) {}

  private record Candidate(Scope scope, String target, Figures figures) {}

  private final List<AlertRule> rules;
  private final SummaryTable table;
  private final List<Alert> fired;
  private final Map<Scope, Set<String>> raised = new HashMap<>();
  private final Map<Integer, BitSet> targetsByRule = new HashMap<>();
  private final List<Alert> unstored = new ArrayList<>();

  public Alerts(List<AlertRule> rules, SummaryTable table) {
    this.rules = rules;
    this.table = table;
    fired = new CopyOnWriteArrayList<>(table.alerts());
    fired.forEach(alert -> raisedIn(new Scope(alert.rule(), alert.sample())).add(alert.target()));
  }

  /** Alert i has id i + 1. The list only grows, and any thread may read it. */
  public List<Alert> fired() {
    return fired;
  }

  /** Holds the rules against the targets that a block has changed, strongest first. */
  void check(List<Change> changes, Catalog catalog, long seq) {
    for (int index = 0; index < rules.size(); index++) {
      AlertRule rule = rules.get(index);
      BitSet targets = targetsByRule.computeIfAbsent(index, _ -> matching(rule, catalog));
      String samples = rule.sample();
      List<Candidate> candidates = new ArrayList<>();
      for (Change change : changes) {
        if (targets.get(change.target())
            && (samples == null || new Glob(samples).matches(change.sample()))) {
          var scope = new Scope(index, samples == null ? null : change.sample());
          String name = catalog.name(change.target());
          if (!raisedIn(scope).contains(name)) {
            candidates.add(
                new Candidate(scope, name, change.tally().cell(scope.sample()).figures()));
          }
        }
      }
      candidates.sort(
          Comparator.comparing(Candidate::figures, Figures.STRONGEST_FIRST)
              .thenComparing(Candidate::target));
      candidates.forEach(candidate -> raiseIfDue(rule, candidate, seq));
    }
  }

  /** Stores and shows what {@link #check} has raised. If that fails, the next call tries again. */
  void flush() {
    if (!unstored.isEmpty()) {
      table.add(unstored);
      fired.addAll(unstored);
      unstored.clear();
    }
  }

  private void raiseIfDue(AlertRule rule, Candidate candidate, long seq) {
    Scope scope = candidate.scope();
    Figures figures = candidate.figures();
    if (rule.isMetBy(figures, raisedIn(scope).isEmpty())
        && raisedIn(scope).add(candidate.target())) {
      int id = fired.size() + unstored.size() + 1;
      Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
      unstored.add(
          new Alert(
              id,
              scope.rule(),
              candidate.target(),
              scope.sample(),
              figures.reads(),
              figures.breadth(),
              seq,
              now));
    }
  }

  private Set<String> raisedIn(Scope scope) {
    return raised.computeIfAbsent(scope, _ -> new HashSet<>());
  }

  private static BitSet matching(AlertRule rule, Catalog catalog) {
    var targets = new BitSet();
    new Glob(rule.target()).matching(catalog).forEach(targets::set);
    return targets;
  }
}
