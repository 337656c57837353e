package io.nearmiss.gateway.cli.search;

import io.nearmiss.core.io.table.ColumnChoice;
import io.nearmiss.core.io.table.PatternReader;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.gateway.cli.terminal.CommandPart;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which columns of a table hold the patterns and their names. */
public final class ColumnOptions extends CommandPart {
  @Option(
      names = "--pattern-column",
      paramLabel = "COLUMN",
      description =
          "A table's column of patterns, by heading or by number from 1 (may be repeated).")
  private List<String> patterns = new ArrayList<>();

  @Option(
      names = "--name-column",
      paramLabel = "COLUMN",
      description = "A table's column of names, by heading or by number from 1.")
  private @Nullable String name;

  public PatternReader reader(Alphabet alphabet) {
    return new PatternReader(alphabet, new ColumnChoice(patterns, name), this::say, this::warn);
  }
}
