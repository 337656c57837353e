package io.nearmiss.core.engine.gapped.verify;

import io.nearmiss.core.engine.gapped.seed.SeedPlan;
import io.nearmiss.core.sequence.Bases;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Finds the anchors whose alignment passes through a seed. One thread at a time. */
final class Anchors {
  /** Takes anchors that follow each other on a diagonal. */
  interface Sink {
    /**
     * Takes one such run.
     *
     * @param edits those after the seed
     * @param diagonal the target letters after the seed, less the query letters
     * @param least the query letters after the seed in the first window
     * @param most the same in the last window
     */
    void accept(int edits, int diagonal, int least, int most);
  }

  private final SeedPlan plan;
  private final Reach before;
  private final Reach after;
  private final byte[] queryCodes;
  private final byte[] targetCodes;
  private @Nullable Bases loaded;
  private int loadedStart;
  private int queryBefore;
  private int queryAfter;

  Anchors(SeedPlan plan) {
    this.plan = plan;
    before = new Reach(plan.k());
    after = new Reach(plan.k());
    queryCodes = new byte[2 * (plan.window() + Reach.MARGIN)];
    targetCodes = new byte[2 * (plan.window() + plan.k() + Reach.MARGIN)];
  }

  /** Takes the query's k-mer at this start for the seeds that follow. */
  @SuppressWarnings("ReferenceEquality") // Each strand of each read is an object of its own.
  void load(Bases query, int start) {
    if (query == loaded && start == loadedStart) {
      return;
    }
    loaded = query;
    loadedStart = start;
    queryBefore = Math.min(plan.rest(), start);
    queryAfter = Math.min(plan.rest(), query.length() - start - plan.length());
    query.copy(
        start - queryBefore, queryBefore + plan.length() + queryAfter, queryCodes, Reach.MARGIN);
  }

  /** All that the anchors of the loaded k-mer depend on. */
  String surroundings() {
    return queryBefore
        + ":"
        + new String(
            queryCodes,
            Reach.MARGIN,
            queryBefore + plan.length() + queryAfter,
            StandardCharsets.ISO_8859_1);
  }

  /**
   * Whether the loaded k-mer is a seed at this start in the target, and any anchor passes through.
   */
  boolean exist(Bases target, int start) {
    int length = plan.length();
    int targetBefore = Math.min(plan.rest() + plan.k(), start);
    int targetAfter = Math.min(plan.rest() + plan.k(), target.length() - start - length);
    target.copy(
        start - targetBefore, targetBefore + length + targetAfter, targetCodes, Reach.MARGIN);
    int i = Reach.MARGIN + queryBefore;
    int j = Reach.MARGIN + targetBefore;
    for (int n = 0; n < length; n++) {
      if ((queryCodes[i + n] & targetCodes[j + n]) == 0) {
        return false;
      }
    }
    // Most entries that pass the flank test fail on the rest of the stride, which is cheap to see.
    for (int most = Math.min(1, plan.k()), fewest = 0;
        fewest <= plan.k();
        fewest = most + 1, most = plan.k()) {
      before.measure(
          queryCodes, i - 1, queryBefore, targetCodes, j - 1, targetBefore, -1, fewest, most);
      after.measure(
          queryCodes,
          i + length,
          queryAfter,
          targetCodes,
          j + length,
          targetAfter,
          1,
          fewest,
          most);
      if (most == 1 && Math.max(before.furthest(1), after.furthest(1)) < plan.stride()) {
        return false;
      }
    }
    for (int edits = 0; edits <= plan.k(); edits++) {
      if (after.furthest(edits) + before.furthest(plan.k() - edits) >= plan.rest()) {
        return true;
      }
    }
    return false;
  }

  /** Gives all the anchors of which {@link #exist} told, some more than once. */
  void list(Sink sink) {
    for (int edits = 0; edits <= plan.k(); edits++) {
      for (int diagonal = -edits; diagonal <= edits; diagonal++) {
        int least =
            Math.max(Math.max(0, -diagonal), plan.rest() - before.furthest(plan.k() - edits));
        if (least <= after.on(edits, diagonal)) {
          sink.accept(edits, diagonal, least, after.on(edits, diagonal));
        }
      }
    }
  }

  /**
   * The target letters before the seed, in a listed anchor with so many letters and edits after it.
   */
  int targetLettersBefore(int lettersAfter, int editsAfter) {
    return Math.max(0, plan.rest() - lettersAfter + before.furthestDiagonal(plan.k() - editsAfter));
  }
}
