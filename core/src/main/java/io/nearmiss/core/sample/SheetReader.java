package io.nearmiss.core.sample;

import io.nearmiss.core.io.table.SpreadsheetText.Row;
import io.nearmiss.core.io.table.TableText;
import io.nearmiss.core.sample.SampleSheet.Alias;
import io.nearmiss.core.sequence.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a sample sheet, so that each row is applied, named in a warning, or refused. */
final class SheetReader {
  private static final String NAME = "the sample sheet";

  /**
   * What another encoding leaves of a word: undecodable bytes, nothing but accented letters, or the
   * pair of signs that an accent in UTF-8 becomes.
   */
  private static final Pattern GARBLED =
      Pattern.compile("\ufffd|[\u00c0-\u00ff]{4}|[ÂÃ][^\\p{ASCII}\\p{L}]");

  /** A custom kit's barcode or a folder's name, such as {@code barcode12a} or {@code NTC}. */
  private static final Pattern CUSTOM = Pattern.compile("[a-z][\\w.-]*");

  private static final Pattern BASES = Pattern.compile("(?i)[ACGTN+-]{6,}");

  private static final Pattern KNOWN_HEADING =
      Pattern.compile(
          "(sample|barcode)?alias|sample(id|name)?|name|(sample)?type|index|(flowcell|position)id|(in|ex)ternalbarcode|barcode");

  private final Row header;
  private final List<String> headings;
  private final List<Row> rows;
  private final Map<String, List<Alias>> aliases = new LinkedHashMap<>();
  private final Map<String, SampleType> types = new HashMap<>();
  private final Map<String, List<String>> linesByWarning = new LinkedHashMap<>();

  private SheetReader(Row header, List<Row> below) {
    this.header = header;
    headings = headingsOf(header);
    rows =
        below.stream()
            // The next section of an Illumina sheet.
            .takeWhile(row -> !row.cell(0).matches("\\[\\w+]"))
            .filter(row -> !String.join("", row.cells()).isEmpty())
            // The header of a second sheet pasted below.
            .filter(row -> !row.cells().equals(header.cells()))
            .toList();
  }

  static SampleSheet read(TableText table) {
    List<Row> all = table.rows(NAME);
    int start = 0;
    for (int i = 0; i < all.size(); i++) {
      start = all.get(i).cell(0).matches("(?i)\\[(BCLConvert_)?Data]") ? i + 1 : start;
    }
    for (int i = start; i < all.size(); i++) {
      List<String> headings = headingsOf(all.get(i));
      boolean names = Stream.of("sampleid", "samplename", "sample").anyMatch(headings::contains);
      boolean barcodes = headings.contains("barcode") || headings.contains("internalbarcode");
      long known = headings.stream().filter(KNOWN_HEADING.asMatchPredicate()).count();
      if ((names || barcodes) && (known > 1 || start > 0)) {
        return new SheetReader(all.get(i), all.subList(i + 1, all.size())).sheet();
      }
    }
    throw new BadInputException(
        NAME + " needs a header row with the columns barcode and alias, or sample and type");
  }

  private SampleSheet sheet() {
    for (String heading : List.of("barcode", "alias", "type", "sampleid", "flowcellid")) {
      if (headings.indexOf(heading) != headings.lastIndexOf(heading)) {
        throw fault(header, "two columns are headed " + header.cell(headings.indexOf(heading)));
      }
    }
    boolean indexes = rows.stream().allMatch(row -> BASES.matcher(cell(row, "barcode")).matches());
    if ((has("barcode") && !indexes) || has("internalbarcode", "flowcellid", "positionid")) {
      readBarcodes();
    } else {
      readSamples();
    }
    if (rows.isEmpty()) {
      throw new BadInputException(NAME + " has no row with both a barcode and an alias");
    }
    List<String> warnings = new ArrayList<>();
    for (var each : linesByWarning.entrySet()) {
      String lines =
          (each.getValue().size() > 1 ? "lines " : "line ") + String.join(", ", each.getValue());
      warnings.add(NAME + ", " + lines + ": " + each.getKey());
    }
    return new SampleSheet(
        aliases.values().stream().flatMap(List::stream).toList(), types, warnings);
  }

  private void readBarcodes() {
    // In MinKNOW's sheets, sample_id is the library: it is the same for all of a flow cell.
    boolean library =
        (rows.size() > 1 || has("flowcellid", "positionid", "experimentid", "kit"))
            && distinct("flowcellid", "positionid", "sampleid")
                == distinct("flowcellid", "positionid");
    List<String> aliasHeadings =
        List.of("alias", "barcodealias", "samplealias", "samplename", "sample", "name");
    String aliasHeading =
        aliasHeadings.stream()
            .filter(headings::contains)
            .findFirst()
            .orElse(library ? "" : "sampleid");
    boolean numbered = rows.stream().anyMatch(row -> Barcodes.isNumbered(keyOf(row)));
    for (Row row : rows) {
      String key = keyOf(row);
      String alias = cell(row, aliasHeading);
      String flowCell = ReadHeaders.firstOf(cell(row, "flowcellid"), cell(row, "positionid"));
      if (key.isEmpty() && !flowCell.isEmpty() && alias.isEmpty()) {
        alias = cell(row, "sampleid");
      } else if (key.isEmpty() && !alias.isEmpty() && has("barcode", "internalbarcode")) {
        throw fault(row, "\"%s\" has no barcode".formatted(alias));
      } else if (alias.isEmpty()
          && (typeOf(row) != SampleType.TEST_SAMPLE
              || (!has(aliasHeading) && !flowCell.isEmpty()))) {
        boolean shared = rows.stream().filter(other -> keyOf(other).equals(key)).count() > 1;
        String own = Barcodes.isBare(key) ? key : cell(row, "barcode");
        alias = shared && !flowCell.isEmpty() ? flowCell + "/" + own : own;
      }
      if (alias.isEmpty()) {
        warn(row, "there is no alias, so nothing is renamed");
      } else if (numbered && !key.isEmpty() && !CUSTOM.matcher(key).matches()) {
        // No read would match a cell such as #N/A, and the sample would go unnamed without a word.
        throw fault(
            row, "\"%s\" is not a barcode such as barcode07 or 7".formatted(cell(row, "barcode")));
      } else {
        add(row, key, alias);
      }
    }
  }

  /** Illumina's converters name files for Sample_ID, or the older ones for Sample_Name if given. */
  private void readSamples() {
    String idHeading = has("sampleid") ? "sampleid" : has("sample") ? "sample" : "samplename";
    Map<String, Row> rowById = new LinkedHashMap<>();
    rows.forEach(row -> rowById.putIfAbsent(cell(row, idHeading), row));
    List<String> ids = List.copyOf(rowById.keySet());
    Map<String, Long> idsByName =
        rowById.values().stream()
            .collect(Collectors.groupingBy(row -> cell(row, "samplename"), Collectors.counting()));
    Map<String, String> otherSpellings = new LinkedHashMap<>();
    for (Row row : rows) {
      String id = cell(row, idHeading);
      String name = cell(row, "samplename");
      if (id.codePoints().noneMatch(Character::isLetterOrDigit)) {
        warn(row, "no sample is named");
        continue;
      }
      boolean unique = idsByName.getOrDefault(name, 0L) == 1;
      String alias = ReadHeaders.firstOf(cell(row, "alias"), unique ? name : "", id);
      add(row, Barcodes.typed(id), alias);
      String inFiles = unique ? name : name + "_S" + (ids.indexOf(id) + 1);
      for (String spelling : name.isEmpty() ? List.of(id) : List.of(id, inFiles)) {
        if (!Barcodes.typed(spelling).equals(Barcodes.typed(id)) && rowById.containsKey(spelling)) {
          throw fault(
              row, "\"%s\" is the name of one sample and the id of another".formatted(name));
        }
        otherSpellings.put(Barcodes.typed(spelling), alias);
        otherSpellings.putIfAbsent(Barcodes.typed(spelling.replaceAll("[_ .]", "-")), alias);
      }
    }
    otherSpellings.forEach(
        (key, alias) -> aliases.putIfAbsent(key, List.of(new Alias(key, "", "", alias))));
  }

  private void add(Row row, String key, String name) {
    if (name.chars().anyMatch(Character::isISOControl)) {
      throw fault(row, "the alias holds a control character");
    } else if (GARBLED.matcher(name).find()) {
      throw fault(row, "\"%s\" is garbled; save the sheet as CSV UTF-8".formatted(name));
    }
    var alias = new Alias(key, cell(row, "flowcellid"), cell(row, "positionid"), name);
    List<Alias> earlier = aliases.computeIfAbsent(key, _ -> new ArrayList<>());
    for (Alias other : earlier) {
      if (!other.name().equals(name)
          && SampleSheet.fit(other.flowCell(), alias.flowCell())
          && SampleSheet.fit(other.position(), alias.position())) {
        throw fault(
            row,
            "%s is both \"%s\" and \"%s\"; a column flow_cell_id tells flow cells apart"
                .formatted(key.isEmpty() ? "the flow cell" : key, other.name(), name));
      }
    }
    earlier.add(alias);
    SampleType type = typeOf(row);
    if (SampleType.named(typeCell(row)).isEmpty()) {
      warn(row, "the type \"%s\" is taken for test_sample".formatted(typeCell(row)));
    } else if (!typeCell(row).isEmpty() && types.computeIfAbsent(name, _ -> type) != type) {
      throw fault(row, "\"%s\" has two types".formatted(name));
    }
  }

  /** A control that passed for a test sample would hide contamination. */
  private SampleType typeOf(Row row) {
    String type = typeCell(row);
    if (SampleType.named(type).isEmpty()
        && type.matches("(?i).*(control|ctrl|blank|ntc|\\bneg|\\bpos(\\b|itiv)).*")) {
      throw fault(
          row,
          "the type \"%s\" must be negative_control, no_template_control, positive_control or test_sample"
              .formatted(type));
    }
    return SampleType.named(type).orElse(SampleType.TEST_SAMPLE);
  }

  private String typeCell(Row row) {
    return cell(row, has("type") ? "type" : "sampletype");
  }

  private String keyOf(Row row) {
    String internal = cell(row, "internalbarcode");
    return internal.isEmpty()
        ? Barcodes.typed(cell(row, "barcode"))
        : Barcodes.dual(cell(row, "externalbarcode"), internal);
  }

  private long distinct(String... columns) {
    return rows.stream()
        .filter(row -> !cell(row, "sampleid").isEmpty())
        .map(row -> Stream.of(columns).map(column -> cell(row, column)).toList())
        .distinct()
        .count();
  }

  private boolean has(String... anyOf) {
    return Stream.of(anyOf).anyMatch(heading -> !heading.isEmpty() && headings.contains(heading));
  }

  private String cell(Row row, String heading) {
    return has(heading) ? row.cell(headings.indexOf(heading)).replaceAll("[\\h\\v]+", " ") : "";
  }

  private void warn(Row row, String warning) {
    linesByWarning.computeIfAbsent(warning, _ -> new ArrayList<>()).add(Long.toString(row.line()));
  }

  private static List<String> headingsOf(Row row) {
    return row.cells().stream()
        .map(cell -> cell.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", ""))
        .toList();
  }

  private static BadInputException fault(Row row, String cause) {
    return BadInputException.atLine(NAME, row.line(), cause);
  }
}
