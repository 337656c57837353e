package io.nearmiss.core.io.table;

import com.github.pjfanning.xlsx.StreamingReader;
import io.nearmiss.core.io.table.SpreadsheetText.Row;
import io.nearmiss.core.sequence.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.poi.openxml4j.util.ZipSecureFile;
import org.apache.poi.ss.SpreadsheetVersion;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.DataFormatter;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.ss.util.NumberToTextConverter;
import org.jspecify.annotations.Nullable;

/** Reads the cells of an Excel workbook as Excel shows them. */
public final class Workbook {
  private static final int MAX_MEGABYTES = 100;
  private static final int MAX_ROWS = SpreadsheetVersion.EXCEL2007.getMaxRows();

  private final String fileName;
  private final DataFormatter formatter = new DataFormatter(Locale.US);

  private Workbook(String fileName) {
    this.fileName = fileName;
    formatter.setUseCachedValuesForFormulaCells(true);
    // The limit is on the size, since an honest sheet may pack very well.
    ZipSecureFile.setMinInflateRatio(0);
  }

  /** Whether these bytes start as a workbook does, or any other zip archive. */
  public static boolean isZip(byte[] bytes) {
    return ZipArchiveInputStream.matches(bytes, bytes.length);
  }

  /** The first visible sheet that is not empty. A row's line is its number. */
  public static List<Row> rows(byte[] bytes, String fileName, Consumer<String> warnings) {
    try {
      return new Workbook(fileName).firstSheet(bytes, warnings);
    } catch (BadInputException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          fileName
              + ": a zip archive, or a spreadsheet that cannot be read; unpack it, or save it as .xlsx or CSV",
          e);
    }
  }

  private List<Row> firstSheet(byte[] bytes, Consumer<String> warnings) throws IOException {
    try (var zip =
        new ZipArchiveInputStream(new ByteArrayInputStream(bytes), "UTF-8", true, true)) {
      for (long unpacked = 0; zip.getNextEntry() != null; ) {
        unpacked += IOUtils.skip(zip, MAX_MEGABYTES * 1_000_000L + 1);
        requireSmall(unpacked, 0);
      }
    }
    List<Row> rows = List.of();
    String taken = "";
    try (var book =
        StreamingReader.builder().setAvoidTempFiles(true).open(new ByteArrayInputStream(bytes))) {
      for (int i = 0; i < book.getNumberOfSheets(); i++) {
        boolean hidden = book.isSheetHidden(i) || book.isSheetVeryHidden(i);
        List<Row> own = hidden ? List.of() : rowsOf(book.getSheetAt(i));
        if (rows.isEmpty()) {
          rows = own;
          taken = book.getSheetName(i);
        } else if (!own.isEmpty()) {
          warnings.accept(
              "%s: only the sheet '%s' is read, and not '%s'"
                  .formatted(fileName, taken, book.getSheetName(i)));
        }
      }
    }
    return rows;
  }

  private List<Row> rowsOf(Sheet sheet) {
    List<Row> rows = new ArrayList<>();
    long size = 0;
    for (var row : sheet) {
      List<String> cells = new ArrayList<>();
      for (int column = 0; column < row.getLastCellNum(); column++) {
        cells.add(shown(row.getCell(column)).replaceAll("\\R", " "));
        // Gaps and shared strings take no room in the file.
        size += Integer.BYTES + cells.getLast().length();
        requireSmall(size, row.getRowNum());
      }
      Row.of(row.getRowNum() + 1, cells).ifPresent(rows::add);
    }
    return rows;
  }

  /** A number without a format keeps all its digits, or two long sample numbers would be one. */
  private String shown(@Nullable Cell cell) {
    // A formula that a script wrote has no value yet, though its type is a number.
    if (cell == null || cell.getStringCellValue().isEmpty()) {
      return "";
    }
    CellType type =
        cell.getCellType() == CellType.FORMULA
            ? cell.getCachedFormulaResultType()
            : cell.getCellType();
    if (type == CellType.STRING) {
      // The formatter would undo escapes such as _x005F_ a second time.
      return cell.getStringCellValue();
    }
    var style = cell.getCellStyle();
    return type == CellType.NUMERIC
            && (style == null || "General".equalsIgnoreCase(style.getDataFormatString()))
        ? NumberToTextConverter.toText(cell.getNumericCellValue())
        : formatter.formatCellValue(cell);
  }

  private void requireSmall(long bytes, int row) {
    if (bytes > MAX_MEGABYTES * 1_000_000L || row >= MAX_ROWS) {
      throw new BadInputException(
          fileName
              + ": too large; a workbook may unpack to "
              + MAX_MEGABYTES
              + " MB and have "
              + MAX_ROWS
              + " rows");
    }
  }
}
