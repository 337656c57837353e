package io.nearmiss.core.report;

import static java.util.function.Predicate.not;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.nearmiss.core.finding.DrugVerdict;
import io.nearmiss.core.finding.DrugVerdict.Marker;
import io.nearmiss.core.finding.SampleFindings;
import io.nearmiss.core.finding.SequenceType;
import io.nearmiss.core.panel.Amplicon;
import io.nearmiss.core.search.Setting;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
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
    List<AmpliconDepth> amplicons) {

  /** One drug's verdict. A marker that may not be the sample's own says so. */
  public record Drug(
      String drug,
      @JsonProperty("class") String drugClass,
      String verdict,
      List<String> markers,
      List<String> remarks,
      List<String> notCovered) {}

  /**
   * One amplicon of a tiled scheme in this sample.
   *
   * @param start its first base after the primers, and {@code end} its last; 1-based
   * @param dropout whether it is too shallow for its bases to be in the consensus
   * @param control a blank with a tenth of its depth or more, or an empty string
   */
  public record AmpliconDepth(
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
    List<Drug> drugs = findings.drugs().stream().map(each -> drug(each, rows)).toList();
    List<AmpliconDepth> amplicons =
        Amplicon.of(table.findings().primers()).stream()
            .map(each -> depthOf(each, table, sample))
            .toList();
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

  private static Drug drug(DrugVerdict drug, List<CallRow> rows) {
    return new Drug(
        drug.drug(),
        drug.drugClass(),
        drug.verdict(),
        drug.markers().stream().map(each -> each.text() + doubt(each, rows)).distinct().toList(),
        drug.markers().stream()
            .map(Marker::remarks)
            .filter(not(String::isEmpty))
            .distinct()
            .toList(),
        drug.notCovered());
  }

  private static String doubt(Marker marker, List<CallRow> rows) {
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

  private static AmpliconDepth depthOf(Amplicon amplicon, CallTable table, SampleCalls sample) {
    int depth = sample.depthOf(amplicon);
    String control =
        table.controls().stream()
            .filter(blank -> blank.type().isNegative() && !blank.name().equals(sample.name()))
            .filter(
                blank ->
                    depth > 0 && blank.depthOf(amplicon) >= Contamination.LEAST_IN_CONTROL * depth)
            .max(Comparator.comparingInt(blank -> blank.depthOf(amplicon)))
            .map(SampleCalls::name)
            .orElse("");
    return new AmpliconDepth(
        table.panel().catalog().name(amplicon.target()),
        amplicon.name(),
        amplicon.start() + 1,
        amplicon.end(),
        depth,
        depth < Math.max(1, table.origin().spec().get(Setting.MIN_DEPTH, 0)),
        control);
  }

  private static List<String> checks(
      SampleCalls sample,
      SampleFindings findings,
      List<CallRow> rows,
      List<AmpliconDepth> amplicons) {
    List<String> checks = new ArrayList<>();
    if (sample.reads() == 0 || sample.type().isNegative()) {
      return checks;
    }
    if (findings.depth() == null && !sample.assembly() && !findings.drugs().isEmpty()) {
      checks.add(
          "the panel has no chromosomal genes to measure depth by, so a gene that is not found may just lack reads");
    }
    for (SequenceType type : findings.types()) {
      if (type.type().equals(SequenceType.MIXED)) {
        checks.add(
            "loci of "
                + type.scheme()
                + " have several alleles, so this may be more than one strain");
      }
    }
    list(
        "no table lists these changes, but they could matter: ",
        findings.unlistedChanges().stream(),
        checks);
    list(
        "also in a negative control: ",
        rows.stream().filter(row -> !row.control().isEmpty()).map(CallRow::gene),
        checks);
    list(
        "may have leaked from another barcode: ",
        rows.stream().filter(row -> !row.warnings().isEmpty()).map(CallRow::gene),
        checks);
    long dropouts = amplicons.stream().filter(AmpliconDepth::dropout).count();
    list(
        dropouts + " of " + amplicons.size() + " amplicons dropped out: ",
        amplicons.stream().filter(AmpliconDepth::dropout).map(AmpliconDepth::amplicon),
        checks);
    list(
        "amplicons also in a negative control: ",
        amplicons.stream().filter(each -> !each.control.isEmpty()).map(AmpliconDepth::amplicon),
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
