package io.nearmiss.gateway.store.legacy;

import io.nearmiss.core.io.table.SpreadsheetText.Row;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A pattern table without its title and comments.
 *
 * @param headings a row without cells if the table has none
 */
record RowsV1(Row headings, List<Row> body) {
  /** What a column of patterns may be called, as a {@link CellsV1#heading}. */
  static final Pattern PATTERN_HEADING =
      Pattern.compile(
          ".*(sequence|pattern|peptide).*"
              + "|(seq|primer|guide|spacer|protospacer|sgrna|barcode|oligo|probe|motif|epitope)s?");

  /** Headings may stand below a title, up to this many rows down. */
  private static final int TITLE_ROWS = 20;

  /** A name in a series, such as peptide B; but "Sequence F" heads a column. */
  private static final Pattern LETTERED = Pattern.compile("(?i)(?!.*sequence).*[\\h_-][a-z]");

  /** Lower-case letters that are more likely a pattern than a word. */
  private static final Pattern LOWER_CASE_DNA =
      Pattern.compile("[acgtun]+|(?!(strand|standard|mutant)s?$)[acgturyswkmbdhvn]{6,}");

  private static final int NONE = -1;

  static RowsV1 of(List<Row> table) {
    List<Row> rows = splitAtBlanks(table);
    int header = header(rows);
    return new RowsV1(
        header == NONE ? new Row(0, List.of()) : rows.get(header),
        rows.stream().skip(header + 1L).filter(row -> !isComment(row)).toList());
  }

  /** The widest row above any DNA that has a known heading, or else a lone row above DNA. */
  private static int header(List<Row> rows) {
    int known = NONE;
    for (int i = 0; i < Math.min(rows.size(), TITLE_ROWS); i++) {
      List<String> cells = rows.get(i).cells();
      if (cells.stream().anyMatch(CellsV1::isDna) && !isComment(rows.get(i))) {
        return known == NONE && i == 1 && readsAsHeadings(rows.getFirst(), cells) ? 0 : known;
      }
      boolean wider = known == NONE || filled(rows.get(i)) > filled(rows.get(known));
      if (wider && hasPatternHeading(cells)) {
        known = i;
      }
    }
    return known;
  }

  /** Unknown words above DNA are headings, unless they could be patterns, even faulty ones. */
  private static boolean readsAsHeadings(Row first, List<String> below) {
    return IntStream.range(0, below.size())
        .filter(column -> CellsV1.isDna(below.get(column)))
        .mapToObj(first::cell)
        .noneMatch(
            cell ->
                CellsV1.inCapitals(cell)
                    || CellsV1.isMostlyBases(cell)
                    || LOWER_CASE_DNA.matcher(cell).matches());
  }

  /** Names look like headings too: those in a series, and "my peptide" beside its SIINFEKL. */
  private static boolean hasPatternHeading(List<String> cells) {
    boolean peptide = cells.stream().anyMatch(cell -> cell.matches("[A-Z]{7,}"));
    boolean shortPeptide = cells.stream().anyMatch(cell -> cell.matches("[A-Z]{3,}"));
    return cells.stream()
        .filter(cell -> PATTERN_HEADING.matcher(CellsV1.heading(cell)).matches())
        .filter(cell -> !Character.isDigit(cell.charAt(cell.length() - 1)))
        .filter(cell -> !shortPeptide || !LETTERED.matcher(cell).matches())
        .anyMatch(cell -> !peptide || CellsV1.inCapitals(cell));
  }

  /** Lines of a name, blanks and DNA become rows of two cells. */
  private static List<Row> splitAtBlanks(List<Row> rows) {
    boolean named = false;
    for (Row row : rows) {
      if (row.cells().size() > 1) {
        return rows;
      }
      String[] words = CellsV1.BLANKS.split(row.cell(0), 2);
      named |=
          words.length == 2
              && !isComment(row)
              && !CellsV1.isDna(row.cell(0))
              && CellsV1.isDna(words[1]);
    }
    return named
        ? rows.stream()
            .map(row -> new Row(row.line(), List.of(CellsV1.BLANKS.split(row.cell(0), 2))))
            .toList()
        : rows;
  }

  /** A row that starts with '#', unless that begins a name such as #1 beside a pattern. */
  private static boolean isComment(Row row) {
    return row.cell(0).startsWith("#") && !(row.cell(0).matches("#\\w+") && filled(row) > 1);
  }

  private static long filled(Row row) {
    return row.cells().stream().filter(cell -> !cell.isEmpty()).count();
  }
}
