package io.nearmiss.core.engine.gapped.verify;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.engine.gapped.seed.Lookups;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.search.Verifier;
import io.nearmiss.core.sequence.Bases;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** Turns each record's look-ups into its hits: by query start, strand, target and target start. */
public final class GappedVerifier implements Verifier<Lookups> {
  private static final int BATCH_BYTES = 1 << 20;

  /** Which of a strand's seeds are followed. */
  public interface Method {
    /** {@code strand} lists look-ups in order along the strand on which the search is open. */
    List<FoundHit> hits(Lookups lookups, int[] strand, StrandSearch search);

    default void close() {}
  }

  private final StrandSearch search;
  private final Method method;
  private final @Nullable DistantHits distant;
  private final HitBatch.Builder batch = new HitBatch.Builder();
  private final Cigar cigar = new Cigar();

  /** The last record's hits that are yet to be given out. */
  private final Queue<FoundHit> waiting = new ArrayDeque<>();

  private @Nullable Lookups chunk;
  private int nextLookup;
  private int record;

  public GappedVerifier(StrandSearch search, Method method, @Nullable DistantHits distant) {
    this.distant = distant;
    this.search = search;
    this.method = method;
  }

  @Override
  public HitBatch verify(Lookups lookups) {
    chunk = lookups;
    nextLookup = 0;
    record = lookups.firstRecord - 1;
    search.extender.stopWhen(lookups.abandoned);
    return Objects.requireNonNullElse(more(), HitBatch.EMPTY);
  }

  @Override
  public @Nullable HitBatch more() {
    Lookups lookups = chunk;
    while (lookups != null && batch.sizeInBytes() < BATCH_BYTES) {
      if (!waiting.isEmpty()) {
        add(waiting.remove(), lookups.batch.length(record));
      } else if (distant == null ? nextLookup < lookups.size() : record + 1 < lookups.endRecord) {
        searchNextRecord(lookups);
      } else {
        chunk = null;
        break;
      }
    }
    return batch.size() > 0 ? batch.take() : null;
  }

  @Override
  public void close() {
    method.close();
  }

  private void searchNextRecord(Lookups lookups) {
    int from = nextLookup;
    record = distant == null ? lookups.record(from) : record + 1;
    List<FoundHit> hits = new ArrayList<>();
    if (from < lookups.size() && lookups.record(from) == record) {
      nextLookup = lookups.endOfRecord(from);
      for (boolean reverse : new boolean[] {false, true}) {
        search.open(Bases.of(lookups.batch.letters(), record, reverse), reverse);
        hits.addAll(method.hits(lookups, lookups.onStrand(from, nextLookup, reverse), search));
      }
    }
    if (distant != null) {
      distant.addTo(hits, lookups.batch, record);
    }
    if (hits.isEmpty()) {
      return;
    }
    int length = lookups.batch.length(record);
    hits.sort(
        Comparator.<FoundHit>comparingInt(hit -> hit.forwardStart(length))
            .thenComparing(hit -> hit.reverse)
            .thenComparingLong(hit -> hit.targetStart)
            .thenComparingLong(hit -> hit.targetEnd));
    waiting.addAll(hits);
  }

  private void add(FoundHit hit, int readLength) {
    Alignment alignment = hit.alignment();
    cigar.clear();
    int edits = 0;
    for (int run : alignment.runs()) {
      cigar.add(Cigar.operation(run), Cigar.length(run));
      edits += Cigar.operation(run) == Cigar.MATCH ? 0 : Cigar.length(run);
    }
    int start = hit.forwardStart(readLength);
    batch.add(
        record,
        hit.sequence,
        hit.reverse,
        start,
        start + hit.queryEnd - hit.queryStart,
        alignment.targetStart(),
        alignment.targetEnd(),
        edits,
        cigar);
    batch.score(Math.clamp(alignment.score(), Integer.MIN_VALUE, Integer.MAX_VALUE));
  }
}
