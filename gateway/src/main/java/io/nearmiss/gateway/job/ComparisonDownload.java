package io.nearmiss.gateway.job;

import io.nearmiss.core.hit.Results;
import io.nearmiss.core.io.write.HitEncoder;
import io.nearmiss.core.rank.Ranking;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Optional;

/** A comparison's hits in one output format, a part at a time. */
public final class ComparisonDownload {
  private final SearchSpec spec;
  private final HitEncoder encoder;
  private final SequenceBatch queries;
  private final HitFile.Reader pieces;
  private SequenceBatch batch;
  private int batchStart;
  private boolean begun;
  private boolean ended;

  ComparisonDownload(
      SearchSpec spec, HitEncoder encoder, SequenceBatch queries, HitFile.Reader pieces) {
    this.spec = spec;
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
            Ranking.rank(
                spec,
                new Results(
                    batch,
                    piece.hits(),
                    piece.firstRecord(),
                    piece.endRecord(),
                    piece.resumed(),
                    0))));
  }
}
