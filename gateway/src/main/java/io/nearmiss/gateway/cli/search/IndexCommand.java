package io.nearmiss.gateway.cli.search;

import io.nearmiss.core.index.IndexFile;
import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.io.read.FileContent;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.gateway.cli.option.ThreadsOption;
import io.nearmiss.gateway.cli.terminal.ExitStatus;
import io.nearmiss.gateway.cli.terminal.Inputs;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Progress;
import io.nearmiss.gateway.cli.terminal.Subcommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "index",
    description = "Index a DNA reference, so that searches of it start quickly.",
    footer = {
      "  nearmiss index genome.fa -o genome.nmi",
      "  nearmiss index --stride 4 human.fa.gz -o human.nmi",
      "  nearmiss index human.fa.gz -o human.nmh"
    })
public final class IndexCommand extends Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "REFERENCE",
      description = "Sequence files, plain or compressed; - is standard input.")
  private List<Path> references = new ArrayList<>();

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "FILE",
      description = "The index to write: NAME.nmi, or NAME.nmh for a host of 'deplete'.")
  private Path file = Path.of("");

  @Option(
      names = "--stride",
      paramLabel = "N",
      description = "Index every Nth position: a smaller file, slower searches, the same hits.")
  private @Nullable Integer stride;

  @Mixin private ThreadsOption threads = new ThreadsOption();

  @Override
  public Integer call() throws IOException {
    checkSettings();
    try (var source = ReferenceSource.of(references, this::warn);
        var progress = Progress.start(terminal(), false, () -> "reading the reference")) {
      Catalog catalog = source.reference(Alphabet.DNA).catalog();
      String size = String.format(Locale.ROOT, "%,d bases", catalog.totalLetters());
      progress.show(() -> "indexing " + size);
      if (isHostIndex()) {
        IndexFile.writeHost(source.threads(threads.count()), file);
      } else {
        IndexFile.write(
            source, stride == null ? IndexFile.DEFAULT_STRIDE : stride, threads.count(), file);
      }
      if (terminal().errIsScreen()) {
        say(String.format(Locale.ROOT, "%s: %s in %,.1f MB", file, size, Files.size(file) / 1e6));
      }
    }
    return ExitStatus.DONE;
  }

  private boolean isHostIndex() {
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".nmh");
  }

  private void checkSettings() {
    if (stride != null && isHostIndex()) {
      throw new BadSettingException("a host index has no stride, so leave out --stride");
    }
    if (stride != null && (stride < 1 || stride > NeighbourhoodIndex.MAX_STRIDE)) {
      throw new BadSettingException(
          "--stride must be from 1 to " + NeighbourhoodIndex.MAX_STRIDE + ", not " + stride);
    }
    if (file.toString().equals("-") || (Files.exists(file) && !Files.isRegularFile(file))) {
      throw new BadSettingException("an index is mapped into memory, so -o must name a file");
    }
    Inputs.requireReadable(references);
    Output.requireWritable(file, references, FileContent.OTHER);
  }
}
