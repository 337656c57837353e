package io.nearmiss.core.align;

import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.table.SpreadsheetText;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Reads substitution matrices in NCBI's format: comments after {@code #}, a line of letters, then a
 * row of scores for each letter. Commas, semicolons and quotes count as spaces, so a matrix that
 * went through a spreadsheet reads the same.
 */
public final class MatrixFile {
  /** The name of the built-in matrix. */
  public static final String BLOSUM62 = "BLOSUM62";

  private static final int MAX_BYTES = 1 << 20;

  private final String source;
  private final Map<Character, List<Integer>> rows = new HashMap<>();
  private String letters = "";
  private int line;

  private MatrixFile(String source) {
    this.source = source;
  }

  public static SubstitutionMatrix blosum62() {
    try (InputStream in = MatrixFile.class.getResourceAsStream(BLOSUM62)) {
      return parse(BLOSUM62, Objects.requireNonNull(in).readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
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
      fields.forEach(this::takeColumn);
      return;
    }
    char letter = letter(fields.getFirst());
    if (letters.indexOf(letter) < 0) {
      throw fault("row " + letter + " has no column");
    }
    if (fields.size() - 1 != letters.length()) {
      throw fault(
          "row %c has %d scores, not %d".formatted(letter, fields.size() - 1, letters.length()));
    }
    if (rows.put(letter, fields.stream().skip(1).map(this::score).toList()) != null) {
      throw fault("row " + letter + " appears twice");
    }
  }

  private void takeColumn(String field) {
    char letter = letter(field);
    if (letters.indexOf(letter) >= 0) {
      throw fault("column " + letter + " appears twice");
    }
    letters += letter;
  }

  private char letter(String field) {
    if (field.length() != 1 || field.charAt(0) <= ' ' || field.charAt(0) > '~') {
      throw fault("expected one letter, not " + quoted(field));
    }
    return field.charAt(0);
  }

  private int score(String field) {
    if (!field.matches("[-+]?[0-9]{1,9}(\\.0*)?")) {
      throw fault(quoted(field) + " is not a whole number");
    }
    int score = (int) Double.parseDouble(field);
    if (Math.abs(score) > Scoring.MAX_VALUE) {
      throw fault("the score " + score + " is beyond " + Scoring.MAX_VALUE);
    }
    return score;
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
