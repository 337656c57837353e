package io.nearmiss.core.locate;

import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.table.SpreadsheetText.Row;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the names and patterns in a table, by its headings and by what its cells look like. */
final class PatternTable {
  /** Takes a pattern, and where it stands for an error message. */
  interface Sink {
    void add(String name, String pattern, String place);
  }

  /** Headings are compared in lower case, with only their letters. */
  private static final Pattern EXACT_HEADING =
      Pattern.compile("(sequence|seq|pattern|peptide)s?(to)?");

  private static final Pattern PATTERN_HEADING =
      Pattern.compile(
          ".*(sequence|pattern|peptide).*"
              + "|(seq|primer|guide|spacer|protospacer|sgrna|barcode|oligo|probe|motif|epitope)s?");
  private static final Pattern NAME_HEADING = Pattern.compile(".*name|.{0,8}id|label|alias");

  /** Blanks, and the marks for the ends in {@code 5'-ACG TTA-3'}. */
  private static final Pattern DECORATION =
      Pattern.compile("^5\\h*['’′]\\h*[-–]?|[-–]?\\h?3\\h?['’′]$|[\\h\\v]");

  private static final Pattern BLANKS = Pattern.compile("[\\h\\v]+");
  private static final Pattern IUPAC = Pattern.compile("(?i)[ACGTURYSWKMBDHVN]{4,}");
  private static final Pattern NOT_A_LETTER = Pattern.compile("[^A-Za-z]");

  /** Headings may stand below a title, up to this many rows down. */
  private static final int TITLE_ROWS = 20;

  private static final int MAX_COLUMNS = 1000;
  private static final int NONE = -1;

  private final String fileName;
  private final Row headings;
  private final List<Row> body;
  private final int width;

  PatternTable(List<Row> table, String fileName) {
    this.fileName = fileName;
    List<Row> rows = splitAtBlanks(table);
    int header = header(rows);
    headings = header == NONE ? new Row(0, List.of()) : rows.get(header);
    body = rows.stream().skip(header + 1L).filter(row -> !isComment(row)).toList();
    width = body.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    if (width > MAX_COLUMNS) {
      throw new BadInputException(fileName + ": has more than " + MAX_COLUMNS + " columns");
    }
  }

  /** A pattern as written in a cell, without what only decorates it. */
  static String letters(String cell) {
    return DECORATION.matcher(cell.strip()).replaceAll("");
  }

  void forEach(Consumer<String> warnings, Sink sink) {
    if (body.isEmpty()) {
      return;
    }
    int[] columns = patternColumns();
    int nameColumn = nameColumn(columns);
    if (columns.length > 1) {
      warnings.accept(
          fileName
              + ": patterns are taken from columns "
              + String.join(", ", IntStream.of(columns).mapToObj(this::label).toList())
              + "; head one 'sequence' to take it alone");
    }
    for (int column : columns) {
      boolean dna = holdsDna(column);
      body.forEach(row -> requirePattern(row, column, dna, columns.length == 1));
    }
    for (Row row : body) {
      String name = nameColumn == NONE ? "" : row.cell(nameColumn);
      for (int column : columns) {
        String pattern = letters(row.cell(column));
        String full =
            name.isEmpty() ? pattern : columns.length > 1 ? name + " " + label(column) : name;
        if (!pattern.isEmpty()) {
          sink.add(BLANKS.matcher(full).replaceAll("_"), pattern, place(row));
        }
      }
    }
  }

  private void requirePattern(Row row, int column, boolean dna, boolean needed) {
    String pattern = letters(row.cell(column));
    if (needed && pattern.isEmpty()) {
      throw new BadInputException(place(row) + ": no pattern in column " + label(column));
    }
    if (dna && NOT_A_LETTER.matcher(pattern).find()) {
      throw new BadInputException(
          "%s: '%s' in column %s is not a sequence; remove any modifications and notes"
              .formatted(place(row), row.cell(column), label(column)));
    }
  }

  private int[] patternColumns() {
    int[] exact = columnsHeaded(EXACT_HEADING.asMatchPredicate());
    if (exact.length > 0) {
      return exact;
    }
    int[] dna = IntStream.range(0, width).filter(this::holdsDna).toArray();
    if (dna.length > 0) {
      return dna;
    }
    int[] headed =
        columnsHeaded(
            PATTERN_HEADING.asMatchPredicate().and(NAME_HEADING.asMatchPredicate().negate()));
    if (headed.length > 0) {
      return headed;
    }
    // Peptides or text without headings: of the columns that hold only words, the longest.
    return IntStream.range(0, width)
        .filter(column -> width == 1 || body.stream().allMatch(row -> isWord(row.cell(column))))
        .boxed()
        .max(Comparator.comparingLong(this::totalLength).thenComparing(Comparator.naturalOrder()))
        .map(column -> new int[] {column})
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
    return totalLength(column) > 0;
  }

  private int[] columnsHeaded(Predicate<String> test) {
    return IntStream.range(0, headings.cells().size())
        .filter(column -> test.test(heading(headings.cell(column))))
        .toArray();
  }

  private boolean holdsDna(int column) {
    long filled = body.stream().filter(row -> !row.cell(column).isEmpty()).count();
    long dna = body.stream().filter(row -> isDna(row.cell(column))).count();
    return dna > 0 && 2 * dna >= filled;
  }

  private long totalLength(int column) {
    return body.stream().mapToLong(row -> row.cell(column).length()).sum();
  }

  private String label(int column) {
    return headings.cell(column).isEmpty() ? Integer.toString(column + 1) : headings.cell(column);
  }

  private String place(Row row) {
    return fileName + ", line " + row.line();
  }

  /** The widest row above any DNA that has a known heading, or else a lone row above DNA. */
  private static int header(List<Row> rows) {
    int known = NONE;
    for (int i = 0; i < Math.min(rows.size(), TITLE_ROWS); i++) {
      List<String> cells = rows.get(i).cells();
      if (cells.stream().anyMatch(PatternTable::isDna) && !isComment(rows.get(i))) {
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
        .filter(column -> isDna(below.get(column)))
        .mapToObj(first::cell)
        .noneMatch(cell -> inCapitals(cell) || isMostlyBases(cell) || cell.matches("[acgtun]+"));
  }

  /** Names look like headings too: guide1 by itself, and "peptide B" beside its SIINFEKL. */
  private static boolean hasPatternHeading(List<String> cells) {
    boolean peptide = cells.stream().anyMatch(cell -> cell.matches("[A-Z]{7,}"));
    return cells.stream()
        .filter(cell -> PATTERN_HEADING.matcher(heading(cell)).matches())
        .filter(cell -> !Character.isDigit(cell.charAt(cell.length() - 1)))
        .anyMatch(cell -> !peptide || inCapitals(cell));
  }

  private static boolean inCapitals(String cell) {
    return cell.equals(cell.toUpperCase(Locale.ROOT));
  }

  /** Lines of a name, blanks and DNA become rows of two cells. */
  private static List<Row> splitAtBlanks(List<Row> rows) {
    boolean named = false;
    for (Row row : rows) {
      String[] words = BLANKS.split(row.cell(0), 2);
      if (row.cells().size() > 1) {
        return rows;
      }
      named |= words.length == 2 && !isComment(row) && !isDna(row.cell(0)) && isDna(words[1]);
    }
    return named
        ? rows.stream()
            .map(row -> new Row(row.line(), List.of(BLANKS.split(row.cell(0), 2))))
            .toList()
        : rows;
  }

  private static long filled(Row row) {
    return row.cells().stream().filter(cell -> !cell.isEmpty()).count();
  }

  /** A row that starts with '#', unless that begins a name such as #1 beside a pattern. */
  private static boolean isComment(Row row) {
    return row.cell(0).startsWith("#") && !(row.cell(0).matches("#\\w+") && filled(row) > 1);
  }

  private static String heading(String cell) {
    return NOT_A_LETTER.matcher(cell).replaceAll("").toLowerCase(Locale.ROOT);
  }

  private static boolean isWord(String cell) {
    return !cell.isEmpty() && !NOT_A_LETTER.matcher(letters(cell)).find();
  }

  private static boolean isDna(String cell) {
    String letters = letters(cell);
    return IUPAC.matcher(letters).matches() && isMostlyBases(letters);
  }

  private static boolean isMostlyBases(String text) {
    long bases = text.chars().filter(letter -> "ACGTUNacgtun".indexOf(letter) >= 0).count();
    return bases >= 4 && 5 * bases >= 3L * text.length();
  }
}
