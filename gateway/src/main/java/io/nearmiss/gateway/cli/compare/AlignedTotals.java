package io.nearmiss.gateway.cli.compare;

import io.nearmiss.core.hit.AlignedLetters;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.sequence.Catalog;

/** Follows a comparison's results, to tell how much of each side is aligned. */
final class AlignedTotals {
  private final AlignedLetters aligned = new AlignedLetters();
  private int queries;
  private long queryLetters;

  void add(Results piece) {
    aligned.add(piece.hits(), queries);
    if (piece.endsBatch()) {
      queries += piece.records().size();
      queryLetters += piece.records().totalLetters();
    }
  }

  String inWords(Catalog targets) {
    return aligned.of(queryLetters, targets.totalLetters()).inWords();
  }
}
