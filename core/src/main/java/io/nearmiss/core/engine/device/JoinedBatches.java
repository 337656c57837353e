package io.nearmiss.core.engine.device;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.ArrayList;
import java.util.List;

/** Several batches' letters as one batch, for a device that one of them would not fill. */
final class JoinedBatches {
  private JoinedBatches() {}

  static SequenceBatch join(List<SequenceBatch> batches) {
    if (batches.size() == 1) {
      return batches.getFirst();
    }
    byte[] bytes = new byte[batches.stream().mapToInt(SequenceBatch::totalLetters).sum()];
    int[] offsets = new int[batches.stream().mapToInt(SequenceBatch::size).sum() + 1];
    int records = 0;
    for (SequenceBatch batch : batches) {
      int start = offsets[records];
      System.arraycopy(batch.letters().bytes(), 0, bytes, start, batch.totalLetters());
      for (int record = 0; record < batch.size(); record++) {
        offsets[++records] = start + batch.letters().end(record);
      }
    }
    return SequenceBatch.bare(ByteRows.empty(records), new ByteRows(bytes, offsets));
  }

  /** Each batch's own hits, from those of the joined batch. */
  static List<HitBatch> split(List<SequenceBatch> batches, HitBatch hits) {
    if (batches.size() == 1) {
      return List.of(hits);
    }
    List<HitBatch> each = new ArrayList<>();
    var own = new HitBatch.Builder();
    int hit = 0;
    int firstRecord = 0;
    for (SequenceBatch batch : batches) {
      while (hit < hits.size() && hits.record(hit) < firstRecord + batch.size()) {
        int end = hits.endOfRecord(hits.record(hit), hit);
        own.addAs(hits.record(hit) - firstRecord, hits, hit, end);
        hit = end;
      }
      each.add(own.take());
      firstRecord += batch.size();
    }
    return each;
  }
}
