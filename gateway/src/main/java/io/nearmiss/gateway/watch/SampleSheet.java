package io.nearmiss.gateway.watch;

import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.table.SpreadsheetText;
import io.nearmiss.core.table.SpreadsheetText.Row;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The names that a lab gives its barcodes: a table with the columns barcode and alias. */
public final class SampleSheet {
  public static final SampleSheet NONE = new SampleSheet(Map.of());

  private static final String NAME = "the sample sheet";

  /** In order of choice: in MinKNOW's sheets, sample_id names the whole library. */
  private static final List<String> ALIAS_HEADINGS =
      List.of("alias", "barcodealias", "samplename", "sample", "name", "sampleid");

  /**
   * What another code page leaves of a word: undecodable bytes, or nothing but accented letters.
   */
  private static final Pattern GARBLED = Pattern.compile("\ufffd|[\u00c0-\u00ff]{4}");

  /** A barcode of a custom kit, such as {@code barcode12a} or {@code plate2_A01}. */
  private static final Pattern CUSTOM =
      Pattern.compile("[a-z][\\w-]*\\d[\\w-]*|" + Barcodes.UNCLASSIFIED);

  private final Map<String, String> aliasByBarcode;

  private SampleSheet(Map<String, String> aliasByBarcode) {
    this.aliasByBarcode = aliasByBarcode;
  }

  /**
   * Reads a sheet. Title rows above the header and other columns are passed over.
   *
   * @throws BadInputException if it has no such header, or a row that cannot be trusted
   */
  public static SampleSheet parse(String text) {
    List<Row> rows = SpreadsheetText.rows(text, NAME);
    for (int i = 0; i < rows.size(); i++) {
      List<String> headings =
          rows.get(i).cells().stream()
              .map(cell -> cell.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", ""))
              .toList();
      int barcode = headings.indexOf("barcode");
      var alias = ALIAS_HEADINGS.stream().filter(headings::contains).findFirst();
      if (barcode >= 0 && alias.isPresent()) {
        return read(
            rows.get(i), rows.subList(i + 1, rows.size()), barcode, headings.indexOf(alias.get()));
      }
    }
    throw new BadInputException(NAME + " needs a header row with the columns barcode and alias");
  }

  private static SampleSheet read(Row header, List<Row> rows, int barcodeColumn, int aliasColumn) {
    Map<String, String> aliases = new HashMap<>();
    boolean numbered =
        rows.stream().anyMatch(row -> Barcodes.isNumbered(Barcodes.typed(row.cell(barcodeColumn))));
    for (Row row : rows) {
      String barcode = row.cell(barcodeColumn);
      String alias = row.cell(aliasColumn).replaceAll("[\\h\\v]+", " ");
      // An unused barcode, a note under the table, or the header of a second sheet pasted below.
      if (alias.isEmpty() || row.cells().equals(header.cells())) {
        continue;
      }
      requireLegible(row, alias);
      if (barcode.isEmpty()) {
        throw fault(row, "\"%s\" has no barcode".formatted(alias));
      }
      String key = Barcodes.typed(barcode);
      // No read would match a cell such as #N/A, and the sample would go unnamed without a word.
      if (numbered && !CUSTOM.matcher(key).matches()) {
        throw fault(row, "\"%s\" is not a barcode such as barcode07 or 7".formatted(barcode));
      }
      String earlier = aliases.put(key, alias);
      if (earlier != null && !earlier.equals(alias)) {
        throw fault(
            row,
            "%s is both \"%s\" and \"%s\"; keep the rows of one flow cell"
                .formatted(barcode, earlier, alias));
      }
    }
    if (aliases.isEmpty()) {
      throw new BadInputException(NAME + " has no row with both a barcode and an alias");
    }
    return new SampleSheet(aliases);
  }

  private static void requireLegible(Row row, String alias) {
    if (alias.chars().anyMatch(Character::isISOControl)) {
      throw fault(row, "the alias holds a control character");
    }
    if (GARBLED.matcher(alias).find()) {
      throw fault(row, "\"%s\" is garbled; save the sheet as CSV UTF-8".formatted(alias));
    }
  }

  private static BadInputException fault(Row row, String cause) {
    return new BadInputException(NAME + ", line " + row.line() + ": " + cause);
  }

  @Nullable String aliasOf(@Nullable String barcode) {
    return barcode == null || aliasByBarcode.isEmpty()
        ? null
        : aliasByBarcode.get(Barcodes.typed(barcode));
  }
}
