package io.nearmiss.gateway.store.legacy;

import io.nearmiss.core.io.table.SpreadsheetText;
import io.nearmiss.core.io.table.SpreadsheetText.Row;
import io.nearmiss.core.sample.SampleSheet;
import io.nearmiss.core.sample.SampleSheet.Alias;
import io.nearmiss.core.sample.SampleType;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Reads a sheet as the releases did that knew no flow cells, so that their runs keep their samples.
 */
public final class SheetsV1 {
  private SheetsV1() {}

  public static SampleSheet read(String text) {
    Map<String, Alias> aliases = new HashMap<>();
    Map<String, SampleType> types = new HashMap<>();
    List<String> header = List.of();
    int barcode = -1;
    int alias = -1;
    int type = -1;
    for (Row row : SpreadsheetText.rows(text, "the sample sheet")) {
      if (barcode < 0 || alias < 0) {
        header = row.cells();
        List<String> headings =
            header.stream()
                .map(cell -> cell.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", ""))
                .toList();
        barcode = column(headings, "barcode");
        alias =
            column(headings, "alias", "barcodealias", "samplename", "sample", "name", "sampleid");
        type = column(headings, "type", "sampletype");
      } else if (!row.cell(alias).isEmpty() && !row.cells().equals(header)) {
        String name = row.cell(alias).replaceAll("[\\h\\v]+", " ");
        aliases.computeIfAbsent(
            SampleSheet.keyOf(row.cell(barcode)), key -> new Alias(key, "", "", name));
        types.merge(
            name,
            SampleType.named(type < 0 ? "" : row.cell(type)).orElse(SampleType.TEST_SAMPLE),
            (first, later) -> first == SampleType.TEST_SAMPLE ? later : first);
      }
    }
    aliases.remove("");
    return new SampleSheet(List.copyOf(aliases.values()), types, List.of());
  }

  private static int column(List<String> headings, String... byChoice) {
    return Stream.of(byChoice)
        .mapToInt(headings::indexOf)
        .filter(at -> at >= 0)
        .findFirst()
        .orElse(-1);
  }
}
