package io.nearmiss.gateway.cli.option;

import io.nearmiss.core.io.read.FileContent;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.io.write.OutputFormat;
import io.nearmiss.core.report.CallFormat;
import io.nearmiss.gateway.cli.terminal.CommandPart;
import io.nearmiss.gateway.cli.terminal.Output;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** {@code -o}. */
public final class OutputOption extends CommandPart {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write here instead of to standard output. The file appears only on success.")
  private @Nullable Path file;

  /** Waits until the file is open, since it would only confuse before a refusal. */
  private Runnable formatWarning = () -> {};

  /** The file, or null for standard output. */
  public @Nullable Path file() {
    return file == null || file.toString().equals("-") ? null : file;
  }

  /** The file, or - for standard output. */
  public Path place() {
    return Objects.requireNonNullElse(file, SequenceReader.STANDARD_INPUT);
  }

  /** The file's name in lower case, without a last ".gz"; empty for standard output. */
  public String plainName() {
    return name().replaceFirst("\\.gz$", "");
  }

  public boolean wantsGzip() {
    return name().endsWith(".gz");
  }

  /** The format of this name if one is given, else the one that the file's name implies. */
  public OutputFormat hitFormat(@Nullable String given) {
    return given != null
        ? OutputFormat.named(given)
        : OutputFormat.ofFileName(name()).orElse(OutputFormat.TSV);
  }

  /**
   * The same for calls, which come as a table on a terminal. It warns as {@link #warnOfDefault}
   * does.
   */
  public CallFormat callFormat(@Nullable String given) {
    if (given != null || isScreen()) {
      return given != null ? CallFormat.named(given) : CallFormat.TABLE;
    }
    Optional<CallFormat> implied = CallFormat.ofFileName(plainName());
    if (implied.isEmpty()) {
      warnOfDefault("TSV");
    }
    return implied.orElse(CallFormat.TSV);
  }

  /** Warns if hits get TSV although the file's extension suggests something else. */
  public void warnIfTsvByDefault(@Nullable String givenFormat) {
    if (givenFormat == null && OutputFormat.ofFileName(name()).isEmpty()) {
      warnOfDefault("TSV");
    }
  }

  /**
   * Has {@link #open} warn that the default format is written, unless the extension is one for any
   * text.
   */
  public void warnOfDefault(String format) {
    String name = plainName();
    if (name.matches(".*[^/]\\.[a-z][a-z0-9]{0,5}")
        && !name.matches(".*\\.(tsv|tab|txt|out|hits|log|tmp|bz2|xz|zst|zip)")) {
      formatWarning =
          () ->
              warn(
                  "%s gets %s, since its extension names no format of this command; --format chooses one"
                      .formatted(file, format));
    }
  }

  /** Whether the results appear on a terminal. */
  public boolean isScreen() {
    return file() == null && terminal().outIsScreen();
  }

  /** Opens the output, which compresses if its name asks for that. */
  public Output open(List<Path> inputs) {
    return open(inputs, FileContent.OTHER);
  }

  /** As above, for output that may be sequences. */
  public Output open(List<Path> inputs, FileContent written) {
    Output output = Output.named(place(), terminal(), withOtherFiles(inputs), written);
    opened();
    return output;
  }

  /** Opens the output for a caller that does any compressing itself. */
  public Output openRaw(List<Path> inputs) {
    Output.requireKnownCompression(place());
    Path chosen = file();
    Output output =
        chosen == null ? Output.standard(terminal()) : Output.file(chosen, withOtherFiles(inputs));
    opened();
    return output;
  }

  /** Gives the warning that waited for the file. A caller that opens the file itself calls this. */
  public void opened() {
    formatWarning.run();
  }

  /** Adds the files that other options name, such as a sample sheet. */
  private List<Path> withOtherFiles(List<Path> inputs) {
    List<Path> all = new ArrayList<>(inputs);
    for (OptionSpec option : command().options()) {
      if (!option.longestName().equals("--output")
          && option.isValueGettable()
          && option.getValue() instanceof Path other
          && !other.equals(SequenceReader.STANDARD_INPUT)) {
        all.add(other);
      }
    }
    return all;
  }

  private String name() {
    return Objects.toString(file(), "").toLowerCase(Locale.ROOT);
  }
}
