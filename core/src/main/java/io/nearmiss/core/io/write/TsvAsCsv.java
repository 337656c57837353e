package io.nearmiss.core.io.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.nearmiss.core.hit.Results;
import io.nearmiss.core.io.table.SpreadsheetText;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

/** The rows of TSV as CSV in which a name stays text, even if it looks like a formula. */
public record TsvAsCsv(HitEncoder tsv) implements HitEncoder {
  private static final Pattern NUMBER = Pattern.compile("-?[\\d.]+");

  /** For TSV that starts with its header. The byte-order mark makes Excel read UTF-8. */
  public static String table(String text) {
    return '\ufeff' + rows(text.replaceFirst("^#", ""));
  }

  public static String rows(String text) {
    return text.lines()
        .map(line -> Stream.of(line.split("\t", -1)).map(TsvAsCsv::inert).toArray())
        .map(cells -> CSVFormat.RFC4180.format(cells) + "\r\n")
        .collect(Collectors.joining());
  }

  @Override
  public byte[] header() {
    return table(new String(tsv.header(), UTF_8)).getBytes(UTF_8);
  }

  @Override
  public byte[] encode(Results results) {
    return rows(new String(tsv.encode(results), UTF_8)).getBytes(UTF_8);
  }

  private static String inert(String cell) {
    return cell.startsWith("-") && NUMBER.matcher(cell).matches()
        ? cell
        : SpreadsheetText.inert(cell);
  }
}
