package io.nearmiss.gateway.cli.detect;

import io.nearmiss.core.io.read.FileContent;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.report.CallFormat;
import io.nearmiss.core.report.CallTable;
import io.nearmiss.core.report.FindingTables;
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
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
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

  /** What goes into one file. */
  private record Content(FileContent kind, BiConsumer<CallTable, Output> writer) {
    static Content of(CallFormat format) {
      return new Content(
          format == CallFormat.CONSENSUS ? FileContent.FASTA : FileContent.OTHER,
          (table, out) -> table.write(format, out));
    }

    static Content of(FindingTables findings, Path file) {
      boolean csv = file.toString().matches("(?i).*\\.csv(\\.gz)?");
      return new Content(
          FileContent.OTHER,
          (table, out) -> Uncheck.run(() -> out.write(findings.bytes(table, csv))));
    }
  }

  /** The open outputs. Files appear together, once all are written. */
  static final class Opened implements AutoCloseable {
    private final Map<Output, Content> formats = new LinkedHashMap<>();

    void write(CallTable table) {
      formats.forEach((output, content) -> content.writer.accept(table, output));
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

  @Option(names = "--drugs", paramLabel = "FILE", description = "Also write each drug's verdict.")
  private @Nullable Path drugs;

  @Option(names = "--types", paramLabel = "FILE", description = "Also write the sequence types.")
  private @Nullable Path types;

  @Option(
      names = "--matrix",
      paramLabel = "FILE",
      description = "Also write each sample's allele of each gene or locus.")
  private @Nullable Path matrix;

  @Option(
      names = "--amplicons",
      paramLabel = "FILE",
      description = "Also write the depth of each amplicon of --primers.")
  private @Nullable Path amplicons;

  /** Refuses a table that would be empty, which a reader might take for a negative result. */
  void requireUseOf(Annotations annotations) {
    if (drugs != null
        && annotations.entries().stream().allMatch(entry -> entry.drugs().isEmpty())) {
      throw new BadSettingException(
          "--drugs needs a database of resistance, or --annotations that name drugs");
    }
    if (types != null && annotations.schemes().isEmpty()) {
      throw new BadSettingException("--types needs the folder of a typing scheme as a panel");
    }
    if (amplicons != null && annotations.primers().isEmpty()) {
      throw new BadSettingException("--amplicons needs --primers");
    }
  }

  /** The files that are written, where "-" is standard output. */
  List<Path> files() {
    return Stream.of(mainFile(), html, consensus, vcf, drugs, types, matrix, amplicons)
        .filter(Objects::nonNull)
        .toList();
  }

  /** Refuses, before any work is done, outputs that cannot be written or that clash. */
  Opened open(Terminal terminal, List<Path> inputs) {
    Map<Path, Content> wanted = new LinkedHashMap<>();
    Path main = mainFile();
    if (main != null) {
      wanted.put(main, Content.of(mainFormat(terminal)));
    } else if (output.file() != null) {
      throw new BadSettingException("--format none writes no table, so leave out -o");
    }
    want(html, _ -> Content.of(CallFormat.HTML), wanted);
    want(consensus, _ -> Content.of(CallFormat.CONSENSUS), wanted);
    want(vcf, _ -> Content.of(CallFormat.VCF), wanted);
    want(drugs, file -> Content.of(FindingTables.DRUGS, file), wanted);
    want(types, file -> Content.of(FindingTables.TYPES, file), wanted);
    want(matrix, file -> Content.of(FindingTables.MATRIX, file), wanted);
    want(amplicons, file -> Content.of(FindingTables.AMPLICONS, file), wanted);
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

  private static void want(
      @Nullable Path file, Function<Path, Content> content, Map<Path, Content> wanted) {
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
    wanted.put(file, content.apply(file));
  }

  private static Output open(Path file, Content content, Terminal terminal, List<Path> inputs) {
    if (file.equals(SequenceReader.STANDARD_INPUT)) {
      return Output.standard(terminal);
    }
    OutputOption.requireKnownCompression(file);
    Output opened = Output.file(file, inputs, content.kind);
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".gz") ? opened.compressed() : opened;
  }
}
