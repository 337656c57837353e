package io.nearmiss.core.io.read;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;

/**
 * Reads sequences whose names must be unique. A record that repeats an earlier one's name and
 * letters is dropped with a warning; the same name with other letters is an error. Case tells
 * letters apart only in {@link Alphabet#TEXT}.
 */
public final class ReferenceReader {
  /** Few enough that a sink can stop the reading before names fill a small heap. */
  private static final int BATCH_LETTERS = 1 << 19;

  private static final int NAMES_SHOWN = 3;

  /** Stands for a record's letters, which are not kept: two unrelated checksums and the length. */
  private record Fingerprint(int length, long checksums) {}

  private final Alphabet alphabet;
  private final Map<String, Fingerprint> seen = new HashMap<>();
  private final List<String> merged = new ArrayList<>();
  private final byte[] folded = new byte[1 << 14];

  private ReferenceReader(Alphabet alphabet) {
    this.alphabet = alphabet;
  }

  /**
   * Gives the files' distinct records to the sink, in order. A file without records is refused.
   *
   * @param strict false if digits and signs among the letters draw only a warning. That is for the
   *     service, which takes a reference before it knows the alphabet, and must open what it once
   *     took
   */
  public static void read(
      List<Path> files,
      Alphabet alphabet,
      boolean strict,
      Consumer<String> warnings,
      Consumer<SequenceBatch> sink) {
    files.forEach(SequenceReader::requireReadable);
    var reader = new ReferenceReader(alphabet);
    for (Path file : files) {
      reader.readFile(file, new LetterCheck(alphabet, strict, warnings), sink);
      reader.warnOfMerged(SequenceReader.displayName(file), warnings);
    }
  }

  private void readFile(Path file, LetterCheck check, Consumer<SequenceBatch> sink) {
    String fileName = SequenceReader.displayName(file);
    long recordsBefore = 0;
    try (var reader = SequenceReader.open(file).checking(check)) {
      for (SequenceBatch batch; (batch = reader.next(BATCH_LETTERS)) != null; ) {
        passDistinct(batch, fileName, recordsBefore, sink);
        recordsBefore += batch.size();
      }
    }
    if (recordsBefore == 0) {
      throw new BadInputException(fileName + ": holds no sequences");
    }
  }

  private void passDistinct(
      SequenceBatch batch, String fileName, long recordsBefore, Consumer<SequenceBatch> sink) {
    int from = 0;
    for (int record = 0; record < batch.size(); record++) {
      String name = batch.name(record);
      Fingerprint letters = fingerprint(batch.letters(), record);
      Fingerprint earlier = seen.putIfAbsent(name, letters);
      if (earlier == null) {
        continue;
      }
      if (!earlier.equals(letters)) {
        throw new BadInputException(
            "%s: record %d (%s): an earlier record has this name and other letters; rename one"
                .formatted(fileName, recordsBefore + record + 1, name));
      }
      merged.add(name);
      if (from < record) {
        sink.accept(batch.slice(from, record));
      }
      from = record + 1;
    }
    if (from < batch.size()) {
      sink.accept(from == 0 ? batch : batch.slice(from, batch.size()));
    }
  }

  private void warnOfMerged(String fileName, Consumer<String> warnings) {
    if (!merged.isEmpty()) {
      List<String> distinct = merged.stream().distinct().toList();
      String names = String.join(", ", distinct.subList(0, Math.min(NAMES_SHOWN, distinct.size())));
      warnings.accept(
          "%s: merged %d %s the name and letters of an earlier one (%s%s)"
              .formatted(
                  fileName,
                  merged.size(),
                  merged.size() == 1 ? "record that repeats" : "records that repeat",
                  names,
                  distinct.size() > NAMES_SHOWN ? ", ..." : ""));
      merged.clear();
    }
  }

  private Fingerprint fingerprint(ByteRows letters, int record) {
    var one = new CRC32();
    var other = new CRC32C();
    for (int at = letters.start(record); at < letters.end(record); at += folded.length) {
      int count = Math.min(folded.length, letters.end(record) - at);
      System.arraycopy(letters.bytes(), at, folded, 0, count);
      if (alphabet != Alphabet.TEXT) {
        foldCase(folded, count);
      }
      one.update(folded, 0, count);
      other.update(folded, 0, count);
    }
    return new Fingerprint(letters.length(record), one.getValue() << 32 | other.getValue());
  }

  private static void foldCase(byte[] letters, int count) {
    for (int i = 0; i < count; i++) {
      letters[i] &= ~0x20;
    }
  }
}
