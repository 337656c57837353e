package io.nearmiss.gateway.comparison;

import io.nearmiss.core.hit.Results;
import io.nearmiss.core.output.HitEncoder;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Optional;

/** A comparison's hits in one output format, a part at a time. */
public final class HitDownload {
  private final HitEncoder encoder;
  private final SequenceBatch queries;
  private final HitFile.Reader pieces;
  private SequenceBatch batch;
  private int batchStart;
  private boolean begun;
  private boolean ended;

  HitDownload(HitEncoder encoder, SequenceBatch queries, HitFile.Reader pieces) {
    this.encoder = encoder;
    this.queries = queries;
    this.pieces = pieces;
    batch = queries;
  }

  /** The next bytes, which may be none, or nothing at the end. */
  public Optional<byte[]> next() {
    if (!begun) {
      begun = true;
      return Optional.of(encoder.header());
    }
    if (ended) {
      return Optional.empty();
    }
    HitFile.Piece piece = pieces.next();
    if (piece == null) {
      ended = true;
      return Optional.of(encoder.footer());
    }
    if (piece.batchStart() != batchStart || piece.batchEnd() != batchStart + batch.size()) {
      batchStart = piece.batchStart();
      batch = queries.slice(batchStart, piece.batchEnd());
    }
    return Optional.of(
        encoder.encode(
            new Results(
                batch, piece.hits(), piece.firstRecord(), piece.endRecord(), piece.resumed(), 0)));
  }
}
