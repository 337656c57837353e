package io.nearmiss.gateway.summary;

import io.nearmiss.core.panel.GeneNames;
import io.nearmiss.core.panel.Genes;
import io.nearmiss.core.panel.Genes.Gene;
import io.nearmiss.core.panel.Glob;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.gateway.store.Alert;
import io.nearmiss.gateway.store.BlockHeader;
import io.nearmiss.gateway.store.RunStore;
import io.nearmiss.gateway.store.SummaryTable;
import io.nearmiss.gateway.store.legacy.AlertsV1;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A run's alert rules and what they have fired. A rule asks only for figures that grow with the
 * reads, so their order cannot change which alerts fire. An alert is stored before anyone sees it.
 */
public final class Alerts {
  /** A rule, a sample or null for the whole run, and a gene by its first allele. */
  private record Subject(int rule, @Nullable String sample, int gene) {}

  private final List<AlertRule> rules;
  private final SummaryTable table;
  private final List<Alert> fired;
  private final Set<Subject> raised = new HashSet<>();
  private final List<Alert> unstored = new ArrayList<>();

  private final @Nullable AlertsV1 inherited;

  /** The targets of each rule, once a block has asked for them. */
  private List<BitSet> picked = List.of();

  public Alerts(List<AlertRule> rules, RunStore store) {
    this.rules = rules;
    table = store.summary();
    fired = new CopyOnWriteArrayList<>(table.alerts());
    inherited =
        fired.isEmpty() || fired.getLast().targetNumber() != null
            ? null
            : new AlertsV1(
                store.hits().last().map(BlockHeader::lastSeq).orElse(-1L), fired.getLast().seq());
  }

  /** Alert i has id i + 1. The list only grows, and any thread may read it. */
  public List<Alert> fired() {
    return fired;
  }

  /** Shows alerts that calls have raised and stored. */
  public void showStored(List<Alert> stored) {
    fired.addAll(stored);
  }

  boolean hasRules() {
    return !rules.isEmpty();
  }

  /** Holds the rules against the genes that a block has touched: these targets in these samples. */
  void raise(Map<String, BitSet> touched, Catalog catalog, Genes genes, Cells cells, long seq) {
    if (picked.isEmpty()) {
      var names = new GeneNames(catalog, genes);
      picked = rules.stream().map(rule -> names.find(rule.target())).toList();
    }
    if (raised.isEmpty()) {
      for (Alert alert : fired) {
        int target =
            Objects.requireNonNullElseGet(
                alert.targetNumber(), () -> AlertsV1.target(alert.target(), catalog));
        raised.add(
            new Subject(alert.rule(), alert.sample(), genes.of(target).alleles().getFirst()));
      }
    }
    Set<Subject> subjects = new LinkedHashSet<>();
    touched.forEach(
        (sample, targets) -> {
          // A gene's alert may have waited for a best read on a relative.
          int[] affected =
              firstAlleles(targets.stream(), genes)
                  .flatMap(
                      gene ->
                          firstAlleles(
                              genes.of(gene).relatives().stream().mapToInt(each -> each), genes))
                  .distinct()
                  .toArray();
          for (int rule = 0; rule < rules.size(); rule++) {
            String pattern = rules.get(rule).sample();
            if (pattern == null || new Glob(pattern).matches(sample)) {
              for (int gene : affected) {
                subjects.add(new Subject(rule, pattern == null ? null : sample, gene));
              }
            }
          }
        });
    subjects.removeAll(raised);
    for (Subject subject : subjects) {
      AlertRule rule = rules.get(subject.rule());
      Gene gene = genes.of(subject.gene());
      BitSet targets = picked.get(subject.rule());
      if (gene.alleles().stream().anyMatch(targets::get)) {
        boolean alone =
            !GeneNames.isPattern(rule.target())
                && targets.stream().allMatch(gene.relatives()::contains);
        evidence(rule, gene, alone, target -> cells.get(target, subject.sample()).figures())
            .ifPresent(figures -> add(subject, gene.name(), figures, seq));
      }
    }
  }

  private static IntStream firstAlleles(IntStream targets, Genes genes) {
    return targets.map(target -> genes.of(target).alleles().getFirst()).distinct();
  }

  /** Unless it was named alone, a gene needs a read that no unrelated target explains better. */
  private static Optional<Figures> evidence(
      AlertRule rule, Gene gene, boolean alone, IntFunction<Figures> figures) {
    return gene.alleles().stream()
        .map(figures::apply)
        .filter(rule::isMetBy)
        .min(Figures.STRONGEST_FIRST)
        .filter(
            _ ->
                alone
                    || gene.relatives().stream()
                        .anyMatch(each -> figures.apply(each).bestReads() > 0));
  }

  /** Stores and shows what {@link #raise} has raised. If that fails, the next call tries again. */
  void flush() {
    if (!unstored.isEmpty()) {
      table.add(unstored);
      fired.addAll(unstored);
      unstored.clear();
    }
  }

  private void add(Subject subject, String gene, Figures figures, long seq) {
    if (inherited != null && inherited.passedOver(subject, seq)) {
      return;
    }
    raised.add(subject);
    int id = fired.size() + unstored.size() + 1;
    Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    unstored.add(
        new Alert(
            id,
            subject.rule(),
            gene,
            subject.sample(),
            figures.reads(),
            figures.breadth(),
            seq,
            now,
            null,
            null,
            subject.gene()));
  }
}
