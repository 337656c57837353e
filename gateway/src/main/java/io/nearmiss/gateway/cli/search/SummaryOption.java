package io.nearmiss.gateway.cli.search;

import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.io.write.TsvAsCsv;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Terminal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --summary}: a second, small table beside a command's rows. */
public final class SummaryOption {
  @Option(
      names = "--summary",
      paramLabel = "FILE",
      description =
          "Also write a table of counts for each pattern, primer pair or host sequence; - is standard output.")
  private @Nullable Path file;

  /** The table's file, if one is asked for. */
  public List<Path> files() {
    return file == null ? List.of() : List.of(file);
  }

  boolean isGiven() {
    return file != null;
  }

  /**
   * Opens the table's file, or gives null if none is asked for.
   *
   * @param others the command's other outputs, with - for standard output
   */
  public @Nullable Output open(Terminal terminal, List<Path> inputs, List<Path> others) {
    if (file == null) {
      return null;
    }
    Path place = file.toAbsolutePath().normalize();
    if (others.stream().anyMatch(other -> other.toAbsolutePath().normalize().equals(place))) {
      throw new BadSettingException(
          "--summary and another output both go to "
              + (isStandard(file) ? "standard output; give -o" : file));
    }
    Output output = isStandard(file) ? Output.standard(terminal) : Output.file(file, inputs);
    return file.toString().endsWith(".gz") ? output.compressed() : output;
  }

  public void write(@Nullable Output output, Supplier<String> table) {
    if (output != null) {
      boolean csv = String.valueOf(file).matches("(?i).*\\.csv(\\.gz)?");
      output.write(
          (csv ? TsvAsCsv.table(table.get()) : table.get()).getBytes(StandardCharsets.UTF_8));
      output.commit();
    }
  }

  private static boolean isStandard(Path file) {
    return file.equals(SequenceReader.STANDARD_INPUT);
  }
}
