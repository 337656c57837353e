package io.nearmiss.gateway.summary;

import io.nearmiss.gateway.store.Alert;
import io.nearmiss.gateway.store.SummaryTable;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** A run's alert rules and what they have fired. An alert is stored before anyone can see it. */
public final class Alerts {
  private record Key(int rule, String target, @Nullable String sample) {}

  private final List<AlertRule> rules;
  private final SummaryTable table;
  private final List<Alert> fired;
  private final Set<Key> raised = new HashSet<>();
  private final List<Alert> unstored = new ArrayList<>();

  public Alerts(List<AlertRule> rules, SummaryTable table) {
    this.rules = rules;
    this.table = table;
    fired = new CopyOnWriteArrayList<>(table.alerts());
    fired.forEach(alert -> raised.add(new Key(alert.rule(), alert.target(), alert.sample())));
  }

  /** Alert i has id i + 1. The list only grows, and any thread may read it. */
  public List<Alert> fired() {
    return fired;
  }

  /** Holds the rules against a target that has new hits in a sample. */
  void check(String target, String sample, Tally tally, long seq) {
    for (int index = 0; index < rules.size(); index++) {
      AlertRule rule = rules.get(index);
      String wanted = rule.sample();
      var key = new Key(index, target, wanted == null ? null : sample);
      if (raised.contains(key)
          || !new Glob(rule.target()).matches(target)
          || (wanted != null && !new Glob(wanted).matches(sample))) {
        continue;
      }
      Figures figures = tally.cell(key.sample()).figures();
      if (rule.isMetBy(figures)) {
        raised.add(key);
        var now = Instant.ofEpochMilli(System.currentTimeMillis());
        unstored.add(
            new Alert(
                raised.size(),
                index,
                target,
                key.sample(),
                figures.reads(),
                figures.breadth(),
                seq,
                now));
      }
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
}
