package io.nearmiss.core.io.table;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes the least that makes an .xlsx file. */
final class Workbooks {
  private static final String RELATIONS =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

  private static final String MAIN =
      " xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
  private static final String PACKAGE = "http://schemas.openxmlformats.org/package/2006/";
  private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

  private Workbooks() {}

  /** Each sheet is lines of cells, parted by '|'. A number with a '!' is shown as 000. */
  static byte[] of(String... sheets) throws IOException {
    var bytes = new ByteArrayOutputStream();
    var listed = new StringBuilder();
    var links = new StringBuilder();
    try (var zip = new ZipOutputStream(bytes)) {
      for (int n = 1; n <= sheets.length; n++) {
        listed.append("<sheet name='Sheet%1$d' sheetId='%1$d' r:id='s%1$d'/>".formatted(n));
        links.append(
            "<Relationship Id='s%1$d' Type='%2$s/worksheet' Target='worksheets/sheet%1$d.xml'/>"
                .formatted(n, RELATIONS));
        add(
            zip,
            "xl/worksheets/sheet" + n + ".xml",
            "<worksheet"
                + MAIN
                + "><sheetData>"
                + rows(sheets[n - 1])
                + "</sheetData></worksheet>");
      }
      add(
          zip,
          "xl/workbook.xml",
          "<workbook"
              + MAIN
              + " xmlns:r='"
              + RELATIONS
              + "'><sheets>"
              + listed
              + "</sheets></workbook>");
      add(
          zip,
          "xl/styles.xml",
          "<styleSheet"
              + MAIN
              + "><numFmts><numFmt numFmtId='164' formatCode='000'/></numFmts><cellXfs><xf numFmtId='0'/><xf numFmtId='164'/></cellXfs></styleSheet>");
      String relations = "<Relationships xmlns='" + PACKAGE + "relationships'>%s</Relationships>";
      add(zip, "xl/_rels/workbook.xml.rels", relations.formatted(links));
      add(
          zip,
          "_rels/.rels",
          relations.formatted(
              "<Relationship Id='w' Type='"
                  + RELATIONS
                  + "/officeDocument' Target='xl/workbook.xml'/>"));
      add(
          zip,
          "[Content_Types].xml",
          """
          <Types xmlns='%1$scontent-types'>
          <Default Extension='rels' ContentType='application/vnd.openxmlformats-package.relationships+xml'/>
          <Default Extension='xml' ContentType='%2$sworksheet+xml'/>
          <Override PartName='/xl/styles.xml' ContentType='%2$sstyles+xml'/>
          <Override PartName='/xl/workbook.xml' ContentType='%2$ssheet.main+xml'/></Types>"""
              .formatted(PACKAGE, TYPE));
    }
    return bytes.toByteArray();
  }

  private static String rows(String sheet) {
    var xml = new StringBuilder();
    String[] lines = sheet.split("\n");
    for (int row = 1; row <= lines.length; row++) {
      xml.append("<row r='").append(row).append("'>");
      char column = 'A';
      for (String cell : lines[row - 1].split("\\|")) {
        String form =
            cell.startsWith("=")
                ? "<c r='%s%d'><f>%s</f><v></v></c>"
                : cell.matches("[\\d.]+!?")
                    ? "<c r='%s%d' s='" + (cell.endsWith("!") ? 1 : 0) + "'><v>%s</v></c>"
                    : "<c r='%s%d' t='inlineStr'><is><t>%s</t></is></c>";
        xml.append(form.formatted(column++, row, cell.replace("!", "")));
      }
      xml.append("</row>");
    }
    return xml.toString();
  }

  private static void add(ZipOutputStream zip, String name, String xml) throws IOException {
    zip.putNextEntry(new ZipEntry(name));
    zip.write(xml.getBytes(StandardCharsets.UTF_8));
  }
}
