package io.nearmiss.core.engine.screen;

import io.nearmiss.core.engine.screen.seed.StepCosts;
import io.nearmiss.core.engine.screen.seed.WorkSizes;
import io.nearmiss.core.engine.screen.verify.CellRange;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.textbook.tuple.TupleFilter;

/** Runs a {@link TupleFilter}: hashes the tile's query letters and scans the reference for them. */
final class TupleSource implements CandidateSource {
  /** Stands for an unknown query base. It equals no code, as the filters test only for equality. */
  private static final byte NO_BASE = 16;

  private final SearchSpec spec;
  private final Reference reference;
  private final TupleFilter filter;
  private final TargetPieces pieces;
  private final SearchStats stats;
  private final double passRate;

  TupleSource(
      SearchSpec spec,
      Reference reference,
      TupleFilter filter,
      WorkSizes limits,
      SearchStats stats) {
    this.spec = spec;
    this.reference = reference;
    this.filter = filter;
    this.stats = stats;
    pieces = new TargetPieces(spec, reference, limits.pieceLetters());
    passRate = filter.passRate(StepCosts.agreement(spec));
  }

  @Override
  public void collect(CellRange tile, Collector collector) {
    int from = tile.firstRow();
    byte[] query = new byte[tile.endLetter(collector.endRow(), spec.window()) - from];
    spec.alphabet().encode(tile.batch().letters().bytes(), from, from + query.length, query);
    for (int i = 0; i < query.length && spec.alphabet() == Alphabet.DNA; i++) {
      query[i] = query[i] == 0 ? NO_BASE : query[i];
    }
    filter.setQuery(query, query.length);
    pieces.forEach(
        reference.start(0),
        reference.span(),
        piece -> {
          filter.scan(
              piece.codes(),
              piece.length(),
              piece.from(),
              piece.to(),
              (i, j) -> {
                collector.addCandidate(from + i, piece.reverse(), piece.position(j));
                return !collector.gaveUp();
              });
          return !collector.gaveUp();
        });
    stats.expectedCandidates.add(passRate * collector.letterPairs());
  }
}
