package io.nearmiss.core.engine.gapped.verify;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.align.extend.Extender;
import io.nearmiss.core.engine.gapped.seed.CodonSeeds;
import io.nearmiss.core.engine.gapped.seed.SeedTable;
import io.nearmiss.core.sequence.Bases;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.List;
import java.util.function.Supplier;

/**
 * For calls: hits on genes that are too distant to hold an anchor, from {@link CodonSeeds} in the
 * stretches of a record that have no hit yet. One thread at a time.
 */
public record DistantHits(Supplier<CodonSeeds> seeds, SeedTable targets, Extender extender) {
  /** No multiple of three, so that every third tuple is in a gene's frame. */
  private static final int STRIDE = 10;

  /** A contig is a gene's only chance, whereas reads come in numbers. Nodes get no qualities. */
  private static final int STRIDE_IN_A_CONTIG = 4;

  private static final int LEAST_CONTIG = 50_000;

  /** That of 100 bases at 80% identity. */
  private static final int LEAST_SCORE = 80;

  /** Most tuples match by chance, and have no side on which so many of the next bases match too. */
  private static final int LEAST_ON_A_SIDE = 15;

  private static final int SIDE = 24;

  /** Where a pair of bases that count lies in a tuple, on either strand, and how far it goes on. */
  private static final int MIDDLE = 9;

  private static final int AFTER = CodonSeeds.SPAN - MIDDLE;

  /** Adds to a record's hits. */
  void addTo(List<FoundHit> hits, SequenceBatch batch, int record) {
    CodonSeeds table = seeds.get();
    byte[] letters = batch.letters().bytes();
    int origin = batch.letters().start(record);
    int length = batch.length(record);
    int stride = length < LEAST_CONTIG ? STRIDE : STRIDE_IN_A_CONTIG;
    int end = origin + length - CodonSeeds.SPAN;
    for (int at = origin; (at = table.nextLikely(letters, at, end, stride)) < end; at += stride) {
      long place = table.find(letters, at);
      if (place != CodonSeeds.NONE) {
        at += (origin + follow(place, at - origin, hits, batch, record) - at) / stride * stride;
      }
    }
  }

  /** Returns the position in the record up to which no tuple need be tried. */
  private int follow(long place, int at, List<FoundHit> hits, SequenceBatch batch, int record) {
    int length = batch.length(record);
    for (FoundHit hit : hits) {
      if (hit.forwardStart(length) < at + CodonSeeds.SPAN && at < hit.forwardEnd(length)) {
        return hit.forwardEnd(length);
      }
    }
    boolean reverse = (place & 1) != 0;
    int target = (int) (place >>> 32);
    Bases query = Bases.of(batch.letters(), record, reverse);
    Bases bases = targets.bases(target);
    // Other letters pass for bases in a tuple, but match nothing.
    int i = (reverse ? length - at - CodonSeeds.SPAN : at) + MIDDLE;
    int j = ((int) place >>> 1) + MIDDLE;
    if (matches(query, i, bases, j, 2) < 2
        || Math.max(
                matches(query, i - MIDDLE - SIDE, bases, j - MIDDLE - SIDE, SIDE),
                matches(query, i + AFTER, bases, j + AFTER, SIDE))
            < LEAST_ON_A_SIDE) {
      return at;
    }
    Alignment alignment = extender.extendWithinBands(new Extender.Seed(query, i, bases, j, 2));
    if (alignment.score() < LEAST_SCORE) {
      return at;
    }
    hits.add(
        new FoundHit(target, targets.reference.start(target), reverse, alignment, () -> alignment));
    return Math.max(at, hits.getLast().forwardEnd(length));
  }

  private static int matches(Bases query, int i, Bases target, int j, int count) {
    int matches = 0;
    for (int n = Math.max(0, -Math.min(i, j));
        n < Math.min(count, Math.min(query.length() - i, target.length() - j));
        n++) {
      matches += (query.at(i + n) & target.at(j + n)) != 0 ? 1 : 0;
    }
    return matches;
  }
}
