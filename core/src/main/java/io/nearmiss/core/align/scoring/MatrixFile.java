package io.nearmiss.core.align.scoring;

import io.nearmiss.core.io.table.SpreadsheetText;
import io.nearmiss.core.sequence.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;

/**
 * Reads substitution matrices in NCBI's format: comments after {@code #}, a line of letters, then a
 * row of scores for each letter. Commas, semicolons and quotes count as spaces, so a matrix that
 * went through a spreadsheet reads the same.
 */
public final class MatrixFile {
  /** The name of the built-in matrix. */
  public static final String BLOSUM62 = "BLOSUM62";

  private static final int MAX_BYTES = 1 << 20;
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?[0-9]{1,20}(\\.[0-9]{0,20})?([eE][-+]?[0-9]{1,2})?");

  private final String source;
  private final Map<Character, List<Integer>> rows = new HashMap<>();
  private String letters = "";
  private int line;

  private MatrixFile(String source) {
    this.source = source;
  }

  public static SubstitutionMatrix blosum62() {
    return parse(
        BLOSUM62, Uncheck.get(() -> IOUtils.toByteArray(MatrixFile.class.getResource(BLOSUM62))));
  }

  public static SubstitutionMatrix read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return parse(file.toString(), in.readNBytes(MAX_BYTES + 1));
    } catch (NoSuchFileException e) {
      throw new BadInputException(file + ": no such file; the built-in matrix is BLOSUM62", e);
    } catch (IOException e) {
      throw new BadInputException(file + ": cannot be read: " + e.getMessage(), e);
    }
  }

  public static SubstitutionMatrix parse(String source, byte[] bytes) {
    if (bytes.length > MAX_BYTES) {
      throw new BadInputException(source + ": too large for a substitution matrix");
    }
    var file = new MatrixFile(source);
    SpreadsheetText.decode(bytes).lines().forEach(file::take);
    return file.matrix();
  }

  /** The matrix as the text of a file. */
  public static String text(SubstitutionMatrix matrix) {
    String letters = matrix.letters();
    var text = new StringBuilder(String.join(" ", letters.split("", -1)));
    for (int row = 0; row < letters.length(); row++) {
      text.append('\n').append(letters.charAt(row));
      for (int column = 0; column < letters.length(); column++) {
        text.append(' ').append(matrix.score(row, column));
      }
    }
    return text.toString();
  }

  private void take(String text) {
    line++;
    String content = text.replaceFirst("(?s)#.*", "").replaceAll("[\\h,;\"\\uFEFF]+", " ").strip();
    if (content.isEmpty() || (line == 1 && content.startsWith("sep="))) {
      return;
    }
    List<String> fields = Arrays.asList(content.split(" ", -1));
    if (letters.isEmpty()) {
      takeColumns(fields);
      return;
    }
    char letter = rowLetter(fields.getFirst());
    if (fields.size() - 1 != letters.length()) {
      throw fault(
          "row %c has %d scores, not %d".formatted(letter, fields.size() - 1, letters.length()));
    }
    if (rows.put(letter, fields.stream().skip(1).map(this::score).toList()) != null) {
      throw fault("row " + letter + " appears twice");
    }
  }

  private void takeColumns(List<String> fields) {
    // A spreadsheet may have a word above the rows' letters.
    boolean cornerLabel = fields.size() > 2 && fields.getFirst().length() > 1;
    for (String field : fields.subList(cornerLabel ? 1 : 0, fields.size())) {
      if (!isLetter(field)) {
        throw fault(
            "a column is headed by one letter, not " + quoted(field) + "; begin a title with #");
      }
      if (letters.contains(field)) {
        throw fault("column " + field + " appears twice");
      }
      letters += field;
    }
  }

  /** The letter of a row as its column has it, which may be in the other case. */
  private char rowLetter(String field) {
    if (!isLetter(field)) {
      throw fault("a row begins with its letter, not " + quoted(field));
    }
    char letter = field.charAt(0);
    for (char form :
        List.of(letter, Character.toUpperCase(letter), Character.toLowerCase(letter))) {
      if (letters.indexOf(form) >= 0) {
        return form;
      }
    }
    throw fault("row " + letter + " has no column");
  }

  private static boolean isLetter(String field) {
    return field.length() == 1 && field.charAt(0) > ' ' && field.charAt(0) <= '~';
  }

  /** Takes whole numbers in any of the forms that programs print, and with a typeset minus. */
  private int score(String field) {
    String number = field.replace('−', '-').replace('–', '-');
    BigDecimal score = NUMBER.matcher(number).matches() ? new BigDecimal(number) : null;
    if (score == null || score.stripTrailingZeros().scale() > 0) {
      throw fault(quoted(field) + " is not a whole number");
    }
    if (score.abs().doubleValue() > Scoring.MAX_VALUE) {
      throw fault("the score " + number + " is beyond " + Scoring.MAX_VALUE);
    }
    return score.intValue();
  }

  private SubstitutionMatrix matrix() {
    if (letters.isEmpty()) {
      throw new BadInputException(source + ": holds no matrix");
    }
    List<Integer> scores = new ArrayList<>();
    for (int i = 0; i < letters.length(); i++) {
      List<Integer> row = rows.get(letters.charAt(i));
      if (row == null) {
        throw new BadInputException(source + ": row " + letters.charAt(i) + " is missing");
      }
      scores.addAll(row);
    }
    return new SubstitutionMatrix(letters, scores);
  }

  private static String quoted(String field) {
    return "'" + field.substring(0, Math.min(20, field.length())).replaceAll("\\p{C}", "?") + "'";
  }

  private BadInputException fault(String cause) {
    return new BadInputException(source + ": line " + line + ": " + cause);
  }
}
