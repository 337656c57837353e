package io.nearmiss.gateway.cli.detect;

import io.nearmiss.core.io.read.FileContent;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.report.CallFormat;
import io.nearmiss.core.report.CallTable;
import io.nearmiss.core.report.FindingTables;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.gateway.cli.option.OutputOption;
import io.nearmiss.gateway.cli.terminal.CommandPart;
import io.nearmiss.gateway.cli.terminal.Output;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where {@code detect} writes its calls, and in which formats. */
final class CallOutputs extends CommandPart {
  private static final String NO_TABLE = "none";

  static final class FormatNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Stream.concat(CallFormat.names().stream(), Stream.of(NO_TABLE)).iterator();
    }
  }

  /** The open outputs. Files appear together, once all are written. */
  final class Opened implements AutoCloseable {
    private final Map<Output, Function<CallTable, byte[]>> formats = new LinkedHashMap<>();
    private final List<Path> files = new ArrayList<>();
    private final List<Path> inputs;

    private Opened(List<Path> inputs) {
      this.inputs = inputs;
    }

    private void add(@Nullable Path file, CallFormat format) {
      add(
          file,
          format == CallFormat.CONSENSUS ? FileContent.FASTA : FileContent.OTHER,
          table -> table.bytes(format));
    }

    private void add(@Nullable Path file, FindingTables findings) {
      add(
          file,
          FileContent.OTHER,
          table -> findings.bytes(table, String.valueOf(file).matches("(?i).*\\.csv(\\.gz)?")));
    }

    private void add(@Nullable Path file, FileContent kind, Function<CallTable, byte[]> content) {
      if (file != null) {
        Output.requireDistinct(file, files);
        files.add(file);
        formats.put(Output.named(file, terminal(), inputs, kind), content);
      }
    }

    void write(CallTable table) {
      formats.forEach((output, content) -> output.write(content.apply(table)));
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
  Opened open(List<Path> inputs) {
    if (mainFile() == null && output.file() != null) {
      throw new BadSettingException("--format none writes no table, so leave out -o");
    }
    var opened = new Opened(inputs);
    try {
      if (mainFile() != null) {
        opened.add(mainFile(), output.callFormat(format));
      }
      opened.add(html, CallFormat.HTML);
      opened.add(consensus, CallFormat.CONSENSUS);
      opened.add(vcf, CallFormat.VCF);
      opened.add(drugs, FindingTables.DRUGS);
      opened.add(types, FindingTables.TYPES);
      opened.add(matrix, FindingTables.MATRIX);
      opened.add(amplicons, FindingTables.AMPLICONS);
    } catch (RuntimeException e) {
      opened.close();
      throw e;
    }
    output.opened();
    return opened;
  }

  private @Nullable Path mainFile() {
    return NO_TABLE.equalsIgnoreCase(format) ? null : output.place();
  }
}
