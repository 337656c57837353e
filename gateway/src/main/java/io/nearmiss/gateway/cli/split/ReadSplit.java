package io.nearmiss.gateway.cli.split;

import io.nearmiss.core.hit.Results;
import io.nearmiss.core.io.write.ReadText;
import io.nearmiss.core.io.write.SamOptions;
import io.nearmiss.core.rank.MatchedReads;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.cli.input.InputHeads;
import io.nearmiss.gateway.cli.terminal.Output;
import io.nearmiss.gateway.cli.terminal.Terminal;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/**
 * Sends each record of a search's input to the matched or the unmatched reads, in order. Batches
 * are encoded on threads of its own, since compressing costs as much as searching. One thread at a
 * time.
 */
public final class ReadSplit implements AutoCloseable {
  private final List<ReadFile> files = new ArrayList<>();
  private final boolean paired;
  private final Terminal terminal;
  private final MatchedReads marks;
  private final int threads;
  private final ExecutorService encoders;
  private final Queue<CompletableFuture<?>> unwritten = new ArrayDeque<>();
  private CompletableFuture<?> lastWrite = CompletableFuture.completedFuture(true);
  private boolean anyQualities;
  private boolean anyWithout;
  private long records;
  private long matched;

  /**
   * Opens the files, which appear at {@link #commit}.
   *
   * @param others the command's further outputs, in which "-" is standard output
   */
  public ReadSplit(
      SplitOptions options,
      boolean paired,
      List<Path> inputs,
      List<Path> others,
      Terminal terminal,
      int threads) {
    this.paired = paired;
    this.terminal = terminal;
    this.threads = threads;
    marks = new MatchedReads(paired);
    encoders =
        Executors.newFixedThreadPool(
            threads, Thread.ofPlatform().daemon().name("nearmiss-split").factory());
    List<Path> taken = new ArrayList<>(others);
    try {
      open(options.matched, true, inputs, taken);
      open(options.unmatched, false, inputs, taken);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  public boolean isWanted() {
    return !files.isEmpty();
  }

  /** Writes the headers of SAM and BAM, which need the inputs' read groups. */
  public void start(InputHeads heads) {
    if (!files.stream().allMatch(ReadFile::isText)) {
      heads.read();
      files.forEach(
          file -> file.start(paired, new SamOptions(heads.readGroups(), false, terminal::warn)));
    }
  }

  /** Takes the next piece of the results. */
  public void add(Results piece) {
    BitSet withHits = marks.add(piece);
    if (withHits == null) {
      return;
    }
    SequenceBatch batch = piece.records();
    records += batch.size();
    matched += withHits.cardinality();
    boolean fastq = isFastq(batch);
    for (ReadFile file : files) {
      file.see(batch);
      var bytes =
          CompletableFuture.supplyAsync(() -> file.encode(batch, withHits, fastq), encoders);
      lastWrite = lastWrite.thenAcceptBoth(bytes, (_, encoded) -> file.write(encoded));
      unwritten.add(lastWrite);
    }
    while (unwritten.size() > 2 * threads * files.size()) {
      unwritten.remove().join();
    }
  }

  /** Makes the files appear, once all are whole. */
  public void commit() {
    lastWrite.join();
    files.forEach(ReadFile::end);
    files.forEach(file -> file.commit(terminal));
  }

  /** How many records matched, in words. */
  public String summary() {
    int each = paired ? 2 : 1;
    return String.format(
        Locale.ROOT,
        "%,d of %,d %s matched (%.2f%%)",
        matched / each,
        records / each,
        paired ? "fragments" : "records",
        100.0 * matched / Math.max(1, records));
  }

  @Override
  public void close() {
    // A pipe still gets the records before a fault.
    lastWrite.handle((_, _) -> true).join();
    encoders.shutdown();
    files.forEach(ReadFile::close);
  }

  private void open(@Nullable Path path, boolean ofMatched, List<Path> inputs, List<Path> taken) {
    if (path == null) {
      return;
    }
    String name = String.valueOf(path.getFileName());
    boolean byMate = name.contains("#") && paired;
    if (byMate && ReadFile.samFormat(path).isPresent()) {
      throw new BadSettingException(path + ": SAM and BAM hold both mates, so leave out the #");
    }
    for (int mate : byMate ? List.of(1, 2) : List.of(0)) {
      Path file = byMate ? path.resolveSibling(name.replace("#", Integer.toString(mate))) : path;
      Output.requireDistinct(file, taken);
      taken.add(file);
      files.add(new ReadFile(file, new ReadFile.Share(ofMatched, mate), terminal, inputs));
    }
  }

  private boolean isFastq(SequenceBatch batch) {
    boolean known = anyQualities || anyWithout;
    anyQualities |= batch.qualities().totalLength() > 0;
    anyWithout |= ReadText.lacksQualities(batch);
    if (anyQualities && anyWithout && files.stream().anyMatch(ReadFile::isText)) {
      throw new BadInputException(
          "some reads have qualities and some have none, which neither FASTQ nor FASTA can hold; split the inputs apart, or into .bam files");
    }
    if (!known && (anyQualities || anyWithout)) {
      files.forEach(file -> file.check(anyQualities, terminal));
    }
    return !anyWithout;
  }
}
