package io.nearmiss.core.window;

import com.sun.management.OperatingSystemMXBean;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.Reference;
import java.lang.foreign.Arena;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The reference's tuple table, which a search's threads share. A small one is built at first use. A
 * large one is built once doing without it has cost as much as building it, and only if it fits in
 * the third of the machine's memory that all large tables share.
 */
final class ReferenceTable implements AutoCloseable {
  /** The query letters over which a table is expected to pay for itself. */
  static final long TYPICAL_QUERY_LETTERS = 100_000_000;

  private static final AtomicLong LARGE_ENTRIES = new AtomicLong();

  /** A table and how to probe it. */
  record Built(TupleTable table, Sampling sampling) {}

  private final SearchSpec spec;
  private final Reference reference;
  private final SearchStats stats;
  private final long smallTable;
  private final Arena arena = Arena.ofShared();
  private @Nullable Built built;
  private double streamedNanos;
  private long streamedLetters;
  private long reserved;

  ReferenceTable(SearchSpec spec, Reference reference, Limits limits, SearchStats stats) {
    this.spec = spec;
    this.reference = reference;
    this.stats = stats;
    smallTable = limits.smallTable();
  }

  boolean isSmall() {
    return reference.span() <= smallTable;
  }

  /** The table, unless it is better for now to do without. */
  synchronized Optional<Built> get() {
    if (built == null) {
      long room = isSmall() ? smallTable : largeBudget() - LARGE_ENTRIES.get();
      long maxEntries = Math.min(room, TupleTable.MAX_ENTRIES);
      Sampling.quickest(spec, reference.span(), TYPICAL_QUERY_LETTERS, maxEntries)
          .filter(way -> isSmall() || (way.nanos(streamedLetters) < streamedNanos && reserve(way)))
          .ifPresent(this::build);
    }
    return Optional.ofNullable(built);
  }

  /** Counts the estimated time of a pass that did without the table. */
  synchronized void noteStreamed(double nanos, long queryLetters) {
    streamedNanos += nanos;
    streamedLetters += queryLetters;
  }

  private boolean reserve(Sampling sampling) {
    long entries = sampling.entries(reference.span());
    if (LARGE_ENTRIES.addAndGet(entries) > largeBudget()) {
      LARGE_ENTRIES.addAndGet(-entries);
      return false;
    }
    reserved += entries;
    return true;
  }

  private void build(Sampling sampling) {
    built = new Built(new TupleTable(spec, Sampler.Text.of(reference), sampling, arena), sampling);
    stats.notePlan(
        "sampled tuples with flanks, l=%d, query stride %d, reference stride %d"
            .formatted(sampling.keys().letters(), sampling.probeStride(), sampling.tableStride()));
  }

  private static long largeBudget() {
    var system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    return system.getTotalMemorySize() / 3 / TupleTable.ENTRY_BYTES;
  }

  @Override
  public synchronized void close() {
    if (arena.scope().isAlive()) {
      arena.close();
      LARGE_ENTRIES.addAndGet(-reserved);
    }
  }
}
