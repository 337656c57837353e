package io.nearmiss.core.io.table;

import io.nearmiss.core.io.read.SavedText;
import io.nearmiss.core.sequence.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads CSV and TSV in any of the encodings and separators that spreadsheets write. */
public final class SpreadsheetText {
  private static final Pattern SEPARATOR_HINT = Pattern.compile("(?i)\"?sep=([^\\r\\n\"])\"?\\R");
  private static final Pattern EDGE_BLANKS =
      Pattern.compile(
          "^[\\h\\v\\u200b\\ufeff]++|(?<![\\h\\v\\u200b\\ufeff])[\\h\\v\\u200b\\ufeff]++$");

  /** A row that has something in it. Lines count from 1; cells are trimmed. */
  public record Row(long line, List<String> cells) {
    static Optional<Row> of(long line, List<String> untrimmed) {
      List<String> cells =
          untrimmed.stream().map(cell -> EDGE_BLANKS.matcher(cell).replaceAll("")).toList();
      return cells.stream().allMatch(String::isEmpty)
          ? Optional.empty()
          : Optional.of(new Row(line, cells));
    }

    /** The cell in a column, or nothing where the row is shorter. */
    public String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }
  }

  private SpreadsheetText() {}

  /**
   * A cell that a spreadsheet will not run as a formula. A sign alone, as for a strand, is none.
   */
  public static String inert(String cell) {
    return cell.length() > 1 && "=+-@\t\r".indexOf(cell.charAt(0)) >= 0 ? "'" + cell : cell;
  }

  /** Excel's plain CSV is in its Western code page. */
  public static String decode(byte[] bytes) {
    return SavedText.decode(bytes, Charset.forName("windows-1252"));
  }

  /**
   * The rows of a table split by tabs, semicolons or commas, without the empty ones.
   *
   * @param displayName what to call the table in an error
   */
  public static List<Row> rows(String text, String displayName) {
    if (text.startsWith("PK\u0003\u0004") || text.indexOf('\0') >= 0) {
      throw new BadInputException(displayName + " is not text; save the workbook as CSV");
    }
    String body = text.startsWith("\ufeff") ? text.substring(1) : text;
    Matcher hint = SEPARATOR_HINT.matcher(body);
    boolean hinted = hint.lookingAt();
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(hinted ? hint.group(1).charAt(0) : likeliestSeparator(body))
            .setIgnoreEmptyLines(false)
            .setIgnoreSurroundingSpaces(true)
            .setTrailingData(true)
            .get();
    List<Row> rows = new ArrayList<>();
    long line = 1;
    try (CSVParser parser =
        CSVParser.parse(hinted ? "\n" + body.substring(hint.end()) : body, format)) {
      for (CSVRecord record : parser) {
        Row.of(line, record.toList()).ifPresent(rows::add);
        line = parser.getCurrentLineNumber() + 1;
      }
    } catch (IOException | UncheckedIOException e) {
      throw new BadInputException(displayName + ", line " + line + ": a quote is never closed", e);
    }
    return rows;
  }

  /** The one on the most lines. Commas lose a tie, since they also turn up within cells. */
  private static char likeliestSeparator(String text) {
    char best = ',';
    long bestLines = 0;
    for (char candidate : new char[] {'\t', ';', ','}) {
      long lines = text.lines().filter(line -> line.strip().indexOf(candidate) >= 0).count();
      if (lines > bestLines) {
        best = candidate;
        bestLines = lines;
      }
    }
    return best;
  }
}
