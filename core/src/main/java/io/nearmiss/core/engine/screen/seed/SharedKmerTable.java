package io.nearmiss.core.engine.screen.seed;

import io.nearmiss.core.engine.indexed.WindowIndex;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.Reference;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The reference's tuple table, which a search's threads share. A small one is built at first use,
 * and a large one once doing without it has cost as much as building it. The tables of all open
 * searches together take at most half of the heap.
 */
public final class SharedKmerTable implements AutoCloseable {
  /** The query letters over which a table is expected to pay for itself. */
  public static final long TYPICAL_QUERY_LETTERS = 100_000_000;

  private static final long TYPICAL_BATCH_LETTERS = 1 << 19;
  private static final int LEAD_WORTH_EVERY_HIT = 4;

  private static final AtomicLong FREE_BYTES = new AtomicLong(Runtime.getRuntime().maxMemory() / 2);

  /** A table and how to probe it. */
  public record Built(KmerTable table, Sampling sampling) {}

  private final SearchSpec spec;
  private final Reference reference;
  private final Optional<WindowIndex> index;
  private final SearchStats stats;
  private final boolean small;
  private final int threads;
  private @Nullable Built built;
  private double streamedNanos;
  private long streamedLetters;
  private long reservedBytes;
  private boolean closed;

  public SharedKmerTable(
      SearchSpec spec,
      Reference reference,
      Optional<WindowIndex> index,
      WorkSizes limits,
      SearchStats stats) {
    this.index = index;
    this.spec = spec;
    this.reference = reference;
    this.stats = stats;
    threads = limits.threads();
    small = index.isEmpty() && reference.span() <= limits.smallReference();
  }

  public boolean isSmall() {
    return small;
  }

  /** The table, unless it is better for now to do without. */
  public synchronized Optional<Built> get() {
    if (built == null && !closed) {
      long room = Math.min(FREE_BYTES.get(), KmerTable.MAX_BYTES);
      long lookedUp = index.map(WindowIndex::lettersSearched).orElse(0L);
      double spent = streamedNanos + lookedUp * index.map(WindowIndex::letterNanos).orElse(0.0);
      Sampling.quickest(spec, reference.span(), TYPICAL_QUERY_LETTERS, room)
          .filter(way -> small || way.nanos(streamedLetters + lookedUp) < spent)
          .filter(this::outdoesIndex)
          .ifPresent(this::build);
    }
    return Optional.ofNullable(built);
  }

  /** The stored index, until there is a table or streaming the reference has proved quicker. */
  public Optional<WindowIndex> indexInUse() {
    return index.filter(stored -> get().isEmpty() && !losesToStreaming(stored));
  }

  /** Short pieces can make the index slow. It still serves as many letters as one pass costs. */
  private boolean losesToStreaming(WindowIndex stored) {
    long span = reference.span();
    double pass =
        Sampling.quickest(spec, TYPICAL_BATCH_LETTERS, span, Long.MAX_VALUE)
            .orElseThrow()
            .nanos(span);
    return stored.letterNanos() * Math.min(stored.lettersSearched(), TYPICAL_BATCH_LETTERS) > pass;
  }

  /** Counts the estimated time of a pass that did without the table. */
  public synchronized void noteStreamed(double nanos, long queryLetters) {
    streamedNanos += nanos;
    streamedLetters += queryLetters;
  }

  /** Only the index stops at a read's first window, which saves much time in repeats. */
  private boolean outdoesIndex(Sampling way) {
    int lead = spec.firstHitOnly() ? LEAD_WORTH_EVERY_HIT : 1;
    return index.isEmpty() || lead * way.probeNanos() < index.get().letterNanos();
  }

  private void build(Sampling sampling) {
    long bytes = sampling.tableBytes(reference.span());
    if (FREE_BYTES.getAndUpdate(free -> free < bytes ? free : free - bytes) < bytes) {
      return;
    }
    reservedBytes += bytes;
    built = new Built(new KmerTable(spec, Sampler.Text.of(reference), sampling, threads), sampling);
    stats.notePlan(
        "sampled tuples with flanks, l=%s, query stride %s, reference stride %s"
            .formatted(sampling.keys().letters(), sampling.probeStride(), sampling.tableStride()));
  }

  @Override
  public synchronized void close() {
    closed = true;
    built = null;
    FREE_BYTES.addAndGet(reservedBytes);
    reservedBytes = 0;
  }
}
