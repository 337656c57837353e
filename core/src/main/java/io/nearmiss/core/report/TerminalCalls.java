package io.nearmiss.core.report;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.finding.SequenceType;
import io.nearmiss.core.sample.SampleType;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Calls for a person at a terminal: aligned columns under each sample's name. */
final class TerminalCalls {
  private static final List<String> HEADINGS =
      List.of("target", "status", "reads", "depth", "coverage", "identity", "class");

  /** Longer lists end with a count, and the other formats have them whole. */
  private static final int LISTED = 4;

  private TerminalCalls() {}

  static void write(CallTable table, Writer out) throws IOException {
    boolean classes = table.rows().stream().anyMatch(row -> !row.drugClass().isEmpty());
    int[] widths = new int[HEADINGS.size() - (classes ? 0 : 1)];
    Stream.concat(Stream.of(HEADINGS), table.rows().stream().map(TerminalCalls::cells))
        .forEach(cells -> Arrays.setAll(widths, i -> Math.max(widths[i], cells.get(i).length())));
    String gap = "";
    for (String cause : table.incomplete()) {
      out.write("INCOMPLETE: " + CallText.oneLine(cause) + "\n");
      gap = "\n";
    }
    for (SampleCalls sample : table.samples()) {
      // A scheme's loci are in the type's line.
      List<CallRow> rows =
          table.rowsOf(sample).stream()
              .filter(row -> table.catalogue().locus(row.call().target()) == null)
              .toList();
      String type =
          sample.type() == SampleType.TEST_SAMPLE ? "" : " (" + sample.type().words() + ")";
      String found = sample.genesInWords();
      out.write(gap + CallText.oneLine(sample.name()) + type + ": ");
      out.write((sample.reads() == 0 ? "" : found + " in ") + sample.sizeInWords() + "\n");
      gap = "\n";
      if (sample.reads() > 0) {
        findings(table.summary(sample), out);
      }
      if (!rows.isEmpty()) {
        line(HEADINGS, widths, out);
      }
      for (CallRow row : rows.stream().sorted(CallRow.BY_CLASS).toList()) {
        line(cells(row), widths, out);
        remarks(row, out);
      }
    }
  }

  private static void findings(SampleSummary summary, Writer out) throws IOException {
    List<String> lines = new ArrayList<>();
    if (summary.depth() != null && summary.depth() > 0) {
      String enough = summary.enoughReads() ? ": enough reads" : "";
      lines.add("depth " + summary.depth() + " on the chromosome" + enough);
    }
    summary.checks().forEach(check -> lines.add("check: " + check));
    for (SequenceType type : summary.types()) {
      String alleles = SampleSummary.allelesInBrief(type);
      lines.add("type " + type.type() + " in " + type.scheme() + ": " + alleles);
    }
    for (var found : summary.drugsBy("found").entrySet()) {
      lines.add("found: " + String.join(", ", found.getValue()) + ": " + found.getKey());
    }
    for (String verdict : List.of("not covered", "not found")) {
      List<String> drugs =
          summary.drugsBy(verdict).values().stream().flatMap(List::stream).toList();
      if (!drugs.isEmpty()) {
        lines.add(verdict + ": " + CallText.firstOf(drugs, LISTED));
      }
    }
    for (String line : lines) {
      out.write("  " + CallText.oneLine(line) + "\n");
    }
  }

  private static List<String> cells(CallRow row) {
    List<String> cells = row.cells();
    return HEADINGS.stream().map(name -> cells.get(CallRow.COLUMNS.indexOf(name))).toList();
  }

  private static void line(List<String> cells, int[] widths, Writer out) throws IOException {
    var line = new StringBuilder();
    for (int i = 0; i < widths.length; i++) {
      String padding = " ".repeat(widths[i] - cells.get(i).length());
      boolean isNumber = i >= HEADINGS.indexOf("reads") && i <= HEADINGS.indexOf("identity");
      line.append("  ").append(isNumber ? padding + cells.get(i) : cells.get(i) + padding);
    }
    out.write(CallText.oneLine(line.toString()).stripTrailing() + "\n");
  }

  private static void remarks(CallRow row, Writer out) throws IOException {
    for (CallRow.Named named : row.named()) {
      String note = named.note().isEmpty() ? "" : ": " + named.note();
      remark("change: ", List.of(named.text() + note), out);
    }
    remark(
        row.ofChanges().isEmpty() ? "changes: " : "other changes: ",
        row.otherChanges().stream().map(row::text).toList(),
        out);
    remark("mixed: ", row.otherMixed(), out);
    remark("protein: ", List.of(row.call().protein() == Call.Protein.BROKEN ? "broken" : ""), out);
    remark("share: ", List.of(row.partOfGene()), out);
    remark("at: ", row.call().locations(), out);
    remark("linked to: ", row.linked(), out);
    remark("could also be: ", row.alternatives(), out);
    remark("WARNING: also in the negative control ", List.of(row.control()), out);
    remark("WARNING: ", row.warnings(), out);
  }

  private static void remark(String label, List<String> items, Writer out) throws IOException {
    String listed = CallText.firstOf(items, LISTED);
    if (!listed.isEmpty()) {
      out.write("      " + CallText.oneLine(label + listed) + "\n");
    }
  }
}
