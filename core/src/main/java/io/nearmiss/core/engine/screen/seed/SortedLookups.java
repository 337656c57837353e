package io.nearmiss.core.engine.screen.seed;

/**
 * Hands out a text's probes in order of bucket rather than of position. A table far larger than the
 * cache is then read once from end to end, and not once for each probe. One thread at a time.
 */
public final class SortedLookups {
  /** Probes are sorted by this many of their buckets' highest bits. */
  private static final int SORTED_BITS = 16;

  private final Sampler sampler;
  private final SampledKmers block = new SampledKmers(true);
  private int[] buckets = new int[0];
  private long[] flanks = new long[0];
  private int[] places = new int[0];

  public SortedLookups(Sampler sampler) {
    this.sampler = sampler;
  }

  /** As {@link Sampler#walk}, for a text whose probes fit in memory, at 16 bytes each. */
  public void walk(Sampler.Text text, int stride, KmerKeys keys, Sampler.Sink sink) {
    int count = sort(text, stride, keys);
    for (int first = 0; first < count; first += block.size) {
      block.size = Math.min(SampledKmers.BLOCK, count - first);
      System.arraycopy(buckets, first, block.buckets, 0, block.size);
      System.arraycopy(flanks, first, block.flanks, 0, block.size);
      System.arraycopy(places, first, block.places, 0, block.size);
      if (!sink.accept(block, text.from())) {
        return;
      }
    }
  }

  /** Sorts by counting, in two walks, and returns the number of probes. */
  private int sort(Sampler.Text text, int stride, KmerKeys keys) {
    int shift = Math.max(0, keys.bits() - SORTED_BITS);
    int[] next = new int[(1 << (keys.bits() - shift)) + 1];
    sampler.walk(
        text,
        stride,
        keys,
        (samples, _) -> {
          for (int i = 0; i < samples.size; i++) {
            next[(samples.buckets[i] >>> shift) + 1]++;
          }
          return true;
        });
    for (int i = 1; i < next.length; i++) {
      next[i] += next[i - 1];
    }
    int count = next[next.length - 1];
    if (buckets.length < count) {
      buckets = new int[count];
      flanks = new long[count];
      places = new int[count];
    }
    sampler.walk(
        text,
        stride,
        keys,
        (samples, origin) -> {
          int moved = (int) (origin - text.from()) << 1;
          for (int i = 0; i < samples.size; i++) {
            int at = next[samples.buckets[i] >>> shift]++;
            buckets[at] = samples.buckets[i];
            flanks[at] = samples.flanks[i];
            places[at] = samples.places[i] + moved;
          }
          return true;
        });
    return count;
  }
}
