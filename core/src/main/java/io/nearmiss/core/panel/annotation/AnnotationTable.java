package io.nearmiss.core.panel.annotation;

import io.nearmiss.core.io.table.SpreadsheetText;
import io.nearmiss.core.io.table.SpreadsheetText.Row;
import io.nearmiss.core.sequence.BadInputException;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the columns of a table of annotations, and reads its rows. */
final class AnnotationTable {
  /** A column, with the headings that it may have, in order of choice and as letters alone. */
  private enum Column {
    TARGET("target geneaccessionno sequence allele gene name id"),
    CLASS("class drugclass"),
    NOTE("note notes comment comments description"),
    CHANGE("change changes mutation variant"),
    DRUGS("phenotype drug drugs"),
    MECHANISM("mechanismofresistance resistancemechanism mechanism");

    private final String headings;

    Column(String headings) {
      this.headings = headings;
    }
  }

  private static final Map<Column, Integer> WITHOUT_HEADER =
      Map.of(Column.TARGET, 0, Column.CLASS, 1, Column.NOTE, 2, Column.CHANGE, 3);

  /** A header may stand below a title, up to this many rows down. */
  private static final int TITLE_ROWS = 20;

  private static final Pattern BLANKS = Pattern.compile("[\\h\\v\\p{Cc}]+");

  private final String name;
  private final Map<Column, Integer> columns;
  private final int width;

  private AnnotationTable(String name, Map<Column, Integer> columns, int width) {
    this.name = name;
    this.columns = columns;
    this.width = width;
  }

  static List<Entry> read(String text, String name) {
    List<Row> rows = SpreadsheetText.rows(text, name);
    for (int i = 0; i < Math.min(rows.size(), TITLE_ROWS); i++) {
      Map<Column, Integer> columns = columnsOf(rows.get(i));
      if (columns.size() > 1 && columns.containsKey(Column.TARGET)) {
        return new AnnotationTable(name, columns, rows.get(i).cells().size())
            .entries(rows.subList(i + 1, rows.size()));
      }
    }
    return new AnnotationTable(name, WITHOUT_HEADER, WITHOUT_HEADER.size()).entries(rows);
  }

  private static Map<Column, Integer> columnsOf(Row row) {
    List<String> headings =
        row.cells().stream()
            .map(cell -> cell.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", ""))
            .toList();
    Map<Column, Integer> columns = new EnumMap<>(Column.class);
    for (Column column : Column.values()) {
      Stream.of(column.headings.split(" "))
          .filter(headings::contains)
          .findFirst()
          .ifPresent(heading -> columns.put(column, headings.indexOf(heading)));
    }
    return columns;
  }

  private List<Entry> entries(List<Row> rows) {
    List<Entry> entries =
        rows.stream()
            .filter(row -> !row.cell(0).startsWith("#"))
            .filter(row -> row.cells().stream().filter(cell -> !cell.isEmpty()).count() > 1)
            .filter(row -> !columnsOf(row).equals(columns))
            .map(this::entry)
            .toList();
    if (entries.isEmpty()) {
      throw new BadInputException(
          name + " has no row with a target and its class or note, split by tabs or commas");
    }
    return entries;
  }

  private Entry entry(Row row) {
    // A panel's names end at the first blank, so a whole FASTA header names its target too.
    String target = cell(row, Column.TARGET).replaceFirst("^>", "").split(" ", 2)[0];
    if (target.isEmpty()) {
      throw fault(row, "it names no target");
    }
    if (row.cells().stream().skip(width).anyMatch(cell -> !cell.isEmpty())) {
      throw fault(
          row, "it has more than " + width + " cells; put quotes around a cell with commas");
    }
    String change = cell(row, Column.CHANGE);
    return new Entry(
        name,
        row.line(),
        target,
        List.of("-", ".", "NA").contains(change) ? "" : change,
        Annotation.of(
            cell(row, Column.CLASS),
            cell(row, Column.DRUGS),
            cell(row, Column.NOTE),
            cell(row, Column.MECHANISM)));
  }

  private String cell(Row row, Column column) {
    Integer at = columns.get(column);
    return at == null ? "" : BLANKS.matcher(row.cell(at)).replaceAll(" ");
  }

  private BadInputException fault(Row row, String cause) {
    return new BadInputException(name + ", line " + row.line() + ": " + cause);
  }
}
