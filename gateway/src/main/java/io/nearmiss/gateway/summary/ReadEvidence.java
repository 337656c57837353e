package io.nearmiss.gateway.summary;

import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.hit.HitBatch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.roaringbitmap.RoaringBitmap;

/**
 * Decides which of one read's targets are its best. The order of the hits does not matter.
 *
 * <p>Whole reads and patterns are judged by their lowest distance. Windows are judged stretch by
 * stretch, since a long read may hold several genes: a target is best unless better ones already
 * explain half of the letters that it matches. A letter counts once for a target, or an allele with
 * a duplication would outscore the one that is there.
 */
final class ReadEvidence {
  /** Receives each target of the read once. */
  interface Verdict {
    void accept(int target, boolean best);
  }

  private static final Comparator<Support> MOST_MATCHES_FIRST =
      Comparator.<Support>comparingInt(support -> support.matchedCount)
          .thenComparingDouble(support -> (double) support.matches / support.letters)
          .reversed();

  private final boolean windows;
  private final Map<Integer, Support> targets = new HashMap<>();

  ReadEvidence(boolean windows) {
    this.windows = windows;
  }

  void add(HitBatch hits, int from, int to) {
    for (int hit = from; hit < to; hit++) {
      Support support = targets.computeIfAbsent(hits.sequence(hit), Support::new);
      support.distance = Math.min(support.distance, hits.distance(hit));
      if (windows) {
        support.addMatches(hits, hit);
      }
    }
  }

  void judge(Verdict verdict) {
    if (windows) {
      judgeStretches(verdict);
      return;
    }
    int lowest = targets.values().stream().mapToInt(support -> support.distance).min().orElse(0);
    targets.values().forEach(support -> verdict.accept(support.target, support.distance == lowest));
  }

  private void judgeStretches(Verdict verdict) {
    List<Support> ranked = new ArrayList<>(targets.values());
    ranked.forEach(support -> support.matchedCount = support.matched.getCardinality());
    ranked.sort(MOST_MATCHES_FIRST);
    var explained = new RoaringBitmap();
    var explainedByTies = new RoaringBitmap();
    for (int i = 0; i < ranked.size(); i++) {
      Support support = ranked.get(i);
      if (i > 0 && MOST_MATCHES_FIRST.compare(ranked.get(i - 1), support) != 0) {
        explained.or(explainedByTies);
        explainedByTies.clear();
      }
      boolean best =
          2L * RoaringBitmap.andCardinality(explained, support.matched) < support.matchedCount;
      if (best) {
        explainedByTies.or(support.matched);
      }
      verdict.accept(support.target, best);
    }
  }

  /** What the read's hits say for one target. */
  private static final class Support {
    final int target;
    final RoaringBitmap matched = new RoaringBitmap();
    int distance = Integer.MAX_VALUE;
    int matchedCount;
    long matches;
    long letters;

    Support(int target) {
      this.target = target;
    }

    /** A window hit has no gaps. Its CIGAR runs backwards along the read if it is reversed. */
    void addMatches(HitBatch hits, int hit) {
      long done = 0;
      for (int i = hits.cigarStart(hit); i < hits.cigarEnd(hit); i++) {
        int length = Cigar.length(hits.cigars()[i]);
        if (Cigar.operation(hits.cigars()[i]) == Cigar.MATCH) {
          long start =
              hits.reverse(hit) ? hits.queryEnd(hit) - done - length : hits.queryStart(hit) + done;
          matched.add(start, start + length);
          matches += length;
        }
        done += length;
      }
      letters += done;
    }
  }
}
