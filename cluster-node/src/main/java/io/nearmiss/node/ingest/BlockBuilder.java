package io.nearmiss.node.ingest;

import io.nearmiss.core.call.evidence.Segment;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.Mates;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers reads and their hits into one {@link HitBlock} after another. */
final class BlockBuilder {
  private final SearchSpec spec;
  private final ByteRows.Builder names = new ByteRows.Builder();
  private final List<String> samples = new ArrayList<>();
  private final HitBatch.Builder hits = new HitBatch.Builder();
  private final ByteRows.Builder letters = new ByteRows.Builder();
  private int[] lengths = new int[64];
  private boolean open;

  BlockBuilder(SearchSpec spec) {
    this.spec = spec;
  }

  /** Adds a piece's hits {@code [from, to)}, all of one record, and its last if it {@code ends}. */
  void add(Results piece, int record, String sample, int from, int to, boolean ends) {
    SequenceBatch records = piece.records();
    if (!open) {
      if (samples.size() == lengths.length) {
        lengths = Arrays.copyOf(lengths, 2 * lengths.length);
      }
      lengths[samples.size()] = records.length(record);
      samples.add(sample);
      ByteRows all = records.names();
      int end = spec.paired() ? Mates.fragmentNameEnd(all, record) : all.end(record);
      names.append(all.bytes(), all.start(record), end).endRow();
    }
    open = !ends;
    hits.addAs(samples.size() - 1, piece.hits(), from, to);
    for (int hit = from; hit < to; hit++) {
      KeptLetters.keep(spec.streamsTargets(), records.letters(), piece.hits(), hit, letters);
      if (spec.makesCalls() && Segment.isEvidence(piece.hits(), hit)) {
        KeptSegments.keep(records, piece.hits(), hit, letters);
      }
      letters.endRow();
    }
  }

  /** Returns the block, or null if nothing was added, and starts the next. */
  @Nullable HitBlock take(boolean resumed) {
    if (samples.isEmpty()) {
      return null;
    }
    var block =
        new HitBlock(
            names.take(),
            Arrays.copyOf(lengths, samples.size()),
            List.copyOf(samples),
            hits.take(),
            letters.take(),
            resumed,
            open);
    samples.clear();
    open = false;
    return block;
  }
}
