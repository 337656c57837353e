package io.nearmiss.gateway.cli.split;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.io.read.FileContent;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.io.write.Bgzf;
import io.nearmiss.core.io.write.HitEncoder;
import io.nearmiss.core.io.write.OutputFormat;
import io.nearmiss.core.io.write.ReadText;
import io.nearmiss.core.io.write.SamOptions;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One file of {@link ReadSplit}: FASTA or FASTQ as the input was, or by its name SAM or BAM. */
final class ReadFile implements AutoCloseable {
  /** Which records a file takes: those that match or the others, and of mate 1, 2 or any (0). */
  record Share(boolean matched, int mate) {
    int[] of(SequenceBatch batch, BitSet withHits) {
      return IntStream.range(0, batch.size())
          .filter(
              record -> withHits.get(record) == matched && (mate == 0 || (record & 1) == mate - 1))
          .toArray();
    }
  }

  private final Path path;
  private final Share share;
  private final Output output;
  private final boolean gzip;
  private final EarlierReads earlier;
  private @Nullable HitEncoder unaligned;

  ReadFile(Path path, Share share, Terminal terminal, List<Path> inputs) {
    if (name(path).matches(".*\\.(bz2|xz|zst|zip|cram)")) {
      throw new BadSettingException(
          path + ": reads are compressed only as .gz or .bam; for another kind, use a pipe");
    }
    this.path = path;
    this.share = share;
    gzip = name(path).endsWith(".gz") && samFormat(path).orElse(null) != OutputFormat.BAM;
    output =
        path.equals(SequenceReader.STANDARD_INPUT)
            ? Output.standard(terminal)
            : Output.file(path, inputs, mayReplace(path));
    earlier = new EarlierReads(path);
  }

  /** Text is FASTA or FASTQ as the input turns out to be, which {@link #check} then holds it to. */
  private static FileContent mayReplace(Path path) {
    if (samFormat(path).isPresent()) {
      return FileContent.OTHER;
    }
    try {
      boolean fasta = Files.isRegularFile(path) && FileContent.of(path) == FileContent.FASTA;
      return fasta ? FileContent.FASTA : FileContent.FASTQ;
    } catch (IOException e) {
      throw Output.cannotWrite(path.toString(), e);
    }
  }

  static Optional<OutputFormat> samFormat(Path path) {
    return OutputFormat.ofFileName(name(path)).filter(OutputFormat::listsTargets);
  }

  boolean isText() {
    return samFormat(path).isEmpty();
  }

  /** Writes the header of SAM or BAM. */
  void start(boolean paired, SamOptions options) {
    OutputFormat format = samFormat(path).orElse(null);
    if (format != null) {
      SearchSpec spec = SearchSpec.of(Mode.MAP).set(Setting.PAIRED, paired).build();
      unaligned = format.encoder(spec, Catalog.of(Map.of()), null, options);
      write(compressed(unaligned.header()));
    }
  }

  /** Refuses to replace the other kind of text, and warns if the file's name promises that kind. */
  void check(boolean fastq, Terminal terminal) {
    if (!isText() || path.equals(SequenceReader.STANDARD_INPUT)) {
      return;
    }
    Output.requireWritable(path, List.of(), fastq ? FileContent.FASTQ : FileContent.FASTA);
    if (name(path).matches(fastq ? ".*\\.f(a|na|asta)(\\.gz)?" : ".*\\.f(ast)?q(\\.gz)?")) {
      terminal.warn("%s gets %s, as the input has".formatted(path, fastq ? "FASTQ" : "FASTA"));
    }
  }

  /** Any thread may call it. */
  byte[] encode(SequenceBatch batch, BitSet withHits, boolean fastq) {
    int[] records = share.of(batch, withHits);
    if (unaligned == null) {
      return compressed(ReadText.encode(batch, records, fastq));
    }
    SequenceBatch chosen = ReadText.withTags(batch.select(records));
    return compressed(
        unaligned.encode(new Results(chosen, HitBatch.EMPTY, 0, chosen.size(), false, 0)));
  }

  void write(byte[] bytes) {
    output.write(bytes);
  }

  void end() {
    if (unaligned != null) {
      write(compressed(unaligned.footer()));
    }
    if (gzip) {
      write(Bgzf.endMarker());
    }
  }

  void see(SequenceBatch input) {
    earlier.see(input);
  }

  void commit(Terminal terminal) {
    earlier.keepIfForeign(terminal);
    output.commit();
  }

  @Override
  public void close() {
    output.close();
  }

  private byte[] compressed(byte[] bytes) {
    return gzip ? Bgzf.compress(bytes) : bytes;
  }

  private static String name(Path path) {
    return path.toString().toLowerCase(Locale.ROOT);
  }
}
