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
  private @Nullable SequenceBatch held;

  /**
   * Reads past the stored records.
   *
   * @throws Refusal 409 if they are not the ones that were stored
   */
  ResumedReads(InputRequest request, ReadSource source, Position stored, int batchLetters) {
    this.request = request;
    this.source = source;
    this.batchLetters = batchLetters;
    if (request.from() > stored.reads()) {
      throw new Refusal(
          409,
          "%s has %d reads stored, so it cannot go on from %d"
              .formatted(request.name(), stored.reads(), request.from()));
    }
    var chain = new Fingerprint();
    long fingerprint = 0;
    for (long left = stored.reads() - request.from(); left > 0; ) {
      SequenceBatch batch = require("fewer reads");
      int skipped = (int) Math.min(left, batch.size());
      for (int record = 0; record < skipped; record++) {
        fingerprint = chain.extend(fingerprint, batch, record);
      }
      held = skipped < batch.size() ? batch.slice(skipped, batch.size()) : null;
      left -= skipped;
    }
    if (request.from() == 0 && fingerprint != stored.fingerprint()) {
      throw otherContent("other reads");
    }
    if (stored.openHits() > 0) {
      SequenceBatch batch = require("fewer reads");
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

  private SequenceBatch require(String difference) {
    SequenceBatch batch = next();
    if (batch == null) {
      throw otherContent(difference);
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
