package io.nearmiss.gateway.store.legacy;

import io.nearmiss.core.io.table.SpreadsheetText.Row;
import io.nearmiss.core.sequence.BadInputException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the names and patterns in a table that the first release has already checked. */
final class TableV1 {
  /** Headings are compared in lower case, with only their letters. */
  private static final Pattern EXACT_HEADING =
      Pattern.compile("(sequence|seq|pattern|peptide)s?(to)?");

  private static final Pattern NAME_HEADING = Pattern.compile(".*name|.{0,8}id|label|alias");

  private static final Pattern MEASUREMENT = Pattern.compile("[0-9]+[.,][0-9]+");

  private static final int NONE = -1;

  private final String fileName;
  private final Row headings;
  private final List<Row> body;
  private final int width;

  TableV1(List<Row> table, String fileName) {
    this.fileName = fileName;
    RowsV1 rows = RowsV1.of(table);
    headings = rows.headings();
    body = rows.body();
    width = body.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
  }

  void forEach(BiConsumer<String, String> sink) {
    if (body.isEmpty()) {
      return;
    }
    int[] columns = patternColumns();
    int nameColumn = nameColumn(columns);
    for (Row row : body) {
      String name = nameColumn == NONE ? "" : row.cell(nameColumn);
      for (int column : columns) {
        String pattern = CellsV1.letters(row.cell(column));
        String full =
            name.isEmpty() ? pattern : columns.length > 1 ? name + " " + label(column) : name;
        if (!pattern.isEmpty()) {
          sink.accept(CellsV1.BLANKS.matcher(full).replaceAll("_"), pattern);
        }
      }
    }
  }

  private int[] patternColumns() {
    int[] exact = columnsHeaded(EXACT_HEADING.asMatchPredicate());
    if (exact.length > 0) {
      return exact;
    }
    int[] dna =
        IntStream.range(0, width).filter(column -> mostly(column, CellsV1::isDna)).toArray();
    if (dna.length > 0) {
      return dna;
    }
    int[] headed =
        columnsHeaded(
            RowsV1.PATTERN_HEADING
                .asMatchPredicate()
                .and(NAME_HEADING.asMatchPredicate().negate()));
    if (headed.length > 0) {
      return headed;
    }
    return new int[] {width == 1 ? 0 : guessWordColumn()};
  }

  /** Peptides or text without headings: a column of words, in capitals if any, and the longest. */
  private int guessWordColumn() {
    return IntStream.range(0, width)
        .filter(column -> mostly(column, CellsV1::isWord))
        .boxed()
        .max(
            Comparator.comparing((Integer column) -> mostly(column, CellsV1::inCapitals))
                .thenComparingLong(this::totalLength)
                .thenComparing(Comparator.naturalOrder()))
        .orElseThrow(
            () ->
                new BadInputException(
                    fileName
                        + ": not FASTA, nor a table with a column of patterns;"
                        + " head that column 'sequence'"));
  }

  /** The column headed as names, or else the first other one that tells the patterns apart. */
  private int nameColumn(int[] patterns) {
    return IntStream.concat(
            IntStream.of(columnsHeaded(NAME_HEADING.asMatchPredicate())),
            IntStream.range(0, width).filter(column -> tellsApart(column, patterns[0])))
        .filter(column -> IntStream.of(patterns).noneMatch(taken -> taken == column))
        .findFirst()
        .orElse(NONE);
  }

  private boolean tellsApart(int column, int patternColumn) {
    Map<String, String> patterns = new HashMap<>();
    for (Row row : body) {
      String earlier = patterns.put(row.cell(column), row.cell(patternColumn));
      if (earlier != null && !earlier.equalsIgnoreCase(row.cell(patternColumn))) {
        return false;
      }
    }
    return totalLength(column) > 0 && !mostly(column, MEASUREMENT.asMatchPredicate());
  }

  private int[] columnsHeaded(Predicate<String> test) {
    return IntStream.range(0, headings.cells().size())
        .filter(column -> test.test(CellsV1.heading(headings.cell(column))))
        .toArray();
  }

  /** Whether at least half of a column's filled cells pass a test. */
  private boolean mostly(int column, Predicate<String> test) {
    List<String> filled =
        body.stream().map(row -> row.cell(column)).filter(cell -> !cell.isEmpty()).toList();
    return !filled.isEmpty() && 2 * filled.stream().filter(test).count() >= filled.size();
  }

  private long totalLength(int column) {
    return body.stream().mapToLong(row -> row.cell(column).length()).sum();
  }

  private String label(int column) {
    return headings.cell(column).isEmpty() ? Integer.toString(column + 1) : headings.cell(column);
  }
}
