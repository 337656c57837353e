package io.nearmiss.core.report;

import io.nearmiss.core.finding.SequenceType;
import io.nearmiss.core.finding.Typing;
import io.nearmiss.core.panel.annotation.Catalogue;
import io.nearmiss.core.report.SampleSummary.AmpliconDepth;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The findings as tables: drugs, types, alleles by sample, and amplicons. */
public enum FindingTables {
  DRUGS,
  TYPES,
  MATRIX,
  AMPLICONS;

  /** As TSV under a header that starts with #, or as CSV for spreadsheets. */
  public byte[] bytes(CallTable table, boolean csv) {
    List<List<String>> rows = new ArrayList<>();
    switch (this) {
      case DRUGS -> drugs(table, rows);
      case TYPES -> types(table, rows);
      case MATRIX -> matrix(table, rows);
      case AMPLICONS -> amplicons(table, rows);
    }
    return PlainCalls.table(rows.stream(), csv).getBytes(StandardCharsets.UTF_8);
  }

  private static void drugs(CallTable table, List<List<String>> rows) {
    rows.add(List.of("sample", "drug", "class", "verdict", "markers", "not_covered"));
    for (SampleCalls sample : table.samples()) {
      for (SampleSummary.Drug drug : table.summary(sample).drugs()) {
        String markers = String.join("; ", drug.markers());
        String lacking = String.join("; ", drug.notCovered());
        rows.add(
            List.of(
                sample.name(), drug.drug(), drug.drugClass(), drug.verdict(), markers, lacking));
      }
    }
  }

  private static void types(CallTable table, List<List<String>> rows) {
    rows.add(List.of("sample", "scheme", "type", "alleles"));
    for (SampleCalls sample : table.samples()) {
      for (SequenceType type : table.findings(sample).types()) {
        String alleles = String.join(" ", SampleSummary.alleles(type));
        rows.add(List.of(sample.name(), type.scheme(), type.type(), alleles));
      }
    }
  }

  /** Every locus has a column, and so has each other gene that any sample has. */
  private static void matrix(CallTable table, List<List<String>> rows) {
    Catalogue catalogue = table.catalogue();
    Set<String> columns = new LinkedHashSet<>();
    catalogue.annotations().schemes().forEach(scheme -> columns.addAll(scheme.loci()));
    Set<String> loci = Set.copyOf(columns);
    Set<String> genes = new TreeSet<>(SampleCalls.NAME_ORDER);
    List<Map<String, String>> cells = new ArrayList<>();
    for (SampleCalls sample : table.samples()) {
      Map<String, String> own = new HashMap<>();
      for (CallRow row : table.rowsOf(sample)) {
        if (catalogue.locus(row.call().target()) == null) {
          String gene = table.panel().genes().of(row.call().target()).name();
          String column = loci.contains(gene) ? gene + " gene" : gene;
          genes.add(column);
          own.merge(column, Typing.mark(row.gene(), row.call()), (one, other) -> one + "," + other);
        }
      }
      table.findings(sample).types().forEach(type -> own.putAll(type.alleles()));
      cells.add(own);
    }
    columns.addAll(genes);
    rows.add(Stream.concat(Stream.of("sample"), columns.stream()).toList());
    for (int i = 0; i < cells.size(); i++) {
      SampleCalls sample = table.samples().get(i);
      Map<String, String> own = cells.get(i);
      String none = table.findings(sample).deep() ? "-" : "?";
      rows.add(
          Stream.concat(
                  Stream.of(sample.name()),
                  columns.stream().map(column -> own.getOrDefault(column, none)))
              .toList());
    }
  }

  private static void amplicons(CallTable table, List<List<String>> rows) {
    rows.add(
        List.of("sample", "target", "amplicon", "start", "end", "depth", "dropout", "control"));
    for (SampleCalls sample : table.samples()) {
      for (AmpliconDepth each : table.summary(sample).amplicons()) {
        rows.add(
            List.of(
                sample.name(),
                each.target(),
                each.amplicon(),
                Integer.toString(each.start()),
                Integer.toString(each.end()),
                Integer.toString(each.depth()),
                each.dropout() ? "yes" : "no",
                each.control()));
      }
    }
  }
}
