package io.nearmiss.gateway.cli.option;

import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Terminal;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code -o}. */
public final class OutputOption {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write here instead of to standard output. The file appears only when whole.")
  private @Nullable Path file;

  /** The file, or null for standard output. */
  public @Nullable Path file() {
    return file == null || file.toString().equals("-") ? null : file;
  }

  public Output open(Terminal terminal, List<Path> inputs) {
    Path chosen = file();
    return chosen == null ? Output.standard(terminal) : Output.file(chosen, inputs);
  }
}
