package io.nearmiss.core.finding;

import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.Feature;
import io.nearmiss.core.panel.ProteinChange;
import io.nearmiss.core.panel.annotation.Catalogue.Rule;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the changes that no table lists, but that lie at a listed codon or base, or break a gene
 * with listed changes. They are no markers, yet a drug that has one may well fail.
 */
final class UnlistedChanges {
  private static final int CODON = 3;

  private final Judge judge;
  private final Map<String, Set<String>> drugsByChange = new LinkedHashMap<>();

  UnlistedChanges(Judge judge) {
    this.judge = judge;
  }

  /** An {@code acquired} gene gives no resistance by breaking. */
  void addNear(Rule rule, String drug, boolean acquired) {
    for (Rows.Reading reading : judge.rows().on(rule.target())) {
      for (Change change : reading.changes().all()) {
        ProteinChange effect =
            reading.changes().effect(change, Objects.requireNonNull(rule.gene()));
        boolean suspect =
            effect != null && effect.breaks() ? !acquired : altersPlace(change, effect, rule);
        if (suspect && !isListed(change, reading, rule.target())) {
          String name = judge.nameOf(change, rule, reading);
          drugsByChange.computeIfAbsent(name, _ -> new LinkedHashSet<>()).add(drug);
        }
      }
    }
  }

  /** Such as "gyrA S83I (Ciprofloxacin, Nalidixic acid)". */
  List<String> texts() {
    return drugsByChange.entrySet().stream()
        .map(each -> each.getKey() + " (" + String.join(", ", each.getValue()) + ")")
        .toList();
  }

  private static boolean altersPlace(Change change, @Nullable ProteinChange effect, Rule rule) {
    Feature.Part place = Objects.requireNonNull(rule.mutation()).place();
    int length = place.end() - place.start();
    return change.start() < place.end()
        && change.end() > place.start()
        && (effect == null
            ? length == 1
            : length <= CODON && effect.kind() != ProteinChange.Kind.SILENT);
  }

  private boolean isListed(Change change, Rows.Reading reading, int target) {
    return judge.catalogue().rules(target).stream()
        .filter(judge::concerns)
        .anyMatch(rule -> reading.changes().meeting(rule).contains(change));
  }
}
