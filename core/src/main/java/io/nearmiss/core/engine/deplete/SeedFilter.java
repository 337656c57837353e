package io.nearmiss.core.engine.deplete;

import io.nearmiss.core.index.HostIndex;
import io.nearmiss.core.index.HostLookup;
import io.nearmiss.core.index.Syncmers;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Looks up a batch's seeds. It takes the reads as one text, so that short ones cost no more. */
final class SeedFilter implements Filter<Seeds> {
  private final HostLookup lookup;
  private final SearchStats stats;
  private @Nullable SequenceBatch opened;

  SeedFilter(HostIndex index, SearchStats stats) {
    lookup = new HostLookup(index);
    this.stats = stats;
  }

  @Override
  public void open(SequenceBatch batch, int part) {
    opened = batch;
  }

  @Override
  public @Nullable Seeds next() {
    SequenceBatch batch = opened;
    opened = null;
    return batch == null ? null : seedsOf(batch);
  }

  private Seeds seedsOf(SequenceBatch batch) {
    ByteRows letters = batch.letters();
    int[] firstSeeds = new int[letters.size() + 1];
    int[] offsets = new int[letters.totalLength() / 6];
    long[] ranges = new long[offsets.length];
    int size = 0;
    int read = 0;
    int present = 0;
    int end = letters.totalLength() - Syncmers.LENGTH + 1;
    for (int from = 0, places; from < end; from += places) {
      places = Math.min(Syncmers.BLOCK, end - from);
      Alphabet.DNA.encode(
          letters.bytes(), from, from + places + Syncmers.LENGTH - 1, lookup.codes());
      int count = lookup.find(places);
      if (size + count > offsets.length) {
        offsets = Arrays.copyOf(offsets, Math.clamp(2L * size + count, 0, letters.totalLength()));
        ranges = Arrays.copyOf(ranges, offsets.length);
      }
      for (int i = 0; i < count; i++) {
        int at = from + lookup.offset(i);
        while (at >= letters.end(read)) {
          firstSeeds[++read] = size;
        }
        if (at + Syncmers.LENGTH <= letters.end(read)) {
          offsets[size] = at - letters.start(read);
          ranges[size++] = lookup.range(i);
          present += Long.signum(lookup.range(i));
        }
      }
    }
    Arrays.fill(firstSeeds, read + 1, firstSeeds.length, size);
    stats.candidates.add(present);
    return new Seeds(batch, firstSeeds, offsets, ranges);
  }
}
