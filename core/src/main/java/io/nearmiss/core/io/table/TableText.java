package io.nearmiss.core.io.table;

import io.nearmiss.core.io.read.DecodedStream;
import io.nearmiss.core.io.table.SpreadsheetText.Row;
import io.nearmiss.core.sequence.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;
import org.jspecify.annotations.Nullable;

/**
 * A table that was saved as text or as a workbook.
 *
 * @param text as a run stores it, and as a report hashes it
 * @param workbook null if it was saved as text
 */
public record TableText(String text, @Nullable List<Row> workbook) {
  public static TableText of(String text) {
    return new TableText(text, null);
  }

  /** {@code kind} says what the file should be, such as "a sample sheet". */
  public static TableText read(InputStream stream, String file, String kind, int megabytes) {
    byte[] bytes = bytes(stream, file, kind, megabytes);
    if (!Workbook.isZip(bytes)) {
      return of(SpreadsheetText.decode(bytes).replaceFirst("^\ufeff", ""));
    }
    List<Row> rows =
        Workbook.rows(
            bytes,
            file,
            warning -> {
              throw new BadInputException(warning + "; keep just one sheet in " + kind);
            });
    return new TableText(tabSeparated(rows), rows);
  }

  /** {@code name} is what an error calls the table. */
  public List<Row> rows(String name) {
    return workbook != null ? workbook : SpreadsheetText.rows(text, name);
  }

  /** A workbook as it is, or any other file decompressed. */
  static byte[] bytes(InputStream stream, String file, String kind, int megabytes) {
    int most = megabytes << 20;
    try {
      byte[] bytes = stream.readNBytes(most + 1);
      if (bytes.length <= most && !Workbook.isZip(bytes)) {
        try (var decoded = new DecodedStream(new ByteArrayInputStream(bytes))) {
          bytes = decoded.readNBytes(most + 1);
        }
      }
      if (bytes.length > most) {
        throw new BadInputException(file + " is over " + megabytes + " MB, too large for " + kind);
      }
      return bytes;
    } catch (IOException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }

  /** Each row stays on the line of its number. */
  private static String tabSeparated(List<Row> rows) {
    CSVFormat tabs = CSVFormat.TDF.builder().setQuoteMode(QuoteMode.ALL).get();
    var text = new StringBuilder();
    long line = 1;
    for (var row : rows) {
      // A second column makes the separator plain, whatever the first one holds.
      Object[] cells = Arrays.copyOf(row.cells().toArray(), Math.max(2, row.cells().size()));
      text.repeat('\n', (int) Math.max(0, row.line() - line)).append(tabs.format(cells));
      line = row.line();
    }
    return text.toString();
  }
}
