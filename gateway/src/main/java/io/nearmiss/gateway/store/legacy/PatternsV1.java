package io.nearmiss.gateway.store.legacy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.nearmiss.core.io.read.DecodedStream;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.io.table.SpreadsheetText;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** The patterns of a file that the first release accepted, as it numbered and spelt them. */
public final class PatternsV1 {
  private static final Pattern SEQUENCE_FILE =
      Pattern.compile("BAM\1|(?:\u00ef\u00bb\u00bf)?\\s*+(?:;[^\r\n]*+\\s*+)*+[>@]");

  private final Set<String> seen = new HashSet<>();
  private final ByteRows.Builder names = new ByteRows.Builder();
  private final ByteRows.Builder letters = new ByteRows.Builder();

  private PatternsV1() {}

  public static SequenceBatch read(Path file) {
    var patterns = new PatternsV1();
    try (InputStream in = new DecodedStream(new FileInputStream(file.toFile()))) {
      patterns.add(in.readAllBytes(), file.toString());
    } catch (IOException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
    return SequenceBatch.bare(patterns.names.take(), patterns.letters.take());
  }

  private void add(byte[] bytes, String fileName) {
    String head = new String(bytes, 0, Math.min(bytes.length, 1 << 16), ISO_8859_1);
    if (!SEQUENCE_FILE.matcher(head).lookingAt()) {
      new TableV1(SpreadsheetText.rows(SpreadsheetText.decode(bytes), fileName), fileName)
          .forEach(this::add);
      return;
    }
    try (var reader = SequenceReader.open(new ByteArrayInputStream(bytes), fileName)) {
      for (SequenceBatch batch; (batch = reader.next(1 << 20)) != null; ) {
        for (int i = 0; i < batch.size(); i++) {
          add(batch.name(i), batch.letters().text(i));
        }
      }
    }
  }

  private void add(String name, String pattern) {
    if (seen.add(name)) {
      names.append(name).endRow();
      letters.append(pattern).endRow();
    }
  }
}
