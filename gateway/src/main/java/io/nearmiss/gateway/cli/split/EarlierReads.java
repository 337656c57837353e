package io.nearmiss.gateway.cli.split;

import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Guards the reads in a file that a split replaces. An earlier split of the same input begins with
 * one of its reads. Any other file may be raw data, as after the slip {@code --unmatched *.fq}.
 */
final class EarlierReads {
  private final Path file;

  /** The file's first read, until the input has shown it. */
  private @Nullable String unseen;

  EarlierReads(Path file) {
    this.file = file;
    if (Files.isRegularFile(file) && !Output.isDescriptor(file)) {
      try (var reader = SequenceReader.open(file)) {
        SequenceBatch first = reader.next(1);
        unseen = first == null ? null : first.name(0);
      } catch (BadInputException _) {
        // It holds no reads.
      }
    }
  }

  void see(SequenceBatch input) {
    for (int record = 0; unseen != null && record < input.size(); record++) {
      unseen = input.name(record).equals(unseen) ? null : unseen;
    }
  }

  /** Moves the file aside, unless its reads were the input's. */
  void keepIfForeign(Terminal terminal) {
    if (unseen == null) {
      return;
    }
    try {
      Path real = file.toRealPath();
      Path kept = real;
      for (int copy = 1; Files.exists(kept); copy++) {
        kept = real.resolveSibling(real.getFileName() + ".~" + copy + "~");
      }
      Files.move(real, kept);
      terminal.warn(
          "%s held reads that are not in this input; they are kept in %s".formatted(file, kept));
    } catch (IOException e) {
      throw Output.cannotWrite(file.toString(), e);
    }
  }
}
