package io.nearmiss.core.index;

import io.nearmiss.core.sequence.SequenceBatch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** Reads plain FASTA references. */
final class ReferenceReader {
  private ReferenceReader() {}

  static void read(List<Path> files, Consumer<String> warnings, Consumer<SequenceBatch> sink) {
    for (Path file : files) {
      try {
        for (String record : Files.readString(file).substring(1).split("\n>", -1)) {
          String[] parts = record.split("\n", 2);
          sink.accept(SequenceBatch.of(parts[0].split("\\s", 2)[0], parts[1].replace("\n", "")));
        }
      } catch (IOException e) {
        warnings.accept(file + " cannot be read");
        throw new UncheckedIOException(e);
      }
    }
  }
}
