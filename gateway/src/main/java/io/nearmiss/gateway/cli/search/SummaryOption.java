package io.nearmiss.gateway.cli.search;

import io.nearmiss.core.io.read.FileContent;
import io.nearmiss.core.io.write.TsvAsCsv;
import io.nearmiss.gateway.cli.terminal.CommandPart;
import io.nearmiss.gateway.cli.terminal.Output;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --summary}: a second, small table beside a command's rows. */
public final class SummaryOption extends CommandPart {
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
  public @Nullable Output open(List<Path> inputs, List<Path> others) {
    if (file == null) {
      return null;
    }
    Output.requireDistinct(file, others);
    return Output.named(file, terminal(), inputs, FileContent.OTHER);
  }

  public void write(@Nullable Output output, Supplier<String> table) {
    if (output != null) {
      boolean csv = String.valueOf(file).matches("(?i).*\\.csv(\\.gz)?");
      output.write(
          (csv ? TsvAsCsv.table(table.get()) : table.get()).getBytes(StandardCharsets.UTF_8));
      output.commit();
    }
  }
}
