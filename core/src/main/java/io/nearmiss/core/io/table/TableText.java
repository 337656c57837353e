package io.nearmiss.core.io.table;

import io.nearmiss.core.sequence.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.QuoteMode;

/** A small table as text, whether it was saved as text or as a workbook. */
public final class TableText {
  private TableText() {}

  /** {@code kind} says what the file should be, such as "a sample sheet". */
  public static String read(InputStream stream, String file, String kind, int megabytes)
      throws IOException {
    byte[] bytes = stream.readNBytes((megabytes << 20) + 1);
    if (bytes.length > megabytes << 20) {
      throw new BadInputException(file + " is over " + megabytes + " MB, too large for " + kind);
    }
    if (Workbook.isZip(bytes)) {
      return tabSeparated(
          Workbook.rows(
              bytes,
              file,
              warning -> {
                throw new BadInputException(warning + "; keep just one sheet in " + kind);
              }));
    }
    return SpreadsheetText.decode(bytes).replaceFirst("^\ufeff", "");
  }

  /** A run takes and stores its tables as text. Each row stays on the line of its number. */
  private static String tabSeparated(List<SpreadsheetText.Row> rows) {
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
