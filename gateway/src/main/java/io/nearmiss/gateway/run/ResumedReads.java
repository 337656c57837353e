package io.nearmiss.gateway.run;

import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.store.Position;
import org.jspecify.annotations.Nullable;

/**
 * The records of an input that are still to be stored, once those before them have been checked.
 */
final class ResumedReads {
  private final InputRequest request;
  private final ReadSource source;
  private final int batchLetters;
  private final Fingerprint chain = new Fingerprint();
  private @Nullable SequenceBatch held;
  private long skipped;
  private long fingerprint;

  ResumedReads(InputRequest request, ReadSource source, int batchLetters) {
    this.request = request;
    this.source = source;
    this.batchLetters = batchLetters;
    skipped = request.from();
  }

  /**
   * Reads past the stored records. It may be called again with a later position.
   *
   * @throws Refusal 409 if they are not the ones that were stored
   */
  void skipTo(Position stored) {
    source.stored(stored.reads());
    if (skipped > stored.reads()) {
      throw new Refusal(
          409,
          "%s has %d reads stored, so it cannot go on from %d"
              .formatted(request.name(), stored.reads(), request.from()));
    }
    while (skipped < stored.reads()) {
      SequenceBatch batch = requireMore();
      int count = (int) Math.min(stored.reads() - skipped, batch.size());
      for (int record = 0; record < count; record++) {
        fingerprint = chain.extend(fingerprint, batch, record);
      }
      held = count < batch.size() ? batch.slice(count, batch.size()) : null;
      skipped += count;
    }
    if (request.from() == 0 && fingerprint != stored.fingerprint()) {
      throw otherContent("other reads");
    }
    if (stored.openHits() > 0) {
      SequenceBatch batch = requireMore();
      held = batch;
      if (chain.extend(stored.fingerprint(), batch, 0) != stored.openFingerprint()) {
        throw otherContent("other reads");
      }
    }
  }

  @Nullable SequenceBatch next() {
    SequenceBatch batch = held;
    held = null;
    return batch != null ? batch : source.next(batchLetters);
  }

  /** For an input that was whole already. */
  void requireEnd() {
    if (next() != null) {
      throw otherContent("more reads");
    }
  }

  private SequenceBatch requireMore() {
    SequenceBatch batch = next();
    if (batch == null) {
      throw otherContent("fewer reads");
    }
    return batch;
  }

  private Refusal otherContent(String difference) {
    return new Refusal(
        409,
        "this has %s than are stored as %s; give other content another name"
            .formatted(difference, request.name()));
  }
}
