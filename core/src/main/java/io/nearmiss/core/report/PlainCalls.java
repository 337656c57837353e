package io.nearmiss.core.report;

import io.nearmiss.core.io.table.SpreadsheetText;
import java.io.IOException;
import java.io.Writer;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;

/** Calls as TSV, CSV and consensus FASTA. */
final class PlainCalls {
  private static final int LINE = 80;

  private PlainCalls() {}

  static void tsv(CallTable table, Writer out) throws IOException {
    out.write("#" + String.join("\t", CallRow.COLUMNS) + "\n");
    for (CallRow row : table.rows()) {
      out.write(
          row.cells().stream().map(CallText::oneLine).collect(Collectors.joining("\t", "", "\n")));
    }
  }

  /** The byte-order mark makes Excel read UTF-8. */
  static void csv(CallTable table, Writer out) throws IOException {
    out.write('\ufeff');
    CSVFormat.RFC4180.printRecord(out, CallRow.COLUMNS.toArray());
    for (CallRow row : table.rows()) {
      CSVFormat.RFC4180.printRecord(
          out, row.cells().stream().map(SpreadsheetText::inert).toArray());
    }
  }

  /** Each record is named sample|target, with a number after it if that name is taken. */
  static void consensus(CallTable table, Writer out) throws IOException {
    Set<String> taken = new HashSet<>();
    for (CallRow row : table.rows()) {
      String plain = CallText.oneLine(row.sample() + "|" + row.target()).replaceAll("\\h", "_");
      String name = plain;
      for (int copy = 2; !taken.add(name); copy++) {
        name = plain + "|" + copy;
      }
      out.write(
          ">"
              + name
              + " status="
              + row.status()
              + " depth="
              + CallText.depth(row.call().depth())
              + (row.partOfGene().isEmpty() ? "" : " share=" + row.partOfGene())
              + (row.protein().isEmpty() ? "" : " protein=" + row.protein())
              + "\n");
      String letters = row.call().consensus();
      for (int at = 0; at < letters.length(); at += LINE) {
        out.append(letters, at, Math.min(letters.length(), at + LINE)).append('\n');
      }
    }
  }
}
