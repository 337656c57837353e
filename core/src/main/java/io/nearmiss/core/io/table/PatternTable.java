package io.nearmiss.core.io.table;

import io.nearmiss.core.io.table.SpreadsheetText.Row;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the columns of patterns and names in a table, and reads them. */
final class PatternTable {
  private static final Pattern MEASUREMENT = Pattern.compile("[0-9]+[.,][0-9]+");
  private static final Pattern DIGIT = Pattern.compile("\\d");
  private static final Pattern TWO_LONG_WORDS =
      Pattern.compile("[\\h\\v](?<=[A-Za-z]{11}[\\h\\v])[\\h\\v]*+[A-Za-z]{11}");
  private static final Pattern LETTER = Pattern.compile("\\p{L}");

  /** Shorter DNA beside longer is a PAM, or a gene such as GATA. */
  private static final int SHORTEST_BESIDE_OTHERS = 6;

  private static final int MAX_COLUMNS = 1000;
  private static final int BED_NAME = 3;
  private static final int NONE = -1;

  private final String fileName;
  private final PatternCells cells;
  private final ColumnChoice choice;
  private final Row headings;
  private final List<Row> body;
  private final int width;

  PatternTable(List<Row> table, String fileName, PatternCells cells, ColumnChoice choice) {
    this.fileName = fileName;
    this.cells = cells;
    this.choice = choice;
    HeadedRows rows = HeadedRows.of(table, cells, choice, fileName);
    headings = rows.headings();
    body = rows.body();
    width =
        body.stream()
            .mapToInt(row -> row.cells().size())
            .reduce(headings.cells().size(), Math::max);
    if (width > MAX_COLUMNS) {
      throw new BadInputException(fileName + ": has more than " + MAX_COLUMNS + " columns");
    }
  }

  /**
   * The patterns by row. With {@code pairs}, a column headed "sequence" does not shut out others.
   */
  List<NamedPattern> read(boolean pairs, Consumer<String> notes, Consumer<String> warnings) {
    if (body.isEmpty()) {
      return List.of();
    }
    int[] columns =
        choice.patterns().isEmpty()
            ? patternColumns(pairs, warnings)
            : choice.patterns().stream().mapToInt(this::find).distinct().toArray();
    int names = choice.name() == null ? nameColumn(columns) : find(choice.name());
    boolean sideBySide = choice.name() == null && standSideBySide(columns);
    boolean bed = isBed();
    List<NamedPattern> patterns = new ArrayList<>();
    List<Long> gaps = new ArrayList<>();
    for (Row row : body) {
      int before = patterns.size();
      for (int column : columns) {
        if (!cells.isMissing(row.cell(column))) {
          patterns.add(
              pattern(
                  row,
                  column,
                  sideBySide ? column - 1 : names,
                  columns.length > 1 && !sideBySide,
                  bed));
        }
      }
      if (patterns.size() == before && columns.length == 1) {
        throw new BadInputException(
            "%s: no pattern in column %s; if the line is a title or a note, begin it with #"
                .formatted(place(row), label(columns[0])));
      } else if (patterns.size() - before < columns.length) {
        gaps.add(row.line());
      }
    }
    notes.accept(
        "%s: patterns from %s; %s"
            .formatted(
                fileName,
                labels(columns),
                names == NONE
                    ? "each is its own name"
                    : "names from " + (sideBySide ? "the column before each" : labels(names))));
    warnOfJoins(columns, warnings);
    if (!gaps.isEmpty()) {
      warnings.accept(
          "%s, line %d%s: some of %s hold no pattern"
              .formatted(
                  fileName,
                  gaps.getFirst(),
                  gaps.size() > 1 ? " and " + (gaps.size() - 1) + " more" : "",
                  labels(columns)));
    }
    return patterns;
  }

  /** Whether the columns repeat, as in Name, Sequence, Name, Sequence. */
  private boolean standSideBySide(int[] columns) {
    return columns.length > 1
        && IntStream.of(columns)
            .allMatch(
                column ->
                    column > 0
                        && Arrays.binarySearch(columns, column - 1) < 0
                        && heading(column).isOfPatterns()
                        && label(column).equalsIgnoreCase(label(columns[0])));
  }

  /** A tail and its primer are one oligo, but two primers in one cell look just the same. */
  private void warnOfJoins(int[] columns, Consumer<String> warnings) {
    body.stream()
        .filter(
            row ->
                IntStream.of(columns)
                    .anyMatch(column -> TWO_LONG_WORDS.matcher(row.cell(column)).find()))
        .findFirst()
        .ifPresent(
            row ->
                warnings.accept(
                    place(row)
                        + ": long sequences in one cell are joined into one pattern; if they are two, give each a cell"));
  }

  private NamedPattern pattern(Row row, int column, int names, boolean several, boolean bed) {
    String cell = row.cell(column);
    if (row.cell(0).startsWith(">") && (row.cells().size() == 1 || column == 0)) {
      throw new BadInputException(
          place(row) + ": a FASTA header in a table; in FASTA, nothing may precede the first one");
    }
    String letters =
        cells.letters(
            cell, () -> "%s: '%s' in column %s".formatted(place(row), cell, label(column)));
    return new NamedPattern(
        names == NONE ? "" : row.cell(names),
        several ? label(column) : "",
        letters,
        place(row),
        bed
            ? new NamedPattern.Site(row.cell(0), Long.parseLong(row.cell(1)))
            : NamedPattern.Site.NONE);
  }

  private int[] patternColumns(boolean pairs, Consumer<String> warnings) {
    int[] headed = columns(column -> heading(column) == Heading.SEQUENCE);
    int[] withDna = cells.alphabet() == Alphabet.DNA ? columnsWithDna() : new int[0];
    int[] dna =
        IntStream.of(withDna)
            .filter(column -> heading(column).isOfPatterns() || mostly(column, cells::isSequence))
            .toArray();
    int[] taken =
        firstFilled(
            IntStream.of(dna)
                .filter(column -> !pairs && heading(column) == Heading.SEQUENCE)
                .toArray(),
            IntStream.of(dna).filter(column -> !heading(column).isOfNames()).toArray(),
            headed,
            dna,
            columns(column -> heading(column).isOfPatterns()),
            columns(_ -> width == 1));
    if (taken.length == 0) {
      return new int[] {longestWords(warnings)};
    }
    int[] left =
        IntStream.of(withDna)
            .filter(
                column -> !heading(column).isOfNames() && Arrays.binarySearch(taken, column) < 0)
            .toArray();
    if (left.length > 0) {
      warnings.accept(
          "%s: the DNA in %s is left out; --pattern-column chooses the columns"
              .formatted(fileName, labels(left)));
    }
    return taken;
  }

  private int[] columnsWithDna() {
    int[] longest = new int[width];
    Arrays.setAll(
        longest,
        column ->
            heading(column) == Heading.PAM
                ? 0
                : filled(column).filter(isDnaIn(column)).mapToInt(String::length).max().orElse(0));
    int least = Math.clamp(IntStream.of(longest).max().orElse(0), 1, SHORTEST_BESIDE_OTHERS);
    return columns(column -> longest[column] >= least);
  }

  /** Under a heading such as "Reverse", DNA is known through any amount of modifications. */
  private Predicate<String> isDnaIn(int column) {
    boolean headed = heading(column).isOfPatterns();
    return cell -> cells.isSequence(cell) || headed && PatternCells.hasRunOfBases(cell);
  }

  /** Peptides or text without headings: a column of words, in capitals if any, and the longest. */
  private int longestWords(Consumer<String> warnings) {
    int guess =
        IntStream.of(columns(column -> mostly(column, cell -> cell.matches("[A-Za-z\\h]+"))))
            .boxed()
            .max(
                Comparator.comparing(
                        (Integer column) ->
                            mostly(column, cell -> cell.equals(cell.toUpperCase(Locale.ROOT))))
                    .thenComparingLong(column -> filled(column).mapToLong(String::length).sum())
                    .thenComparing(Comparator.naturalOrder()))
            .orElseThrow(
                () ->
                    new BadInputException(
                        fileName
                            + (isBed()
                                ? ": this BED has no sequences; add them with bedtools getfasta -s -bedOut -fi REFERENCE -bed FILE"
                                : ": not FASTA, nor a table with a column of patterns; head that column 'sequence'")));
    warnings.accept(fileName + ": no column is headed 'sequence'; taking column " + label(guess));
    return guess;
  }

  /** A column that tells the rows apart: one headed as names, else one of words, else any. */
  private int nameColumn(int[] patterns) {
    if (isBed()) {
      return BED_NAME;
    }
    int[] others =
        columns(
            column ->
                IntStream.of(patterns).noneMatch(taken -> taken == column)
                    && filled(column).findAny().isPresent());
    IntPredicate apart = column -> tellsApart(column, patterns);
    IntPredicate plain =
        column -> !mostly(column, MEASUREMENT.asMatchPredicate().or(cells::isSequence));
    return Stream.<IntPredicate>of(
            column -> heading(column).isOfNames() && apart.test(column),
            column -> heading(column) == Heading.NAME,
            column ->
                mostly(column, LETTER.asPredicate())
                    && (cells.alphabet() != Alphabet.DNA || plain.test(column))
                    && apart.test(column),
            column ->
                mostly(column, DIGIT.asPredicate()) && plain.test(column) && apart.test(column))
        .flatMapToInt(rule -> IntStream.of(others).filter(rule))
        .findFirst()
        .orElse(NONE);
  }

  private boolean isBed() {
    return body.stream()
        .allMatch(
            row ->
                row.cell(1).matches("\\d{1,18}")
                    && row.cell(2).matches("\\d+")
                    && row.cell(5).matches("[-+]"));
  }

  private boolean tellsApart(int column, int[] patternColumns) {
    Map<String, Row> rows = new HashMap<>();
    for (Row row : body) {
      Row earlier = row.cell(column).isEmpty() ? null : rows.put(row.cell(column), row);
      for (int pattern : patternColumns) {
        if (earlier != null && !earlier.cell(pattern).equalsIgnoreCase(row.cell(pattern))) {
          return false;
        }
      }
    }
    return true;
  }

  /** Whether at least half of a column's filled cells pass a test. */
  private boolean mostly(int column, Predicate<String> test) {
    long count = filled(column).count();
    return count > 0 && filled(column).filter(test).limit((count + 1) / 2).count() * 2 >= count;
  }

  private Stream<String> filled(int column) {
    return body.stream().map(row -> row.cell(column)).filter(cell -> !cells.isMissing(cell));
  }

  private static int[] firstFilled(int[]... choices) {
    return Stream.of(choices).filter(columns -> columns.length > 0).findFirst().orElse(new int[0]);
  }

  private int[] columns(IntPredicate test) {
    return IntStream.range(0, width).filter(test).toArray();
  }

  private int find(String wanted) {
    return ColumnChoice.find(wanted, headings, width, fileName);
  }

  private Heading heading(int column) {
    return Heading.of(headings.cell(column));
  }

  private String labels(int... columns) {
    return (columns.length > 1 ? "columns " : "column ")
        + String.join(", ", IntStream.of(columns).mapToObj(this::label).toList());
  }

  private String label(int column) {
    return headings.cell(column).isEmpty() ? Integer.toString(column + 1) : headings.cell(column);
  }

  private String place(Row row) {
    return fileName + ", line " + row.line();
  }
}
