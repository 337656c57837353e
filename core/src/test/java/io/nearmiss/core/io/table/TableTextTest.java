package io.nearmiss.core.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.nearmiss.core.io.table.SpreadsheetText.Row;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class TableTextTest {
  @Test
  void readsTheSameRowsHoweverTheTableWasSaved() throws IOException {
    byte[] csv = "sample,file\n\"Jos\u00e9, 1\",a.fq\n".getBytes(UTF_8);
    var gzip = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(gzip)) {
      out.write(csv);
    }
    byte[] workbook = Workbooks.of("sample|file\nJos\u00e9, 1|a.fq");
    var cells = List.of(List.of("sample", "file"), List.of("Jos\u00e9, 1", "a.fq"));

    for (byte[] saved : List.of(csv, gzip.toByteArray(), workbook)) {
      var table = TableText.read(new ByteArrayInputStream(saved), "sheet", "a sample sheet", 1);
      assertEquals(cells, table.rows("sheet").stream().map(Row::cells).toList());
      // A run keeps only the text.
      assertEquals(table.rows("sheet"), TableText.of(table.text()).rows("sheet"));
    }
  }
}
