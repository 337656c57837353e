package io.nearmiss.node.ingest;

import io.nearmiss.core.call.evidence.Grades;
import io.nearmiss.core.call.evidence.Segment;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.sequence.SequenceBatch;

/**
 * Keeps what a {@link Segment} needs of a read beyond its {@link KeptLetters}. In the hit's row,
 * those are followed by the flank before the hit, the flank after it, the packed {@link Grades} of
 * all the segment's bases, and a byte that says whether those are there.
 */
public final class KeptSegments {
  private static final byte WITHOUT_QUALITIES = 0;

  /** A release that did not keep a read's grades wrote 1. */
  private static final byte WITH_GRADES = 2;

  private KeptSegments() {}

  static void keep(SequenceBatch records, HitBatch hits, int hit, ByteRows.Builder kept) {
    int record = hits.record(hit);
    byte[] bytes = records.letters().bytes();
    int origin = records.letters().start(record);
    int from = Segment.from(hits, hit);
    int to = Segment.to(hits, hit, records.length(record));
    kept.append(bytes, origin + from, origin + hits.queryStart(hit));
    kept.append(bytes, origin + hits.queryEnd(hit), origin + to);
    byte[] grades = Grades.of(records, record, from, to);
    byte[] packed = grades == null ? new byte[0] : Grades.pack(grades);
    kept.append(packed, 0, packed.length);
    kept.append(new byte[] {grades == null ? WITHOUT_QUALITIES : WITH_GRADES}, 0, 1);
  }

  /** The segment that the whole read gave, for a hit that {@link Segment#isEvidence}. */
  public static Segment restore(HitBlock block, int hit, Reference reference) {
    HitBatch hits = block.hits();
    int readLength = block.lengths()[hits.record(hit)];
    int before = hits.queryStart(hit) - Segment.from(hits, hit);
    int after = Segment.to(hits, hit, readLength) - hits.queryEnd(hit);
    byte[] aligned = KeptLetters.restore(block, hit, reference);
    byte[] letters = new byte[before + aligned.length + after];
    byte[] kept = block.letters().bytes();
    int end = block.letters().end(hit) - 1;
    byte[] grades = null;
    if (kept[end] == WITH_GRADES) {
      end -= Math.ceilDiv(letters.length, 4);
      grades = Grades.unpack(kept, end, letters.length);
    } else if (kept[end] != WITHOUT_QUALITIES) {
      grades = Grades.unstated(letters.length);
    }
    System.arraycopy(kept, end - after - before, letters, 0, before);
    System.arraycopy(aligned, 0, letters, before, aligned.length);
    System.arraycopy(kept, end - after, letters, before + aligned.length, after);
    return Segment.of(block.names(), hits, hit, letters, grades, readLength);
  }
}
