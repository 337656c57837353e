package io.nearmiss.core.window;

import java.util.function.IntPredicate;

/**
 * Looks blocks of tuples up in a table. Each step runs over the whole block before the next begins,
 * so that the processor waits for many cache lines at once.
 */
final class TableProbe {
  /** Takes shared tuples by their first positions in the probing text and in the table's. */
  @FunctionalInterface
  interface Sink {
    void accept(long probePosition, long tablePosition, boolean reverse);
  }

  private static final int MAX_MATCHES = 4096;

  private static final int LINE_ENTRIES = 8;

  /** The processor's own prefetcher takes over in longer buckets. */
  private static final int PREFETCHED_LINES = 8;

  private final TupleTable table;
  private final Flanks flanks;
  private final Sink sink;
  private final int[] starts = new int[2 * Samples.BLOCK];
  private final int[] ends = new int[2 * Samples.BLOCK];
  private final int[] matchedSamples = new int[MAX_MATCHES + Long.SIZE];
  private final int[] matchedEntries = new int[MAX_MATCHES + Long.SIZE];
  private final int[] lines = new int[2 * Samples.BLOCK * PREFETCHED_LINES];
  private int matches;

  /** Never read. Java has no prefetch, and a load whose value goes nowhere would be dropped. */
  @SuppressWarnings("unused")
  private long prefetched;

  TableProbe(TupleTable table, Flanks flanks, Sink sink) {
    this.table = table;
    this.flanks = flanks;
    this.sink = sink;
  }

  /** Between large buckets it asks whether the sample at an offset is still wanted. */
  void lookUp(Samples samples, long origin, IntPredicate wanted) {
    findBuckets(samples);
    prefetch(samples.size);
    for (int i = 0; i < samples.size; i++) {
      for (int first = starts[i]; first < ends[i]; first += Long.SIZE) {
        int count = Math.min(Long.SIZE, ends[i] - first);
        long near = flanks.near(table.flanks(), first, count, samples.flanks[i]);
        for (; near != 0; near &= near - 1) {
          matchedSamples[matches] = i;
          matchedEntries[matches++] = first + Long.numberOfTrailingZeros(near);
        }
        if (matches >= MAX_MATCHES) {
          report(samples, origin);
          if (!wanted.test(samples.places[i] >> 1)) {
            return;
          }
        }
      }
    }
    report(samples, origin);
  }

  private void findBuckets(Samples samples) {
    for (int i = 0; i < samples.size; i++) {
      starts[i] = table.bucketStart(samples.buckets[i]);
      ends[i] = table.bucketStart(samples.buckets[i] + 1);
    }
  }

  /** Lists the cache lines first, so that the loop that waits for them is as short as can be. */
  private void prefetch(int count) {
    int listed = 0;
    for (int i = 0; i < count; i++) {
      for (int line = 0; line < PREFETCHED_LINES; line++) {
        lines[listed + line] = starts[i] + line * LINE_ENTRIES;
      }
      int vectors = (ends[i] - starts[i] + LINE_ENTRIES - 1) / LINE_ENTRIES;
      listed += Math.min(PREFETCHED_LINES, vectors + Integer.signum(vectors));
    }
    long[] entries = table.flanks();
    long sum = 0;
    for (int i = 0; i < listed; i++) {
      sum += entries[lines[i]];
    }
    prefetched = sum;
  }

  private void report(Samples samples, long origin) {
    int kept = 0;
    for (int i = 0; i < matches; i++) {
      if (flanks.allowWindow(
          table.flanks()[matchedEntries[i]], samples.flanks[matchedSamples[i]])) {
        matchedSamples[kept] = matchedSamples[i];
        matchedEntries[kept++] = matchedEntries[i];
      }
    }
    int[] places = matchedEntries;
    for (int i = 0; i < kept; i++) {
      places[i] = table.place(matchedEntries[i]);
    }
    for (int i = 0; i < kept; i++) {
      int probe = samples.places[matchedSamples[i]];
      sink.accept(origin + (probe >> 1), table.position(places[i]), ((probe ^ places[i]) & 1) != 0);
    }
    matches = 0;
  }
}
