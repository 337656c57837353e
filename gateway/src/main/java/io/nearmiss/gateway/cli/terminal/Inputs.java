package io.nearmiss.gateway.cli.terminal;

import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.io.table.SpreadsheetText;
import io.nearmiss.core.io.table.TableText;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.BadSettingException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/** The files that a command is given to read. */
public final class Inputs {
  private Inputs() {}

  /** Refuses, before any work is done, inputs that cannot all be read. */
  public static void requireReadable(List<Path> files) {
    if (Collections.frequency(files, SequenceReader.STANDARD_INPUT) > 1) {
      throw new BadSettingException("standard input (-) can be read only once");
    }
    files.forEach(SequenceReader::requireReadable);
  }

  /**
   * The shell turns {@code -r *.fa} into one reference and further inputs. Those give themselves
   * away by a name that is more like the reference's than the other inputs' names are.
   */
  public static void warnOfStrayReferences(
      List<Path> references, List<Path> inputs, Terminal terminal) {
    if (references.size() != 1) {
      return;
    }
    Path reference = references.getFirst();
    int least = inputs.stream().mapToInt(input -> likeness(reference, input)).min().orElse(0);
    List<Path> strays =
        inputs.stream().filter(input -> likeness(reference, input) > least).toList();
    if (!strays.isEmpty()) {
      terminal.warn(
          "only %s is the reference, and %s%s searched against it; if that is not meant, repeat -r for each file"
              .formatted(
                  reference,
                  strays.getFirst(),
                  strays.size() > 1 ? " and " + (strays.size() - 1) + " more are" : " is"));
    }
  }

  /** 0 for another folder or extension; otherwise more, the more the names start alike. */
  private static int likeness(Path reference, Path input) {
    String one = String.valueOf(reference.getFileName());
    String other = String.valueOf(input.getFileName());
    String extension = one.replaceFirst(".*?((\\.[^.]+)?(\\.(gz|bz2|xz|zst))?)$", "$1");
    boolean alike =
        Objects.equals(reference.getParent(), input.getParent()) && other.endsWith(extension);
    return !alike || extension.isEmpty() || one.equals(other)
        ? 0
        : 1 + Arrays.mismatch(one.toCharArray(), other.toCharArray());
  }

  /** The text of a small file or pipe, in any encoding that Windows programs save. */
  public static String smallText(Path file, String kind) throws IOException {
    SequenceReader.requireReadable(file);
    try (InputStream stream = Files.newInputStream(file)) {
      byte[] bytes = stream.readNBytes(1 << 20);
      if (stream.read() >= 0) {
        throw new BadInputException(file + " is over 1 MB, too large for " + kind);
      }
      return SpreadsheetText.decode(bytes).replaceFirst("^\ufeff", "");
    }
  }

  /** {@code kind} says what the file should be, such as "a sample sheet". */
  public static TableText table(Path file, String kind, int megabytes) throws IOException {
    SequenceReader.requireReadable(file);
    try (InputStream stream = Files.newInputStream(file)) {
      return TableText.read(stream, file.toString(), kind, megabytes);
    }
  }
}
