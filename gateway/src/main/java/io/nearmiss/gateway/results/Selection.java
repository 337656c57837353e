package io.nearmiss.gateway.results;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.io.write.JsonHits;
import io.nearmiss.core.rank.Ranking;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.store.BlockHeader;
import io.nearmiss.node.ingest.HitBlock;
import io.nearmiss.node.ingest.KeptLetters;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Some of one block's hits.
 *
 * @param hits their indices in the block, ascending
 */
record Selection(BlockHeader header, HitBlock block, int[] hits) {
  long seq(int hit) {
    return header.firstSeq() + hit;
  }

  /** Adds one of the block's hits to the JSON. */
  JsonHits write(JsonHits json, int hit) {
    return json.hit(seq(hit), block.names(), block.hits(), hit, block.sampleOfHit(hit));
  }

  /** The record of each hit. */
  IntStream reads() {
    return IntStream.of(hits).map(block.hits()::record);
  }

  Selection first(long count) {
    return count >= hits.length
        ? this
        : new Selection(header, block, Arrays.copyOf(hits, (int) count));
  }

  /**
   * These hits and their reads, ranked among themselves, as the command line's encoders take them.
   *
   * @param reference to restore the reads' letters, with N outside their hits; or null for rows
   *     that have the reads' lengths but no bytes
   */
  Results toResults(SearchSpec spec, @Nullable Reference reference) {
    if (spec.paired()) {
      return StoredPairs.of(this, spec, reference);
    }
    HitBatch all = block.hits();
    var chosen = new HitBatch.Builder();
    var names = new ByteRows.Builder();
    int[] offsets = new int[Math.min(hits.length, block.reads()) + 1];
    for (int i = 0; i < hits.length; i++) {
      int read = all.record(hits[i]);
      if (i == 0 || read != all.record(hits[i - 1])) {
        offsets[names.size() + 1] = offsets[names.size()] + block.lengths()[read];
        names.append(block.names().bytes(), block.names().start(read), block.names().end(read));
        names.endRow();
      }
      chosen.addAs(names.size() - 1, all, hits[i], hits[i] + 1);
    }
    int reads = names.size();
    HitBatch found = chosen.take();
    byte[] letters = new byte[reference == null ? 0 : offsets[reads]];
    if (reference != null) {
      Arrays.fill(letters, (byte) 'N');
      for (int i = 0; i < hits.length; i++) {
        byte[] stretch = KeptLetters.restore(block, hits[i], reference);
        int at = offsets[found.record(i)] + found.queryStart(i);
        System.arraycopy(stretch, 0, letters, at, stretch.length);
      }
    }
    var rows = new ByteRows(letters, Arrays.copyOf(offsets, reads + 1));
    boolean resumed = block.resumed() && all.record(hits[0]) == 0;
    return Ranking.rank(
        spec, new Results(SequenceBatch.bare(names.take(), rows), found, 0, reads, resumed, 0));
  }
}
