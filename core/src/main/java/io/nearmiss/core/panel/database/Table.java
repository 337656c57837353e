package io.nearmiss.core.panel.database;

import io.nearmiss.core.io.table.SpreadsheetText.Row;
import io.nearmiss.core.sequence.BadInputException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A table's rows below its header, whose cells are found by their headings as letters alone. */
record Table(String name, Row header, List<String> headings, List<Row> rows) {
  private static final Pattern BLANKS = Pattern.compile("[\\h\\v\\p{Cc}]+");

  /** Its header is the first of these rows. Comments are left out. */
  static Table of(String name, List<Row> rows) {
    if (rows.isEmpty()) {
      throw new BadInputException(name + " is empty");
    }
    return new Table(
        name,
        rows.getFirst(),
        headings(rows.getFirst()),
        rows.stream().skip(1).filter(row -> !row.cell(0).startsWith("#")).toList());
  }

  static List<String> headings(Row row) {
    return row.cells().stream()
        .map(cell -> cell.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", ""))
        .toList();
  }

  boolean has(String... choices) {
    return Stream.of(choices).anyMatch(headings::contains);
  }

  /** The first cell under these headings that is not empty, or an empty string. */
  String cell(Row row, String... choices) {
    for (String choice : choices) {
      String cell = headings.contains(choice) ? row.cell(headings.indexOf(choice)) : "";
      if (!cell.isEmpty()) {
        return BLANKS.matcher(cell).replaceAll(" ");
      }
    }
    return "";
  }

  Table requiring(String... wanted) {
    for (String heading : wanted) {
      if (!has(heading)) {
        throw new BadInputException(name + " has no column " + heading);
      }
    }
    return this;
  }
}
