package io.nearmiss.gateway.cli.detect;

import io.nearmiss.core.io.read.FileContent;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.report.CallFormat;
import io.nearmiss.core.report.CallTable;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.gateway.cli.option.OutputOption;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Terminal;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where {@code detect} writes its calls, and in which formats. */
final class CallOutputs {
  private static final String NO_TABLE = "none";

  static final class FormatNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Stream.concat(CallFormat.names().stream(), Stream.of(NO_TABLE)).iterator();
    }
  }

  /** The open outputs. Files appear together, once all are written. */
  static final class Opened implements AutoCloseable {
    private final Map<Output, CallFormat> formats = new LinkedHashMap<>();

    void write(CallTable table) {
      formats.forEach((output, format) -> table.write(format, output));
    }

    void commit() {
      formats.keySet().forEach(Output::commit);
    }

    @Override
    public void close() {
      formats.keySet().forEach(Output::close);
    }
  }

  @Mixin private OutputOption output = new OutputOption();

  @Option(
      names = "--format",
      completionCandidates = FormatNames.class,
      paramLabel = "NAME",
      description =
          "tsv, csv, json, hamronization, table or none (default: by -o's extension; else table on a"
              + " terminal, and tsv elsewhere).")
  private @Nullable String format;

  @Option(names = "--html", paramLabel = "FILE", description = "Also write a printable report.")
  private @Nullable Path html;

  @Option(
      names = "--consensus",
      paramLabel = "FILE",
      description = "Also write each gene's consensus, as FASTA.")
  private @Nullable Path consensus;

  @Option(names = "--vcf", paramLabel = "FILE", description = "Also write the changes, as VCF.")
  private @Nullable Path vcf;

  /** The files that are written, where "-" is standard output. */
  List<Path> files() {
    return Stream.of(mainFile(), html, consensus, vcf).filter(Objects::nonNull).toList();
  }

  /** Refuses, before any work is done, outputs that cannot be written or that clash. */
  Opened open(Terminal terminal, List<Path> inputs) {
    Map<Path, CallFormat> wanted = new LinkedHashMap<>();
    Path main = mainFile();
    if (main != null) {
      wanted.put(main, mainFormat(terminal));
    } else if (output.file() != null) {
      throw new BadSettingException("--format none writes no table, so leave out -o");
    }
    want(html, CallFormat.HTML, wanted);
    want(consensus, CallFormat.CONSENSUS, wanted);
    want(vcf, CallFormat.VCF, wanted);
    var opened = new Opened();
    try {
      wanted.forEach((file, each) -> opened.formats.put(open(file, each, terminal, inputs), each));
    } catch (RuntimeException e) {
      opened.close();
      throw e;
    }
    output.opened();
    return opened;
  }

  private @Nullable Path mainFile() {
    return NO_TABLE.equalsIgnoreCase(format)
        ? null
        : Objects.requireNonNullElse(output.file(), SequenceReader.STANDARD_INPUT);
  }

  private CallFormat mainFormat(Terminal terminal) {
    if (format != null) {
      return CallFormat.named(format);
    }
    if (output.isScreen(terminal)) {
      return CallFormat.TABLE;
    }
    Optional<CallFormat> implied = CallFormat.ofFileName(output.plainName());
    if (implied.isEmpty()) {
      output.warnOfDefault("TSV", terminal);
    }
    return implied.orElse(CallFormat.TSV);
  }

  private static void want(@Nullable Path file, CallFormat format, Map<Path, CallFormat> wanted) {
    if (file == null) {
      return;
    }
    Path whole = file.toAbsolutePath().normalize();
    if (wanted.keySet().stream()
        .anyMatch(other -> other.toAbsolutePath().normalize().equals(whole))) {
      throw new BadSettingException(
          file.equals(SequenceReader.STANDARD_INPUT)
              ? "standard output can take only one output; give the others files"
              : file + " is named for two outputs");
    }
    wanted.put(file, format);
  }

  private static Output open(Path file, CallFormat format, Terminal terminal, List<Path> inputs) {
    if (file.equals(SequenceReader.STANDARD_INPUT)) {
      return Output.standard(terminal);
    }
    OutputOption.requireKnownCompression(file);
    Output opened =
        Output.file(
            file, inputs, format == CallFormat.CONSENSUS ? FileContent.FASTA : FileContent.OTHER);
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".gz") ? opened.compressed() : opened;
  }
}
