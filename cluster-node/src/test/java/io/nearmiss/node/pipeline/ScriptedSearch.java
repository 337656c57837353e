package io.nearmiss.node.pipeline;

import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.search.Verifier;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A search in which a record named {@code x:N} has N hits, at target starts 0 to N - 1. */
public final class ScriptedSearch extends Search<ScriptedSearch.Chunk> {
  public static final SearchSpec SPEC = SearchSpec.of(Mode.MAP).build();

  /** Hits {@code [from, to)} of a record. */
  public record Chunk(String name, int record, int from, int to) {}

  public final AtomicInteger openStages = new AtomicInteger();
  public final AtomicInteger closings = new AtomicInteger();
  public final AtomicLong hitsMade = new AtomicLong();
  public volatile Consumer<Chunk> onFilter = _ -> {};
  public volatile Consumer<Chunk> onVerify = _ -> {};

  /** Whether each piece also holds a worse hit, which {@code --best} drops. */
  public volatile boolean decoys;

  private final int parts;
  private final int chunkHits;

  /** The verifier yields each chunk of {@code chunkHits} in up to three pieces. */
  public ScriptedSearch(int parts, int chunkHits) {
    super(
        SPEC,
        new Catalog(batch("target").names(), new int[] {Integer.MAX_VALUE}),
        new SearchStats());
    this.parts = parts;
    this.chunkHits = chunkHits;
  }

  public static SequenceBatch batch(String... names) {
    var fields = new ArrayList<String>();
    for (String name : names) {
      fields.addAll(List.of(name, "ACGTACGTAC"));
    }
    return SequenceBatch.of(fields.toArray(String[]::new));
  }

  /** What {@link #rows} must give for these batches. */
  public static List<String> expected(List<SequenceBatch> batches) {
    var rows = new ArrayList<String>();
    for (SequenceBatch batch : batches) {
      for (int record = 0; record < batch.size(); record++) {
        for (int hit = 0; hit < hitCount(batch.name(record)); hit++) {
          rows.add(batch.name(record) + "@" + hit);
        }
      }
      rows.add("end");
    }
    return rows;
  }

  public static List<String> rows(Results piece) {
    var rows = new ArrayList<String>();
    HitBatch hits = piece.hits();
    for (int hit = 0; hit < hits.size(); hit++) {
      rows.add(piece.records().name(hits.record(hit)) + "@" + hits.targetStart(hit));
    }
    if (piece.endsBatch()) {
      rows.add("end");
    }
    return rows;
  }

  private static int hitCount(String name) {
    return Integer.parseInt(name.substring(name.indexOf(':') + 1));
  }

  @Override
  public int parts(SequenceBatch batch) {
    return parts;
  }

  @Override
  public void close() {
    closings.incrementAndGet();
  }

  @Override
  public Filter<Chunk> newFilter() {
    openStages.incrementAndGet();
    return new Filter<>() {
      private SequenceBatch batch = batch();
      private int record;
      private int endRecord;
      private int from;

      @Override
      public void open(SequenceBatch opened, int part) {
        batch = opened;
        record = part * batch.size() / parts;
        endRecord = (part + 1) * batch.size() / parts;
        from = 0;
      }

      @Override
      public @Nullable Chunk next(BooleanSupplier abandoned) {
        if (record == endRecord) {
          return null;
        }
        String name = batch.name(record);
        var chunk = new Chunk(name, record, from, Math.min(from + chunkHits, hitCount(name)));
        onFilter.accept(chunk);
        stats.candidates.add(chunk.to() - chunk.from());
        from = chunk.to();
        if (from == hitCount(name)) {
          record++;
          from = 0;
        }
        return chunk;
      }

      @Override
      public void close() {
        openStages.decrementAndGet();
      }
    };
  }

  @Override
  public Verifier<Chunk> newVerifier() {
    openStages.incrementAndGet();
    return new Verifier<>() {
      private Chunk chunk = new Chunk("", 0, 0, 0);
      private int next;

      @Override
      public HitBatch verify(Chunk candidates) {
        onVerify.accept(candidates);
        chunk = candidates;
        next = chunk.from();
        HitBatch first = more();
        return first == null ? HitBatch.EMPTY : first;
      }

      @Override
      public @Nullable HitBatch more() {
        if (next == chunk.to()) {
          return null;
        }
        var hits = new HitBatch.Builder();
        var cigar = new Cigar();
        cigar.add(Cigar.MATCH, 10);
        if (decoys) {
          hits.add(chunk.record(), 0, true, 0, 10, next, next + 10, 1, cigar);
        }
        for (int end = Math.min(chunk.to(), next + Math.ceilDiv(chunkHits, 3));
            next < end;
            next++) {
          hits.add(chunk.record(), 0, false, 0, 10, next, next + 10, 0, cigar);
        }
        hitsMade.addAndGet(hits.size());
        return hits.take();
      }

      @Override
      public void close() {
        openStages.decrementAndGet();
      }
    };
  }
}
