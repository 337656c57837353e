package io.nearmiss.core.call;


import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.sequence.SequenceBatch;

/** Makes {@link Fragment}s of reads that are at hand whole. */
public final class Fragments {
  private Fragments() {}

  /** Takes a hit of the batch for which {@link Fragment#isEvidence} holds. */
  public static Fragment of(SequenceBatch batch, HitBatch hits, int hit) {
    int record = hits.record(hit);
    return new Fragment(
        batch.names(),
        hits,
        hit,
        batch.letters().bytes(),
        batch.letters().start(record),
        batch.length(record),
        batch.qualities().length(record) > 0);
  }
}
