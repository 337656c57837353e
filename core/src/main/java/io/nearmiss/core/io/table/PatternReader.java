package io.nearmiss.core.io.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.nearmiss.core.index.IndexFile;
import io.nearmiss.core.io.read.ForeignFormat;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.SequenceBatch;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads the patterns of a sequence file, a table or a workbook, known by content. */
public final class PatternReader {
  private static final int MAX_MEGABYTES = 128;

  /** BAM, or a header after any byte-order mark, blanks and FASTA comments. */
  private static final Pattern SEQUENCE_FILE =
      Pattern.compile("BAM\1|(?:\u00ef\u00bb\u00bf)?\\s*+(?:;[^\r\n]*+\\s*+)*+[>@]");

  final PatternCells cells;
  final Consumer<String> warnings;
  private final ColumnChoice choice;
  private final Consumer<String> notes;

  /** {@code notes} is told which columns of each table were read. */
  public PatternReader(
      Alphabet alphabet, ColumnChoice choice, Consumer<String> notes, Consumer<String> warnings) {
    cells = new PatternCells(alphabet);
    this.choice = choice;
    this.notes = notes;
    this.warnings = warnings;
  }

  /** A file's patterns, of which there is at least one. It is read once, so it may be a pipe. */
  List<NamedPattern> read(Path file, boolean pairs) {
    String fileName = SequenceReader.displayName(file);
    byte[] bytes = contents(file, fileName);
    String head = new String(bytes, 0, Math.min(bytes.length, 1 << 16), ISO_8859_1);
    List<NamedPattern> patterns;
    if (Workbook.isZip(bytes)) {
      patterns = table(Workbook.rows(bytes, fileName, warnings), fileName, pairs);
    } else if (SEQUENCE_FILE.matcher(head).lookingAt()) {
      patterns = sequences(bytes, fileName);
    } else {
      Optional<ForeignFormat> foreign = ForeignFormat.of(head);
      if (foreign.isPresent()) {
        throw new BadInputException(fileName + ": " + foreign.get().explanation());
      }
      patterns = table(SpreadsheetText.rows(decode(bytes, fileName), fileName), fileName, pairs);
    }
    if (patterns.isEmpty()) {
      throw new BadInputException(fileName + ": holds no patterns");
    }
    return patterns;
  }

  /**
   * The letters of a pattern that is given on the command line, which messages call {@code label}.
   */
  public String literal(String text, String label) {
    String letters = cells.lettersOfAnyLength(text, () -> label + " '" + text + "'");
    if (letters.isEmpty()) {
      throw new BadInputException(label + " is empty");
    }
    return letters;
  }

  private List<NamedPattern> table(List<SpreadsheetText.Row> rows, String fileName, boolean pairs) {
    return new PatternTable(rows, fileName, cells, choice).read(pairs, notes, warnings);
  }

  private byte[] contents(Path file, String fileName) {
    SequenceReader.requireReadable(file);
    if (Files.isRegularFile(file) && IndexFile.isIndex(file)) {
      throw new BadInputException(fileName + ": an index can be searched, but holds no patterns");
    }
    boolean piped = file.equals(SequenceReader.STANDARD_INPUT);
    try (InputStream raw = piped ? System.in : new FileInputStream(fileName)) {
      return TableText.bytes(raw, fileName, "patterns; is this the target?", MAX_MEGABYTES);
    } catch (IOException e) {
      throw new BadInputException(fileName + ": " + e.getMessage(), e);
    }
  }

  private List<NamedPattern> sequences(byte[] bytes, String fileName) {
    List<NamedPattern> patterns = new ArrayList<>();
    try (var reader = SequenceReader.open(new ByteArrayInputStream(bytes), fileName)) {
      for (SequenceBatch batch; (batch = reader.next(1 << 20)) != null; ) {
        for (int i = 0; i < batch.size(); i++) {
          String place = fileName + ": record " + (patterns.size() + 1);
          String name = batch.name(i);
          String text = batch.letters().text(i);
          // The search itself warns of letters that are no bases.
          boolean asWritten =
              cells.alphabet() != Alphabet.DNA
                  || text.matches("[A-Z]*+") && Oligo.of(text).fault() != null;
          String letters =
              asWritten ? text : cells.lettersOfAnyLength(text, () -> place + " (" + name + ")");
          patterns.add(new NamedPattern(name, "", letters, place, NamedPattern.Site.NONE));
        }
      }
    }
    return patterns;
  }

  private String decode(byte[] bytes, String fileName) {
    String text = SpreadsheetText.decode(bytes);
    // Wide encodings are UTF-8 by now, so any other text was decoded by a guess.
    if (!text.equals(new String(bytes, UTF_8))) {
      warnings.accept(fileName + ": not UTF-8, so read as Windows-1252; check names with accents");
    } else if (text.indexOf('\ufffd') >= 0) {
      warnings.accept(fileName + ": some bytes are not UTF-8; check names, or save it as UTF-8");
    }
    return text;
  }
}
