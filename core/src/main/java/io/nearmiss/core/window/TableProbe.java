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

  private final TupleTable table;
  private final Flanks flanks;
  private final Sink sink;
  private final int[] starts = new int[2 * Samples.BLOCK];
  private final int[] ends = new int[2 * Samples.BLOCK];
  private final int[] matchedSamples = new int[MAX_MATCHES + Long.SIZE];
  private final int[] matchedEntries = new int[MAX_MATCHES + Long.SIZE];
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

  private void prefetch(int count) {
    long sum = 0;
    for (int i = 0; i < count; i++) {
      sum += table.flank(starts[i]) + table.flank(starts[i] + Flanks.OVERREAD / 2);
      sum += table.flank(starts[i] + Flanks.OVERREAD - 1);
    }
    prefetched = sum;
  }

  private void report(Samples samples, long origin) {
    int kept = 0;
    for (int i = 0; i < matches; i++) {
      if (flanks.allowWindow(table.flank(matchedEntries[i]), samples.flanks[matchedSamples[i]])) {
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
