package io.nearmiss.core.report;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.nearmiss.core.finding.AmpliconDepth;
import io.nearmiss.core.finding.DrugVerdict;
import io.nearmiss.core.finding.SampleFindings;
import io.nearmiss.core.finding.SequenceType;
import io.nearmiss.core.panel.TargetName;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A sample's findings as every output shows them, with what its controls add.
 *
 * @param depth the usual depth on the chromosome; null for an assembly, or if the panel cannot say
 * @param checks what a reader should know before relying on the findings
 */
public record SampleSummary(
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double depth,
    boolean enoughReads,
    List<String> checks,
    List<SequenceType> types,
    List<Drug> drugs,
    List<Amplicon> amplicons) {

  /** One drug's verdict. A marker that may not be the sample's own says so. */
  public record Drug(
      String drug,
      @JsonProperty("class") String drugClass,
      String verdict,
      List<String> markers,
      List<String> remarks,
      List<String> notCovered) {}

  /** {@code control} is a blank with a tenth of its depth or more, or an empty string. */
  public record Amplicon(
      String target,
      String amplicon,
      int start,
      int end,
      int depth,
      boolean dropout,
      String control) {}

  /** Longer lists end with a count. */
  private static final int LISTED = 12;

  static SampleSummary of(CallTable table, SampleCalls sample) {
    SampleFindings findings = table.findings(sample);
    List<CallRow> rows = table.rowsOf(sample);
    List<Drug> drugs =
        findings.drugs().stream()
            .map(
                each ->
                    new Drug(
                        each.drug(),
                        each.drugClass(),
                        each.verdict(),
                        each.markers().stream()
                            .map(marker -> marker.text() + doubt(marker, rows))
                            .distinct()
                            .toList(),
                        each.markers().stream()
                            .map(DrugVerdict.Marker::remarks)
                            .filter(text -> !text.isEmpty())
                            .distinct()
                            .toList(),
                        each.notCovered()))
            .toList();
    List<Amplicon> amplicons = new ArrayList<>();
    for (AmpliconDepth each : findings.amplicons()) {
      String target = table.panel().catalog().name(each.target());
      amplicons.add(
          new Amplicon(
              target,
              each.amplicon(),
              each.start(),
              each.end(),
              each.depth(),
              each.dropout(),
              control(table, sample, amplicons.size())));
    }
    Double depth =
        sample.assembly() || findings.depth() == null
            ? null
            : Double.valueOf(CallText.depth(findings.depth()));
    return new SampleSummary(
        depth,
        findings.enoughReads(),
        checks(sample, findings, rows, amplicons),
        findings.types(),
        drugs,
        amplicons);
  }

  /** Such as gapA(3), for each locus. */
  static List<String> alleles(SequenceType type) {
    return type.alleles().entrySet().stream()
        .map(each -> each.getKey() + "(" + each.getValue() + ")")
        .toList();
  }

  /** Each locus's allele, or for a large scheme, how many loci are settled. */
  static String allelesInBrief(SequenceType type) {
    long settled =
        type.alleles().values().stream().filter(mark -> !mark.matches("-|.*[?,].*")).count();
    return type.alleles().size() <= LISTED
        ? String.join(" ", alleles(type))
        : String.format(Locale.ROOT, "%,d of %,d loci settled", settled, type.alleles().size());
  }

  /** The drugs of one verdict, with those that have the same markers or lack the same together. */
  Map<String, List<String>> drugsBy(String verdict) {
    Map<String, List<String>> groups = new LinkedHashMap<>();
    for (Drug drug : drugs) {
      if (drug.verdict.equals(verdict)) {
        groups
            .computeIfAbsent(
                String.join("; ", drug.markers.isEmpty() ? drug.notCovered : drug.markers),
                _ -> new ArrayList<>())
            .add(drug.drug);
      }
    }
    return groups;
  }

  private static String doubt(DrugVerdict.Marker marker, List<CallRow> rows) {
    return rows.stream()
        .filter(row -> row.call().target() == marker.target())
        .map(
            row ->
                !row.control().isEmpty()
                    ? " (also in " + row.control() + ")"
                    : row.warnings().isEmpty() ? "" : " (may have leaked)")
        .findFirst()
        .orElse("");
  }

  private static String control(CallTable table, SampleCalls sample, int amplicon) {
    int own = table.findings(sample).amplicons().get(amplicon).depth();
    Function<SampleCalls, Integer> depth =
        blank -> table.findings(blank).amplicons().get(amplicon).depth();
    return table.controls().stream()
        .filter(blank -> blank.type().isNegative() && !blank.name().equals(sample.name()))
        .filter(blank -> own > 0 && depth.apply(blank) >= Contamination.LEAST_IN_CONTROL * own)
        .max(Comparator.comparing(depth))
        .map(SampleCalls::name)
        .orElse("");
  }

  private static List<String> checks(
      SampleCalls sample, SampleFindings findings, List<CallRow> rows, List<Amplicon> amplicons) {
    List<String> checks = new ArrayList<>();
    if (sample.reads() == 0 || sample.type().isNegative()) {
      return checks;
    }
    if (findings.depth() == null && !sample.assembly() && !findings.drugs().isEmpty()) {
      checks.add(
          "the panel has no chromosomal genes to measure depth by, so a gene that is not found may just lack reads");
    }
    findings.types().stream()
        .filter(type -> type.type().equals(SequenceType.MIXED))
        .forEach(
            type ->
                checks.add(
                    "loci of "
                        + type.scheme()
                        + " have several alleles, so this may be more than one strain"));
    list(
        "also in a negative control: ",
        rows.stream()
            .filter(row -> !row.control().isEmpty())
            .map(row -> TargetName.of(row.target()).gene()),
        checks);
    list(
        "may have leaked from another barcode: ",
        rows.stream()
            .filter(row -> !row.warnings().isEmpty())
            .map(row -> TargetName.of(row.target()).gene()),
        checks);
    long dropouts = amplicons.stream().filter(Amplicon::dropout).count();
    list(
        dropouts + " of " + amplicons.size() + " amplicons dropped out: ",
        amplicons.stream().filter(Amplicon::dropout).map(Amplicon::amplicon),
        checks);
    list(
        "amplicons also in a negative control: ",
        amplicons.stream().filter(each -> !each.control.isEmpty()).map(Amplicon::amplicon),
        checks);
    return checks;
  }

  private static void list(String label, Stream<String> items, List<String> checks) {
    String listed = CallText.firstOf(items.distinct().toList(), LISTED);
    if (!listed.isEmpty()) {
      checks.add(label + listed);
    }
  }
}
