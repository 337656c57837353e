package io.nearmiss.gateway.results;

import io.nearmiss.core.io.write.ReadText;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.api.Download;
import io.nearmiss.gateway.api.Refusal;
import io.nearmiss.gateway.api.Refusal.Kind;
import io.nearmiss.gateway.run.Run;
import io.nearmiss.gateway.store.BlockHeader;
import io.nearmiss.gateway.store.HitLog;
import io.nearmiss.node.ingest.HitBlock;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.List;
import java.util.Queue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The kept reads that have a hit which passes a filter, as far as they were stored when the
 * download began. One thread at a time.
 */
public final class ReadDownload {
  private final HitLog log;
  private final HitFilter filter;
  private final int mates;
  private final int mate;
  private final long lastBlock;
  private final Queue<BlockHeader> ahead = new ArrayDeque<>();
  private final boolean fastq;
  private long nextBlock = 1;
  private final @Nullable SequenceBatch first;

  /**
   * Starts a download.
   *
   * @param format fastq or fasta; or null for FASTA only if the first read has no qualities
   * @param mate 1 or 2 for that mate alone, or 0
   */
  public ReadDownload(Run run, HitFilter filter, @Nullable String format, int mate) {
    if (!run.view().settings().keepsReads()) {
      throw new Refusal(Kind.CONFLICT, "run " + run.id() + " was started without keepReads");
    }
    if (mate > 0 && !run.spec().paired()) {
      throw new Refusal(Kind.INVALID, "mate is only for a paired run");
    }
    if (format != null && !List.of("fastq", "fasta").contains(format)) {
      throw new Refusal(Kind.INVALID, "format must be fastq or fasta, not " + format);
    }
    log = run.hits();
    this.filter = filter;
    this.mate = mate;
    mates = run.spec().paired() ? 2 : 1;
    lastBlock = log.last().map(BlockHeader::id).orElse(0L);
    first = nextReads();
    fastq =
        format != null
            ? format.equals("fastq")
            : first == null || first.qualities().length(0) == first.length(0);
  }

  public String extension() {
    return fastq ? "fastq" : "fasta";
  }

  public Download text() {
    Stream<SequenceBatch> batches =
        Stream.concat(Stream.ofNullable(first), Download.untilNull(this::nextReads));
    return new Download("text/plain; charset=utf-8", batches.map(this::encode));
  }

  private byte[] encode(SequenceBatch batch) {
    int[] all = IntStream.range(0, batch.size()).toArray();
    return ReadText.encode(fastq ? withQualities(batch) : batch, all, fastq);
  }

  private @Nullable SequenceBatch nextReads() {
    while (nextBlock <= lastBlock) {
      if (ahead.isEmpty()) {
        ahead.addAll(log.from(nextBlock));
      }
      BlockHeader header = ahead.remove();
      nextBlock = header.id() + 1;
      int[] records =
          header.resumes() > 0 || filter.mayPass(header.keys()) ? chosen(header) : new int[0];
      if (records.length > 0) {
        return log.wholeReads(header).records().select(records);
      }
    }
    return null;
  }

  private int[] chosen(BlockHeader header) {
    HitBlock block = log.block(header);
    BitSet rows = passing(block);
    if (block.resumed() && !rows.get(0)) {
      rows.set(
          0,
          log.resumedBy(header).stream()
              .map(log::block)
              .anyMatch(earlier -> passing(earlier).get(earlier.reads() - 1)));
    }
    if (block.open()) {
      rows.clear(block.reads() - 1);
    }
    return rows.stream()
        .flatMap(row -> IntStream.range(mates * row, mates * (row + 1)))
        .filter(record -> mate == 0 || record % 2 == mate - 1)
        .toArray();
  }

  private BitSet passing(HitBlock block) {
    var rows = new BitSet();
    for (int hit = 0; hit < block.hits().size(); hit++) {
      if (filter.passes(block, hit)) {
        rows.set(block.hits().record(hit));
      }
    }
    return rows;
  }

  /** A read that came without qualities gets the lowest. */
  private static SequenceBatch withQualities(SequenceBatch batch) {
    if (!ReadText.lacksQualities(batch)) {
      return batch;
    }
    var qualities = new ByteRows.Builder();
    for (int record = 0; record < batch.size(); record++) {
      String own = batch.qualities().text(record);
      qualities.append(own.isEmpty() ? "!".repeat(batch.length(record)) : own).endRow();
    }
    return new SequenceBatch(
        batch.names(),
        batch.descriptions(),
        batch.letters(),
        qualities.take(),
        null,
        batch.separators());
  }
}
