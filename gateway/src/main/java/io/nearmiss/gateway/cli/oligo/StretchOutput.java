package io.nearmiss.gateway.cli.oligo;

import io.nearmiss.core.io.read.FileContent;
import io.nearmiss.core.io.write.StretchFormat;
import io.nearmiss.core.io.write.TsvAsCsv;
import io.nearmiss.gateway.cli.option.OutputOption;
import io.nearmiss.gateway.cli.terminal.CommandPart;
import io.nearmiss.gateway.cli.terminal.Output;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where and how {@code probes} and {@code amplicons} write the stretches that they find. */
final class StretchOutput extends CommandPart {
  private static final int BUFFER_CHARACTERS = 1 << 16;

  @Mixin OutputOption option = new OutputOption();

  @Option(
      names = "--format",
      paramLabel = "NAME",
      description =
          "tsv, bed or fasta (default: by -o's extension, which may also be csv; else tsv).")
  private @Nullable StretchFormat format;

  @Option(names = "--with-file", description = "Add the target's file to each row.")
  boolean withFile;

  private final StringBuilder buffer = new StringBuilder();
  private @Nullable Output output;
  private boolean csv;
  private boolean begun;

  StretchFormat format() {
    if (format == null) {
      format = StretchFormat.ofFile(option.plainName());
    }
    return format;
  }

  /** Opens the output, which the caller closes, and writes the header that the format has. */
  Output open(List<Path> inputs, Function<StretchFormat, String> header) {
    csv = format == null && option.plainName().endsWith(".csv");
    if (!csv && format == null && format() == StretchFormat.TSV) {
      option.warnOfDefault("TSV");
    }
    output =
        option.open(
            inputs, format() == StretchFormat.FASTA ? FileContent.FASTA : FileContent.OTHER);
    write(header.apply(format()), "file");
    return output;
  }

  void write(String record, String file) {
    buffer.append(withFile ? format().withField(record, "file", file) : record);
    if (buffer.length() >= BUFFER_CHARACTERS) {
      flush();
    }
  }

  void flush() {
    if (!buffer.isEmpty()) {
      String text = buffer.toString();
      text = !csv ? text : begun ? TsvAsCsv.rows(text) : TsvAsCsv.table(text);
      begun = true;
      Objects.requireNonNull(output).write(text.getBytes(StandardCharsets.UTF_8));
      buffer.setLength(0);
    }
  }
}
