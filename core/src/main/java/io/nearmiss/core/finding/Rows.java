package io.nearmiss.core.finding;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.call.allele.Effects;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.panel.TargetName;
import io.nearmiss.core.panel.annotation.Catalogue;
import io.nearmiss.core.panel.annotation.SeenChanges;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One sample's calls, found by the target that a rule is about. For one thread. */
final class Rows {
  /** A row, with its changes as they are on the target in question. */
  record Reading(Call call, SeenChanges changes) {}

  private final Catalogue catalogue;
  private final Panel panel;
  private final Map<Integer, List<Call>> byFamily;
  private final Map<Integer, List<Reading>> readings = new HashMap<>();

  Rows(Catalogue catalogue, List<Call> calls) {
    this.catalogue = catalogue;
    panel = catalogue.panel();
    byFamily = calls.stream().collect(Collectors.groupingBy(call -> panel.family(call.target())));
  }

  Stream<Call> all() {
    return byFamily.values().stream().flatMap(List::stream);
  }

  /** The rows of a target, or if it has none, those of its gene; but no paralogue's. */
  List<Call> ofGene(int target) {
    List<Call> kin = byFamily.getOrDefault(panel.family(target), List.of());
    List<Call> own = kin.stream().filter(call -> call.target() == target).toList();
    List<Call> rows =
        own.isEmpty()
            ? kin.stream().filter(call -> isSameGene(call.target(), target)).toList()
            : own;
    double best =
        rows.stream().filter(call -> !call.isPartial()).mapToDouble(Call::identity).max().orElse(0);
    return rows.stream().filter(call -> call.identity() > best - Typing.PARALOGUE).toList();
  }

  /**
   * The rows that say what the sample has at each base of a target. Databases list one gene several
   * times, as they do each copy of a ribosomal RNA, and the reads make a row of only one.
   */
  List<Reading> on(int target) {
    return readings.computeIfAbsent(
        target,
        _ ->
            ofGene(target).stream()
                .filter(call -> areInStep(call.target(), target))
                .map(call -> reading(call, target))
                .toList());
  }

  private Reading reading(Call call, int target) {
    String own = panel.letters(call.target());
    String other = panel.letters(target);
    List<Change> changes = new ArrayList<>(call.changes());
    int[] differing =
        IntStream.range(0, own.length()).filter(at -> own.charAt(at) != other.charAt(at)).toArray();
    for (int at : differing) {
      if (call.settles(at, at + 1)
          && call.changes().stream().noneMatch(each -> each.start() <= at && at < each.end())) {
        String removed = other.substring(at, at + 1);
        changes.add(
            new Change(at + 1, removed, own.substring(at, at + 1), Change.Form.SPELT, null, 1, 1));
      }
    }
    return new Reading(call, new SeenChanges(changes, call.mixed()));
  }

  /** A core genome's scheme has many a gene of other databases as a locus. */
  private boolean isSameGene(int called, int target) {
    return catalogue.locus(called) != null
        ? areInStep(called, target)
        : symbol(called).equals(symbol(target))
            || panel.genes().of(called).alleles().contains(target);
  }

  /** Whether positions correspond. Many differences would mean a shift, or another strand. */
  private boolean areInStep(int one, int other) {
    byte[] own = panel.codes(one);
    byte[] others = panel.codes(other);
    return own.length == others.length
        && 5 * IntStream.range(0, own.length).filter(at -> own[at] != others[at]).count()
            <= own.length;
  }

  String symbol(int target) {
    return TargetName.of(panel.catalog().name(target)).gene();
  }

  /** Whether some molecules have the gene whole, as far as the reads show. */
  boolean hasIntactCopy(Call call) {
    if (call.protein() != Call.Protein.BROKEN || call.mixed().isEmpty()) {
      return call.protein() != Call.Protein.BROKEN;
    }
    List<Change> ofAll =
        call.changes().stream().filter(each -> !call.mixed().contains(each)).toList();
    Call best = call.withEffects(ofAll, List.of(), null);
    return Effects.annotate(panel, catalogue.features(call.target()), best).protein()
        != Call.Protein.BROKEN;
  }
}
