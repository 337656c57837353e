package io.nearmiss.core.io.table;

import io.nearmiss.core.io.table.SpreadsheetText.Row;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Reads a table whose columns are parted by spaces, which may also part the groups of a sequence.
 */
record SpacedColumns(PatternCells cells, String fileName) {
  private static final Pattern WORD = Pattern.compile("(\\h*+)(\\H++)");
  private static final Pattern LETTERS = Pattern.compile("[A-Za-z]+");
  private static final Pattern FIVE_PRIME = Pattern.compile("5\\W{1,2}");
  private static final Pattern THREE_PRIME = Pattern.compile("\\W?3\\W");
  private static final int SHORT_GROUP = 5;
  private static final int BLOCK = 10;

  /**
   * The rows cut at their spaces, if they have no other separator and that lays bare a sequence.
   */
  static List<Row> split(List<Row> rows, PatternCells cells, String fileName) {
    if (rows.stream().anyMatch(row -> row.cells().size() > 1 && !HeadedRows.isComment(row))) {
      return rows;
    }
    var splitter = new SpacedColumns(cells, fileName);
    List<Row> split =
        rows.stream().map(row -> row.cell(0).startsWith("# ") ? row : splitter.split(row)).toList();
    boolean helps =
        split.stream()
            .anyMatch(
                row ->
                    row.cells().size() > 1
                        && !HeadedRows.isComment(row)
                        && row.cells().stream().anyMatch(cells::isSequence));
    return helps ? split : rows;
  }

  private Row split(Row row) {
    List<MatchResult> words = WORD.matcher(row.cell(0)).results().toList();
    List<StringBuilder> columns = new ArrayList<>();
    for (int i = 0; i < words.size(); i++) {
      if (i == 0 || !continues(words, i, row)) {
        columns.add(new StringBuilder());
      }
      columns.getLast().append(words.get(i).group(2));
    }
    return new Row(row.line(), columns.stream().map(StringBuilder::toString).toList());
  }

  /** Triplets and blocks of ten are one sequence. */
  private boolean continues(List<MatchResult> words, int word, Row row) {
    if (FIVE_PRIME.matcher(words.get(word - 1).group(2)).matches()
        || THREE_PRIME.matcher(words.get(word).group(2)).matches()) {
      return true;
    }
    int before = groupLength(words, word - 1);
    int length = groupLength(words, word);
    if (before == 0 || length == 0 || length > BLOCK || words.get(word).group(1).length() > 1) {
      return false;
    }
    if (before != BLOCK || length <= SHORT_GROUP) {
      return (before <= SHORT_GROUP || before == BLOCK) && length <= SHORT_GROUP;
    }
    if (groupLength(words, word - 2) == BLOCK
        || length == BLOCK && groupLength(words, word + 1) > 0) {
      return true;
    }
    throw new BadInputException(
        "%s, line %d: this may be one sequence in blocks of ten, or two; remove the space, or part the columns by commas"
            .formatted(fileName, row.line()));
  }

  /** The letters of a word that could be part of a sequence, or 0. */
  private int groupLength(List<MatchResult> words, int word) {
    if (word < 0 || word >= words.size()) {
      return 0;
    }
    String text = words.get(word).group(2);
    if (cells.alphabet() != Alphabet.DNA) {
      return LETTERS.matcher(text).matches() && text.equals(text.toUpperCase(Locale.ROOT))
          ? text.length()
          : 0;
    }
    Oligo oligo = Oligo.of(text);
    return oligo.fault() == null ? oligo.bases().length() : 0;
  }
}
