package io.nearmiss.node.ingest;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.io.read.DuplexParents;
import io.nearmiss.core.sample.Samples;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Turns the results of one pass over an input into commits. The pass starts at the first record
 * that is not wholly stored, and those of its hits that are stored are dropped. So are all hits of
 * {@link DuplexParents}. Not thread-safe.
 */
public final class Commits {
  private final SearchSpec spec;
  private final Samples samples;
  private final Fingerprint chain = new Fingerprint();
  private final BlockBuilder block;

  /** The records that are stored together: a read, or both mates of a fragment. */
  private final int mates;

  private WholeReads.@Nullable Builder wholeReads;
  private @Nullable RecordMarks marks;
  private Map<String, Counts> bySample = new HashMap<>();
  private boolean resumed;
  private long heldBytes;
  private long hitsToDrop;
  private long reads;
  private long openHits;

  /** A bit for each mate of the open record that has a hit, or one for a single read. */
  private int matesWithHits;

  private long fingerprint;
  private long openFingerprint;

  public Commits(SearchSpec spec, Samples samples, Position start) {
    this.spec = spec;
    this.samples = samples;
    block = new BlockBuilder(spec);
    mates = spec.paired() ? 2 : 1;
    hitsToDrop = start.openHits();
    resumed = start.openHits() > 0;
    reads = start.reads();
    openHits = start.openHits();
    fingerprint = start.fingerprint();
    openFingerprint = start.openFingerprint();
  }

  /** Makes commits carry the reads that have hits. */
  public void keepReads() {
    wholeReads = new WholeReads.Builder();
  }

  /** Notes every record here too. */
  void markIn(@Nullable RecordMarks marks) {
    this.marks = marks;
  }

  /** Roughly the heap that the next commit holds so far. */
  long heldBytes() {
    return heldBytes;
  }

  /** One commit for the pieces that were added since the last. */
  public Commit take() {
    HitBlock hits = block.take(resumed);
    var commit =
        new Commit(
            hits,
            hits == null ? null : hits.pack(),
            null,
            bySample,
            new Position(reads, openHits, fingerprint, openFingerprint),
            hits == null || wholeReads == null ? null : wholeReads.take());
    bySample = new HashMap<>();
    resumed = openHits > 0;
    heldBytes = 0;
    return commit;
  }

  public void add(Results piece) {
    heldBytes += piece.hits().sizeInBytes();
    SequenceBatch records = piece.records();
    HitBatch hits = piece.hits();
    long cutHits = piece.cutHits();
    int from = 0;
    for (int record = piece.firstRecord(); record <= piece.endRecord(); record += mates) {
      int to = from;
      while (to < hits.size() && hits.record(to) == record) {
        to++;
      }
      boolean ends = record < piece.endRecord();
      if (!ends && to == from && (cutHits == 0 || record == records.size())) {
        break;
      }
      // A parent keeps its place in the input, so positions mean what they always have. One that
      // already has stored hits is finished like any other read.
      boolean parent = openHits == 0 && DuplexParents.isParent(records, record);
      from = parent ? to : from;
      for (int hit = from; hit < to; hit++) {
        matesWithHits |= 1 << piece.hits().mate(hit);
      }
      int dropped = (int) Math.min(hitsToDrop, to - from);
      hitsToDrop -= dropped;
      from += dropped;
      openHits += to - from;
      String sample = samples.of(records, record);
      if (to > from || (ends && openHits > 0)) {
        block.add(piece, record, sample, from, to, ends);
        for (int mate = 0; ends && wholeReads != null && mate < mates; mate++) {
          wholeReads.add(records, record + mate);
          heldBytes +=
              2L * records.length(record + mate) + records.descriptions().length(record + mate);
        }
      }
      Counts counts =
          ends && !parent
              ? countsOfWhole(records, record, to - from, cutHits)
              : new Counts(0, 0, to - from, 0, 0, cutHits, ends ? mates : 0);
      bySample.merge(sample, counts, Counts::plus);
      cutHits = 0;
      openFingerprint = extend(records, record, ends);
      if (ends) {
        fingerprint = openFingerprint;
        if (spec.paired()) {
          fingerprint = extend(records, record + 1, true);
          openFingerprint = fingerprint;
        }
        reads += mates;
        openHits = 0;
        matesWithHits = 0;
      }
      from = to;
    }
  }

  private long extend(SequenceBatch records, int record, boolean ends) {
    long mark = chain.mark(records, record);
    if (marks != null) {
      marks.add(mark, records.length(record), ends);
    }
    return Fingerprint.extend(fingerprint, mark, records.length(record));
  }

  private Counts countsOfWhole(SequenceBatch records, int first, int hits, long cutHits) {
    long letters = 0;
    int tooShort = 0;
    for (int record = first; record < first + mates; record++) {
      letters += records.length(record);
      tooShort += !spec.streamsTargets() && spec.tooShort(records.length(record)) ? 1 : 0;
    }
    return new Counts(mates, letters, hits, Integer.bitCount(matesWithHits), tooShort, cutHits, 0);
  }
}
