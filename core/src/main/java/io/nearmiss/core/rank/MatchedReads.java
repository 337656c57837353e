package io.nearmiss.core.rank;

import io.nearmiss.core.hit.Results;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Gathers, from the pieces of one batch after another, which records have a hit. */
public final class MatchedReads {
  private final boolean mates;
  private BitSet matched = new BitSet();

  /** With {@code mates}, a hit of record 2i or 2i + 1 counts for both. */
  public MatchedReads(boolean mates) {
    this.mates = mates;
  }

  /**
   * Takes the next piece. After a batch's last it returns that batch's matched records, else null.
   */
  public @Nullable BitSet add(Results piece) {
    for (int hit = 0, last = -1; hit < piece.hits().size(); hit++) {
      int record = piece.hits().record(hit);
      if (record != last) {
        matched.set(record);
        matched.set(mates ? record ^ 1 : record);
        last = record;
      }
    }
    if (!piece.endsBatch()) {
      return null;
    }
    BitSet whole = matched;
    matched = new BitSet();
    return whole;
  }
}
