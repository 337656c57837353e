package io.nearmiss.core.engine.screen.seed;

import io.nearmiss.core.index.Shares;
import io.nearmiss.core.search.SearchSpec;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/** The sampled tuples of a text by bucket, each with its flanks and place. Thread-safe. */
public final class KmerTable {
  static final int ENTRY_BYTES = Long.BYTES + Integer.BYTES;

  /** Entry numbers are ints, and a place is an entry's rank in the text with one more bit. */
  static final long MAX_BYTES = (Integer.MAX_VALUE - 256L) * ENTRY_BYTES;

  private final long origin;
  private final int stride;

  /** Bucket b holds entries {@code [bounds[b], bounds[b + 1])}. */
  private final int[] bounds;

  private final int[] inner;

  /** The outer flanks in the high half, and the place in the low. */
  private final long[] details;

  /** Sorts the tuples by counting, in two walks along the text. */
  public KmerTable(SearchSpec spec, Sampler.Text text, Sampling sampling, int threads) {
    origin = text.from();
    stride = sampling.tableStride();
    KmerKeys keys = sampling.keys();
    int shares = Shares.count(text.length() / stride, 1 << keys.bits(), threads);
    int[][] cursors = new int[shares][1 << keys.bits()];
    Consumer<IntFunction<Sampler.Sink>> walkShares =
        sinks ->
            Shares.run(
                shares,
                share ->
                    new Sampler(spec, false)
                        .walk(text, share, shares, stride, keys, sinks.apply(share)));
    walkShares.accept(share -> (samples, _) -> count(samples, cursors[share]));
    bounds = Shares.countsToCursors(cursors);
    int entries = bounds[bounds.length - 1];
    inner = new int[entries + Flanks.GROUP];
    details = new long[entries];
    walkShares.accept(share -> (samples, at) -> enter(samples, at, cursors[share]));
  }

  private static boolean count(SampledKmers samples, int[] counts) {
    for (int i = 0; i < samples.size; i++) {
      counts[samples.buckets[i]]++;
    }
    return true;
  }

  private boolean enter(SampledKmers samples, long blockOrigin, int[] cursors) {
    int[] entries = samples.buckets;
    for (int i = 0; i < samples.size; i++) {
      entries[i] = cursors[samples.buckets[i]]++;
    }
    for (int i = 0; i < samples.size; i++) {
      long rank = (blockOrigin - origin + (samples.places[i] >> 1)) / stride;
      long place = rank << 1 | (samples.places[i] & 1);
      inner[entries[i]] = Flanks.inner(samples.flanks[i]);
      details[entries[i]] = (long) Flanks.outer(samples.flanks[i]) << 32 | place;
    }
    return true;
  }

  int bucketStart(int bucket) {
    return bounds[bucket];
  }

  /** Every entry's inner flanks. */
  int[] inner() {
    return inner;
  }

  /** The rest of an entry, for {@link #outer}, {@link #turned} and {@link #position}. */
  long detail(int entry) {
    return details[entry];
  }

  static int outer(long detail) {
    return (int) (detail >>> 32);
  }

  /** Whether the entry's tuple was turned round. */
  static boolean turned(long detail) {
    return (detail & 1) != 0;
  }

  long position(long detail) {
    return origin + (long) ((int) detail >>> 1) * stride;
  }
}
