package io.nearmiss.core.report;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.panel.annotation.Catalogue;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Finds the other samples that put a call in doubt: blanks, and far deeper neighbours. */
final class Contamination {
  /** A control counts from this share of the sample's depth. */
  static final double LEAST_IN_CONTROL = 0.1;

  /** Sequencers give up to about this share of a sample's reads to other barcodes. */
  private static final double MOST_LEAKED = 0.01;

  private record Owned(SampleCalls sample, Call call) {}

  private final Catalogue catalogue;
  private final Panel panel;
  private final Map<Integer, List<Owned>> byFamily;

  Contamination(Catalogue catalogue, List<SampleCalls> samples) {
    this.catalogue = catalogue;
    panel = catalogue.panel();
    byFamily =
        samples.stream()
            .flatMap(sample -> sample.calls().stream().map(call -> new Owned(sample, call)))
            .collect(Collectors.groupingBy(each -> panel.family(each.call.target())));
  }

  /**
   * The negative control in which the call's gene is deepest, or an empty string if none counts.
   */
  String control(SampleCalls sample, Call call) {
    Map<String, Double> depths = new HashMap<>();
    for (Owned other : kin(call)) {
      if (other.sample.type().isNegative() && isOfGene(other, sample, call)) {
        depths.merge(other.sample.name(), depthWhereCovered(other.call), Double::sum);
      }
    }
    return depths.entrySet().stream()
        .filter(each -> each.getValue() >= LEAST_IN_CONTROL * depthWhereCovered(call))
        .max(Map.Entry.<String, Double>comparingByValue().thenComparing(Map.Entry::getKey))
        .map(Map.Entry::getKey)
        .orElse("");
  }

  /** Says so if the call's reads may be another sample's. */
  Optional<String> leak(SampleCalls sample, Call call) {
    return kin(call).stream()
        .filter(other -> !sample.assembly() && call.depth() <= MOST_LEAKED * other.call.depth())
        .filter(other -> !differ(call, other.call) && isOfGene(other, sample, call))
        .max(Comparator.comparingDouble(other -> other.call.depth()))
        .map(
            other ->
                "may have leaked between barcodes: %s beside %s in %s"
                    .formatted(
                        CallText.count(call.reads(), "read"),
                        CallText.count(other.call.reads(), "read"),
                        other.sample.name()));
  }

  private List<Owned> kin(Call call) {
    return byFamily.getOrDefault(panel.family(call.target()), List.of());
  }

  /** A few stray reads seldom name the right allele, so any of the gene's will do. */
  private boolean isOfGene(Owned other, SampleCalls sample, Call call) {
    return !other.sample.name().equals(sample.name())
        && catalogue.areRelated(call.target(), other.call.target());
  }

  private static boolean differ(Call one, Call other) {
    return isSettled(one)
        && isSettled(other)
        && (one.target() != other.target() || !changes(one).equals(changes(other)));
  }

  private static boolean isSettled(Call call) {
    return call.status() == Call.Status.EXACT
        || (call.status() == Call.Status.VARIANT && call.unsettled().isEmpty());
  }

  private static List<String> changes(Call call) {
    return call.changes().stream().map(Change::bases).toList();
  }

  /** A blank may hold just one amplicon of a target. */
  private static double depthWhereCovered(Call call) {
    return call.depth() / Math.max(0.01, call.coverage() / 100);
  }
}
