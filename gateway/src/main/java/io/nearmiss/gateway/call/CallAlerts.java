package io.nearmiss.gateway.call;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.panel.Glob;
import io.nearmiss.core.search.Setting;
import io.nearmiss.gateway.call.SampleRows.Row;
import io.nearmiss.gateway.store.Alert;
import io.nearmiss.gateway.summary.AlertRule;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/**
 * Holds a run's alert rules against its calls. A rule fires once for a gene in a sample, whatever
 * becomes of the row afterwards, and names the allele only if the row is exact.
 */
final class CallAlerts {
  private final List<AlertRule> rules;
  private final Function<AlertRule, Sought> sought;
  private final SharedPanel shared;
  private final long seq;
  private final Instant time;
  private final Map<String, List<Alert>> bySample = new HashMap<>();
  private final List<Alert> raised = new ArrayList<>();
  private final int firstId;

  CallAlerts(
      List<AlertRule> rules,
      Function<AlertRule, Sought> sought,
      List<Alert> fired,
      SharedPanel shared,
      long seq,
      Instant time) {
    this.rules = rules;
    this.sought = sought;
    this.shared = shared;
    this.seq = seq;
    this.time = time;
    firstId = fired.size() + 1;
    fired.forEach(alert -> alertsOf(Objects.requireNonNull(alert.sample())).add(alert));
  }

  /** {@code last} says that no more reads will come to settle anything. */
  void check(String sample, SampleRows made, boolean last) {
    List<Row> rows = made.rows();
    // Of a gene's rows, an exact one should raise the alert.
    List<Row> surestFirst =
        rows.stream().sorted(Comparator.comparing(row -> row.call().status())).toList();
    for (int index = 0; index < rules.size(); index++) {
      AlertRule rule = rules.get(index);
      if (!new Glob(Objects.requireNonNullElse(rule.sample(), "*")).matches(sample)) {
        continue;
      }
      var answers = sought.apply(rule).in(sample, made.calls(), made.assembly()).byCall();
      for (Row row : surestFirst) {
        if (isMet(rule, row.call(), answers.apply(row.call()), last)
            && !hasFired(index, sample, row, rows)) {
          raise(index, sample, row);
        }
      }
    }
  }

  List<Alert> raised() {
    return raised;
  }

  /**
   * A rule waits while more reads may yet rule its allele out, or show that the rest of its gene is
   * missing. If they never do, silence would read as good news.
   */
  private static boolean isMet(AlertRule rule, Call call, Sought.Answer answer, boolean last) {
    if (call.reads() < Objects.requireNonNull(rule.minReads())) {
      return false;
    }
    boolean broad = call.coverage() / 100 >= rule.minBreadth();
    return switch (answer) {
      // An amplicon shows a change without the rest of its gene.
      case BY_CHANGE -> true;
      case YES -> broad && (last || call.status() != Call.Status.PARTIAL);
      case MAYBE -> broad && (last || call.status() == Call.Status.EXACT);
      case RELATIVE, NO -> false;
    };
  }

  private boolean hasFired(int rule, String sample, Row row, List<Row> rows) {
    int target = row.call().target();
    for (Alert alert : alertsOf(sample)) {
      if (alert.rule() != rule) {
        continue;
      }
      int alerted = Objects.requireNonNull(alert.targetNumber());
      boolean withdrawn = rows.stream().noneMatch(each -> Objects.equals(alert.row(), each.id()));
      if (Objects.equals(alert.row(), row.id())
          || (withdrawn
              ? shared.genes().areRelated(alerted, target)
              : shared.genes().of(alerted).alleles().contains(target))) {
        return true;
      }
    }
    return false;
  }

  private void raise(int rule, String sample, Row row) {
    Call call = row.call();
    String name =
        call.status() == Call.Status.EXACT
            ? shared.panel().catalog().name(call.target())
            : shared.genes().of(call.target()).name();
    var alert =
        new Alert(
            firstId + raised.size(),
            rule,
            name,
            sample,
            call.reads(),
            call.coverage() / 100,
            seq,
            time,
            row.id(),
            Setting.text(call.status()),
            call.target());
    raised.add(alert);
    alertsOf(sample).add(alert);
  }

  private List<Alert> alertsOf(String sample) {
    return bySample.computeIfAbsent(sample, _ -> new ArrayList<>());
  }
}
