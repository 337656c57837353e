package io.nearmiss.core.engine.deplete;

import io.nearmiss.core.engine.indexed.PackedStrand;
import io.nearmiss.core.index.HostIndex;
import io.nearmiss.core.index.Syncmers;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Looks up a batch's seeds. It takes the reads as one text, so that short ones cost no more. */
final class SeedFilter implements Filter<Seeds> {
  private final HostIndex index;
  private final SearchStats stats;
  private final Syncmers picker = new Syncmers();
  private final PackedStrand block = new PackedStrand();
  private final long[] found = new long[Syncmers.BLOCK];
  private final long[] scratch = new long[Syncmers.BLOCK];
  private @Nullable ByteRows opened;

  SeedFilter(HostIndex index, SearchStats stats) {
    this.index = index;
    this.stats = stats;
  }

  @Override
  public void open(SequenceBatch batch, int part) {
    opened = batch.letters();
  }

  @Override
  public @Nullable Seeds next() {
    ByteRows letters = opened;
    opened = null;
    return letters == null ? null : seedsOf(letters);
  }

  private Seeds seedsOf(ByteRows letters) {
    int[] firstSeeds = new int[letters.size() + 1];
    int[] offsets = new int[letters.totalLength() / 6];
    long[] ranges = new long[offsets.length];
    int size = 0;
    int read = 0;
    int present = 0;
    int end = letters.totalLength() - Syncmers.LENGTH + 1;
    for (int from = 0, places; from < end; from += places) {
      places = Math.min(Syncmers.BLOCK, end - from);
      block.load(letters.bytes(), from, from + places + Syncmers.LENGTH - 1, false);
      int count = picker.pick(block::plane, 0, places);
      index.find(picker, count, found, scratch);
      if (size + count > offsets.length) {
        offsets = Arrays.copyOf(offsets, Math.clamp(2L * size + count, 0, letters.totalLength()));
        ranges = Arrays.copyOf(ranges, offsets.length);
      }
      for (int i = 0; i < count; i++) {
        int at = from + picker.offset(i);
        while (at >= letters.end(read)) {
          firstSeeds[++read] = size;
        }
        if (at + Syncmers.LENGTH <= letters.end(read)) {
          offsets[size] = at - letters.start(read);
          ranges[size++] = found[i];
          present += Long.signum(found[i]);
        }
      }
    }
    Arrays.fill(firstSeeds, read + 1, firstSeeds.length, size);
    stats.candidates.add(present);
    return new Seeds(letters, firstSeeds, offsets, ranges);
  }
}
