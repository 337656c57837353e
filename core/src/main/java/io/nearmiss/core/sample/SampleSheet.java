package io.nearmiss.core.sample;

import io.nearmiss.core.io.table.SpreadsheetText;
import io.nearmiss.core.io.table.SpreadsheetText.Row;
import io.nearmiss.core.sequence.BadInputException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The names that a lab gives its barcodes: a table with the columns barcode and alias. */
public final class SampleSheet {
  public static final SampleSheet NONE = new SampleSheet(Map.of(), Map.of());

  private static final String NAME = "the sample sheet";

  /** In order of choice: in MinKNOW's sheets, sample_id names the whole library. */
  private static final List<String> ALIAS_HEADINGS =
      List.of("alias", "barcodealias", "samplename", "sample", "name", "sampleid");

  /**
   * What another code page leaves of a word: undecodable bytes, or nothing but accented letters.
   */
  private static final Pattern GARBLED = Pattern.compile("\ufffd|[\u00c0-\u00ff]{4}");

  /** A custom kit's barcode or a folder's name, such as {@code barcode12a} or {@code NTC}. */
  private static final Pattern CUSTOM = Pattern.compile("[a-z][\\w-]*");

  private final Map<String, String> aliasByBarcode;

  /** Each alias's cell in the column {@code type}. */
  private final Map<String, String> typeByAlias;

  private SampleSheet(Map<String, String> aliasByBarcode, Map<String, String> typeByAlias) {
    this.aliasByBarcode = aliasByBarcode;
    this.typeByAlias = typeByAlias;
  }

  /**
   * Reads a sheet. Title rows above the header and other columns are passed over.
   *
   * @throws BadInputException if it has no such header, or a row that cannot be trusted
   */
  public static SampleSheet parse(String text) {
    return parse(text, true);
  }

  /** Reads a sheet that a run has stored, whose rows may have passed laxer checks than today's. */
  public static SampleSheet stored(String text) {
    return parse(text, false);
  }

  private static SampleSheet parse(String text, boolean strict) {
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
            rows.get(i),
            rows.subList(i + 1, rows.size()),
            barcode,
            headings.indexOf(alias.get()),
            headings.indexOf(headings.contains("type") ? "type" : "sampletype"),
            strict);
      }
    }
    throw new BadInputException(NAME + " needs a header row with the columns barcode and alias");
  }

  private static SampleSheet read(
      Row header,
      List<Row> rows,
      int barcodeColumn,
      int aliasColumn,
      int typeColumn,
      boolean strict) {
    Map<String, String> types = new TreeMap<>();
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
      types.merge(alias, typeColumn < 0 ? "" : row.cell(typeColumn), (a, b) -> a.isEmpty() ? b : a);
      String key = Barcodes.typed(barcode);
      if (!strict) {
        aliases.putIfAbsent(key, alias);
        continue;
      }
      requireLegible(row, alias);
      if (barcode.isEmpty()) {
        throw fault(row, "\"%s\" has no barcode".formatted(alias));
      }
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
    return new SampleSheet(aliases, types);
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

  /** The aliases, which are samples even if no read has their barcode. */
  public Set<String> samples() {
    return Collections.unmodifiableSet(typeByAlias.keySet());
  }

  /** A sample that the sheet does not list, or gives an unknown type, is a test sample. */
  public SampleType typeOf(String sample) {
    return SampleType.named(typeByAlias.getOrDefault(sample, "")).orElse(SampleType.TEST_SAMPLE);
  }

  /** The cells in the column {@code type} that name no {@link SampleType}. */
  public List<String> unknownTypes() {
    return typeByAlias.values().stream()
        .filter(type -> SampleType.named(type).isEmpty())
        .distinct()
        .toList();
  }

  /** The aliases by barcode, which are all of a sheet that naming a read needs. */
  public Map<String, String> aliases() {
    return Collections.unmodifiableMap(aliasByBarcode);
  }

  static SampleSheet ofAliases(Map<String, String> aliases) {
    return new SampleSheet(aliases, Map.of());
  }

  public @Nullable String aliasOf(@Nullable String barcode) {
    return barcode == null || aliasByBarcode.isEmpty()
        ? null
        : aliasByBarcode.get(Barcodes.typed(barcode));
  }
}
