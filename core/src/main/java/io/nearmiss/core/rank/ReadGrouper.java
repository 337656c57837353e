package io.nearmiss.core.rank;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Regroups one batch's hits by record applies {@code --best} and {@code --max-hits}, and ranks what
 * is left.
 *
 * <p>Call {@link #add} for each chunk in order and {@link #finish} after the last; after each call,
 * {@link #poll} until it gives null. A record's hits are held back until it is complete, unless
 * they pass {@link #HELD_BYTES}. Memory stays within that and one chunk. One thread at a time.
 */
public final class ReadGrouper implements AutoCloseable {
  /** About 50,000 hits of short reads. */
  static final int HELD_BYTES = 1 << 21;

  /** Gapped hits are far larger, and a read's are ranked well only if they share a piece. */
  private static final int HELD_GAPPED_BYTES = 1 << 24;

  private final SearchSpec spec;
  private final SequenceBatch records;
  private final long maxHits;
  private final int heldBytes;
  private final @Nullable BestHits best;
  private final Queue<HitBatch> added = new ArrayDeque<>();
  private final HitBatch.Builder held = new HitBatch.Builder();
  private boolean finished;
  private boolean done;
  private int firstRecord;
  private boolean resumed;

  /** The record of the last hit seen, its hits so far, and how many of them are held. */
  private int openRecord;

  private long openHits;
  private int openHeld;
  private long cutHits;

  /**
   * The mate of the last hit seen if it had no partner, else 0. Each such mate has its own limit.
   */
  private int loneMate;

  /**
   * A piece does not end within a pair, nor among lone mates' hits, whose lines name each other.
   */
  private boolean maySplit;

  public ReadGrouper(SearchSpec spec, SequenceBatch records) {
    this(spec, records, spec.isGapped() ? HELD_GAPPED_BYTES : HELD_BYTES);
  }

  ReadGrouper(SearchSpec spec, SequenceBatch records, int heldBytes) {
    this.spec = spec;
    this.records = records;
    this.heldBytes = heldBytes;
    maxHits = spec.maxHits() == 0 ? Long.MAX_VALUE : spec.maxHits();
    // Pairing has already chosen among a fragment's hits.
    best = spec.best() && !spec.paired() ? new BestHits(spec.rankBy(), heldBytes) : null;
  }

  /** Takes the next hits, which may begin or end inside a record. */
  public void add(HitBatch chunk) {
    if (best != null) {
      best.add(chunk);
    } else if (chunk.size() > 0) {
      added.add(chunk);
    }
  }

  /** Says that the batch has no more hits. */
  public void finish() {
    finished = true;
    if (best != null) {
      best.finish();
    }
  }

  /**
   * The next piece, or null if there is none yet. After {@link #finish} there is always a last one,
   * for which {@link Results#endsBatch} holds.
   */
  public @Nullable Results poll() {
    for (HitBatch chunk; (chunk = best != null ? best.poll() : added.poll()) != null; ) {
      hold(chunk);
      if (openRecord > firstRecord && held.size() > openHeld) {
        return release(held.size() - openHeld, openRecord);
      }
      if (held.sizeInBytes() >= heldBytes && maySplit) {
        return release(held.size(), openRecord);
      }
    }
    if (!finished || done) {
      return null;
    }
    done = true;
    return release(held.size(), records.size());
  }

  /** Deletes the temporary file, if {@code --best} needed one. */
  @Override
  public void close() {
    if (best != null) {
      best.close();
    }
  }

  private void hold(HitBatch chunk) {
    int keptFrom = 0;
    for (int hit = 0; hit < chunk.size(); hit++) {
      if (chunk.record(hit) != openRecord) {
        openRecord = chunk.record(hit);
        openHits = 0;
        openHeld = 0;
      }
      if (spec.paired() ? keepsMate(chunk, hit) : openHits++ < maxHits) {
        openHeld++;
      } else {
        held.addAll(chunk, keptFrom, hit);
        keptFrom = hit + 1;
        cutHits++;
      }
    }
    held.addAll(chunk, keptFrom, chunk.size());
    int last = chunk.size() - 1;
    maySplit = chunk.mate(last) == 0 || (chunk.mate(last) == 2 && chunk.pair(last) > 0);
  }

  private boolean keepsMate(HitBatch chunk, int hit) {
    int mate = chunk.pair(hit) == 0 ? chunk.mate(hit) : 0;
    openHits = mate == loneMate ? openHits : 0;
    loneMate = mate;
    return chunk.pair(hit) > 0 ? chunk.pair(hit) <= maxHits : openHits++ < maxHits;
  }

  /** Makes a piece of the first held hits. */
  private Results release(int count, int endRecord) {
    int total = held.size();
    HitBatch hits = held.takeFirst(count);
    var piece = new Results(records, hits, firstRecord, endRecord, resumed, cutHits);
    openHeld = total - count;
    resumed = count > 0 && hits.record(count - 1) == endRecord;
    firstRecord = endRecord;
    cutHits = 0;
    return Ranking.rank(spec, piece);
  }
}
