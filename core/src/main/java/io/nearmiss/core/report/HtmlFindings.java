package io.nearmiss.core.report;

import io.nearmiss.core.report.SampleSummary.AmpliconDepth;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What the templates of the {@link HtmlReport} can say of a sample's findings, by name. */
record HtmlFindings(SampleSummary summary, SampleCalls sample) {
  private static final int PLOT_HEIGHT = 100;

  private static final int FEW = 5;

  record Type(String scheme, String type, String alleles) {}

  record Group(String drugs, String text) {}

  record Found(String drugClass, String drugs, String markers, String lacking, String remarks) {}

  record Bar(int x, int y, int height, String kind, String title) {}

  String depth() {
    return summary.depth() == null || summary.depth() == 0
        ? ""
        : CallText.depth(summary.depth()) + "× · ";
  }

  /** Empty where the panel cannot say. */
  String enough() {
    return summary.depth() == null || sample.reads() == 0 || sample.type().isNegative()
        ? ""
        : summary.enoughReads() ? "enough reads" : "not all covered";
  }

  List<Type> types() {
    return summary.types().stream()
        .map(each -> new Type(each.scheme(), each.type(), SampleSummary.allelesInBrief(each)))
        .toList();
  }

  boolean hasDrugs() {
    return !summary.drugs().isEmpty() && sample.reads() > 0;
  }

  /** The drugs of a class that have the same markers share a line. */
  List<Found> found() {
    Map<List<String>, List<String>> lines = new LinkedHashMap<>();
    for (SampleSummary.Drug drug : summary.drugs()) {
      if (!drug.markers().isEmpty()) {
        lines
            .computeIfAbsent(
                List.of(
                    drug.drugClass(),
                    String.join("; ", drug.markers()),
                    String.join("; ", drug.notCovered()),
                    String.join("; ", drug.remarks())),
                _ -> new ArrayList<>())
            .add(drug.drug());
      }
    }
    List<Found> found = new ArrayList<>();
    lines.forEach(
        (key, drugs) ->
            found.add(
                new Found(
                    key.get(0), String.join(", ", drugs), key.get(1), key.get(2), key.get(3))));
    return found;
  }

  /** A few drugs are named with their markers. Of many, only the markers are. */
  String markersInBrief() {
    List<Found> found = found();
    if (summary.drugs().stream().filter(drug -> !drug.markers().isEmpty()).count() <= FEW) {
      return found.stream()
          .map(each -> each.drugs + " (" + each.markers + ")")
          .collect(Collectors.joining(", "));
    }
    Map<String, List<String>> byGene =
        summary.drugs().stream()
            .flatMap(drug -> drug.markers().stream())
            .distinct()
            .collect(
                Collectors.groupingBy(
                    marker -> marker.split(" ", 2)[0], LinkedHashMap::new, Collectors.toList()));
    return byGene.entrySet().stream()
        .map(
            gene ->
                gene.getValue().size() > 2
                    ? gene.getKey() + " (" + gene.getValue().size() + " changes)"
                    : String.join(", ", gene.getValue()).replace(" (variant)", ""))
        .collect(Collectors.joining(", "));
  }

  List<Group> notCovered() {
    return summary.drugsBy("not covered").entrySet().stream()
        .map(each -> new Group(String.join(", ", each.getValue()), each.getKey()))
        .toList();
  }

  String openCount() {
    long open =
        summary.drugs().stream().filter(drug -> drug.verdict().equals("not covered")).count();
    return open == 0 ? "" : CallText.count(open, "drug");
  }

  String notFound() {
    return String.join(", ", summary.drugsBy("not found").getOrDefault("", List.of()));
  }

  boolean hasAmplicons() {
    return !summary.amplicons().isEmpty() && sample.reads() > 0;
  }

  int deepest() {
    return summary.amplicons().stream().mapToInt(AmpliconDepth::depth).max().orElse(0);
  }

  /** On a log scale, since amplicons differ a thousandfold. */
  List<Bar> bars() {
    double top = Math.log1p(deepest());
    List<Bar> bars = new ArrayList<>();
    for (AmpliconDepth each : summary.amplicons()) {
      int height = Math.max(4, (int) (PLOT_HEIGHT * Math.log1p(each.depth()) / Math.max(1, top)));
      bars.add(
          new Bar(
              bars.size(),
              PLOT_HEIGHT - height,
              height,
              each.dropout() ? "dropout" : "depth",
              "Amplicon " + each.amplicon() + ": " + each.depth() + "×"));
    }
    return bars;
  }
}
