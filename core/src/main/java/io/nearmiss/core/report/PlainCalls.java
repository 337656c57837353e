package io.nearmiss.core.report;

import io.nearmiss.core.io.table.SpreadsheetText;
import java.io.IOException;
import java.io.Writer;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

/** Calls as TSV, CSV and consensus FASTA. */
final class PlainCalls {
  private static final int LINE = 80;

  private PlainCalls() {}

  static String calls(CallTable table, boolean csv) {
    return table(
        Stream.concat(Stream.of(CallRow.COLUMNS), table.rows().stream().map(CallRow::cells)), csv);
  }

  /** The first row is the header. The byte-order mark makes Excel read UTF-8. */
  static String table(Stream<List<String>> rows, boolean csv) {
    return rows.map(
            row ->
                csv
                    ? CSVFormat.RFC4180.format(row.stream().map(SpreadsheetText::inert).toArray())
                        + "\r\n"
                    : row.stream()
                        .map(CallText::oneLine)
                        .collect(Collectors.joining("\t", "", "\n")))
        .collect(Collectors.joining("", csv ? "\ufeff" : "#", ""));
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
      String depth = CallText.depth(row.call().depth());
      String share = row.partOfGene().isEmpty() ? "" : " share=" + row.partOfGene();
      String protein = row.protein().isEmpty() ? "" : " protein=" + row.protein();
      out.write(
          ">" + name + " status=" + row.status() + " depth=" + depth + share + protein + "\n");
      String letters = row.call().consensus();
      for (int at = 0; at < letters.length(); at += LINE) {
        out.append(letters, at, Math.min(letters.length(), at + LINE)).append('\n');
      }
    }
  }
}
