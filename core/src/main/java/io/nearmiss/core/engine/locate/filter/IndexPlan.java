package io.nearmiss.core.engine.locate.filter;

import io.nearmiss.core.align.pattern.Query;
import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Takes hints from the target's own index, and so reads no text. They are all looked up and sorted
 * at the start. The batches must hold the index's sequences, whole and under their names.
 */
final class IndexPlan implements FilterPlan {
  /** The most hints held, 64 MB of them. Probes that do not fit go to another filter. */
  static final int MAX_ENTRIES = 1 << 23;

  private static final int PROBE_BITS = 23;

  private final Reference reference;
  private final Map<String, Integer> sequences = new HashMap<>();
  private final int maxGaps;

  /** Each is {@code gapless start << PROBE_BITS | probe}, on the reference's axis. */
  private final long[] starts;

  IndexPlan(NeighbourhoodIndex index, List<IndexLookup> lookups) {
    reference = index.reference();
    for (int sequence = 0; sequence < reference.catalog().size(); sequence++) {
      sequences.put(reference.catalog().name(sequence), sequence);
    }
    Query any = lookups.getFirst().probe().query();
    maxGaps = any.maxGaps();
    starts = new long[(int) lookups.stream().mapToLong(IndexLookup::entries).sum()];
    int count = 0;
    for (IndexLookup lookup : lookups) {
      for (IndexLookup.Range range : lookup.ranges()) {
        for (long entry = range.from(); entry < range.to(); entry++) {
          long start = index.position(entry) - range.offset();
          starts[count++] = start << PROBE_BITS | lookup.probe().id();
        }
      }
    }
    Arrays.sort(starts);
  }

  @Override
  public String describe() {
    return "the target's index";
  }

  @Override
  public PatternFilter newFilter() {
    return this::sift;
  }

  private void sift(SequenceBatch batch, Hints hints) {
    ByteRows letters = batch.letters();
    int record = letters.rowAt(hints.from());
    for (; record < batch.size() && letters.start(record) < hints.to(); record++) {
      Integer sequence = sequences.get(batch.name(record));
      if (sequence == null || reference.catalog().length(sequence) != batch.length(record)) {
        throw new IllegalArgumentException(batch.name(record) + " is not in the target's index");
      }
      long toAxis = reference.start(sequence) - letters.start(record);
      long first = Math.max(hints.from(), letters.start(record)) + toAxis - maxGaps;
      long end = Math.min(hints.to(), letters.end(record)) + toAxis + maxGaps;
      // A hint found twice may be met at either copy, which loses nothing.
      int found = Arrays.binarySearch(starts, first << PROBE_BITS);
      for (int i = found < 0 ? ~found : found;
          i < starts.length && starts[i] >> PROBE_BITS < end;
          i++) {
        hints.add((int) starts[i] & ((1 << PROBE_BITS) - 1), (starts[i] >> PROBE_BITS) - toAxis);
      }
    }
  }
}
