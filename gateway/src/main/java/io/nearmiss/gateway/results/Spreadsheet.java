package io.nearmiss.gateway.results;

import io.nearmiss.core.io.table.SpreadsheetText;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.commons.csv.CSVFormat;

/** CSV in which a name stays text when a spreadsheet opens it, even if it looks like a formula. */
public final class Spreadsheet {
  public static final String MEDIA_TYPE = "text/csv; charset=utf-8";

  private final StringBuilder text = new StringBuilder();

  /** The byte-order mark makes Excel read UTF-8. */
  public Spreadsheet header(String... columns) {
    text.append('\ufeff');
    return row((Object[]) columns);
  }

  public Spreadsheet row(Object... cells) {
    text.append(CSVFormat.RFC4180.format(Arrays.stream(cells).map(Spreadsheet::safe).toArray()))
        .append("\r\n");
    return this;
  }

  public byte[] bytes() {
    return text.toString().getBytes(StandardCharsets.UTF_8);
  }

  private static Object safe(Object cell) {
    return switch (cell) {
      case String name -> SpreadsheetText.inert(name);
      case Double number ->
          BigDecimal.valueOf(number).round(new MathContext(7)).stripTrailingZeros().toPlainString();
      default -> cell;
    };
  }
}
