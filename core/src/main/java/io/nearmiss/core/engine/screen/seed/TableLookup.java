package io.nearmiss.core.engine.screen.seed;

import java.util.function.IntPredicate;

/**
 * Looks blocks of tuples up in a table. Buckets are cut into groups of entries, and each step runs
 * over many groups before the next begins. So the processor waits for many cache lines at once, and
 * no branch depends on a bucket's size.
 */
public final class TableLookup {
  /** Takes shared tuples by their first positions in the probing text and in the table's. */
  @FunctionalInterface
  public interface Sink {
    void accept(long probePosition, long tablePosition, boolean reverse);
  }

  /** A table, the test of its flanks, and where the tuples that pass go. */
  public record Aim(KmerTable table, Flanks flanks, Sink sink) {}

  private static final int MAX_GROUPS = 2048;

  /** The groups that are listed at once, whether or not the bucket has as many. */
  private static final int BURST = 6;

  /** By sample. */
  private final int[] starts = new int[2 * SampledKmers.BLOCK];

  private final int[] ends = new int[2 * SampledKmers.BLOCK];
  private final int[] probes = new int[2 * SampledKmers.BLOCK];

  /** By group: its first entry, its sample, and a bit for each entry that passed the quick test. */
  private final int[] firsts = new int[MAX_GROUPS + BURST];

  private final int[] owners = new int[MAX_GROUPS + BURST];
  private final int[] passed = new int[MAX_GROUPS + BURST];

  /** By entry that passed. */
  private final int[] matchedSamples = new int[(MAX_GROUPS + BURST) * Flanks.GROUP];

  private final int[] matchedEntries = new int[matchedSamples.length];
  private final long[] details = new long[matchedSamples.length];

  /** Never read. Java has no prefetch, and a load whose value goes nowhere would be dropped. */
  @SuppressWarnings("unused")
  private int prefetched;

  /** Now and then it asks whether the sample at an offset is still wanted, and skips it if not. */
  public void lookUp(Aim aim, SampledKmers samples, long origin, IntPredicate wanted) {
    findBuckets(aim.table(), samples);
    for (int sample = 0; sample < samples.size; ) {
      if (!wanted.test(samples.places[sample] >> 1)) {
        sample++;
        continue;
      }
      int groups = listGroups(sample, samples.size);
      if (groups == 0) {
        return;
      }
      int last = owners[groups - 1];
      sample = starts[last] < ends[last] ? last : last + 1;
      prefetch(aim.table().inner(), groups);
      aim.flanks().test(aim.table().inner(), firsts, owners, probes, groups, passed);
      report(aim, listMatches(groups), samples, origin);
    }
  }

  private void findBuckets(KmerTable table, SampledKmers samples) {
    for (int i = 0; i < samples.size; i++) {
      starts[i] = table.bucketStart(samples.buckets[i]);
      ends[i] = table.bucketStart(samples.buckets[i] + 1);
    }
    for (int i = 0; i < samples.size; i++) {
      probes[i] = Flanks.inner(samples.flanks[i]);
    }
  }

  /** Takes groups off the samples' buckets until there are enough, and counts them. */
  private int listGroups(int firstSample, int endSample) {
    int groups = 0;
    for (int sample = firstSample; sample < endSample && groups < MAX_GROUPS; ) {
      int start = starts[sample];
      for (int i = 0; i < BURST; i++) {
        firsts[groups + i] = start + i * Flanks.GROUP;
        owners[groups + i] = sample;
      }
      int taken = Math.min(BURST, (ends[sample] - start + Flanks.GROUP - 1) / Flanks.GROUP);
      groups += taken;
      starts[sample] = start + taken * Flanks.GROUP;
      if (starts[sample] >= ends[sample]) {
        sample++;
      }
    }
    return groups;
  }

  private void prefetch(int[] entries, int groups) {
    int sum = 0;
    for (int i = 0; i < groups; i++) {
      sum += entries[firsts[i]] + entries[firsts[i] + Flanks.GROUP - 1];
    }
    prefetched = sum;
  }

  private int listMatches(int groups) {
    int kept = 0;
    for (int i = 0; i < groups; i++) {
      int bits = passed[i];
      firsts[kept] = firsts[i];
      owners[kept] = owners[i];
      passed[kept] = bits;
      kept += -bits >>> 31;
    }
    int matches = 0;
    for (int i = 0; i < kept; i++) {
      for (int bits = passed[i]; bits != 0; bits &= bits - 1) {
        int entry = firsts[i] + Integer.numberOfTrailingZeros(bits);
        matchedSamples[matches] = owners[i];
        matchedEntries[matches] = entry;
        // A bucket's last group reaches into the next bucket.
        matches += (entry - ends[owners[i]]) >>> 31;
      }
    }
    return matches;
  }

  private void report(Aim aim, int matches, SampledKmers samples, long origin) {
    KmerTable table = aim.table();
    for (int i = 0; i < matches; i++) {
      details[i] = table.detail(matchedEntries[i]);
    }
    for (int i = 0; i < matches; i++) {
      int inner = table.inner()[matchedEntries[i]];
      int sample = matchedSamples[i];
      if (aim.flanks().allowWindow(inner, KmerTable.outer(details[i]), samples.flanks[sample])) {
        int place = samples.places[sample];
        boolean reverse = KmerTable.turned(details[i]) != ((place & 1) != 0);
        aim.sink().accept(origin + (place >> 1), table.position(details[i]), reverse);
      }
    }
  }
}
