package io.nearmiss.gateway.cli.option;

import io.nearmiss.core.io.table.TableText;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.gateway.api.PanelTables;
import io.nearmiss.gateway.cli.terminal.Inputs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The tables that may go with a panel, for {@code detect} and for runs. */
public final class PanelOptions {
  @Option(
      names = "--annotations",
      paramLabel = "FILE",
      description =
          "A table with the columns target, class, drug, note and change, or a database's own table.")
  private @Nullable Path annotations;

  @Option(
      names = "--features",
      paramLabel = "FILE",
      description = "GFF3 that places genes on the targets.")
  private @Nullable Path features;

  @Option(
      names = "--primers",
      paramLabel = "FILE",
      description =
          "A tiled scheme's BED file. Its primers are masked, and --min-depth is 10 unless given.")
  private @Nullable Path primers;

  public List<Path> files() {
    return Stream.of(annotations, features, primers).filter(Objects::nonNull).toList();
  }

  /** Each file may have so many megabytes. */
  public PanelTables read(int megabytes) throws IOException {
    return new PanelTables(
        annotations == null ? null : table(annotations, megabytes),
        features == null ? null : table(features, megabytes).text(),
        primers == null ? null : table(primers, megabytes).text());
  }

  /** What the tables say, with messages that name their files. */
  public Annotations parse(PanelTables tables) {
    return tables.parse(nameOf(annotations), nameOf(features), nameOf(primers));
  }

  private static TableText table(Path file, int megabytes) throws IOException {
    TableText table = Inputs.table(file, "a panel's table", megabytes);
    if (table.text().isBlank()) {
      throw new BadInputException(file + " is empty");
    }
    return table;
  }

  private static String nameOf(@Nullable Path file) {
    return file == null ? "" : String.valueOf(file.getFileName());
  }
}
