package io.nearmiss.core.engine.screen;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.screen.seed.WorkSizes;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Oracle;
import io.nearmiss.core.oracle.Row;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/** Seeded inputs for window searches, and their check against the oracle. */
public final class Cases {
  private static final Comparator<Row> OUTPUT_ORDER =
      Comparator.comparingInt(Row::record)
          .thenComparingInt(Row::queryStart)
          .thenComparing(Row::reverse)
          .thenComparingInt(Row::sequence)
          .thenComparingInt(row -> row.reverse() ? row.targetEnd() : row.targetStart());

  private Cases() {}

  public static SearchSpec.Builder screen(int window, int k) {
    return SearchSpec.of(Mode.SCREEN).window(window).k(k);
  }

  static SequenceBatch targets(Random random, int letters) {
    List<String> targets = new ArrayList<>();
    for (int i = random.nextInt(4); i >= 0; i--) {
      targets.add(Sequences.repetitiveDna(random, random.nextInt(letters)));
    }
    return Sequences.batch(targets);
  }

  /** Chimeras of altered target pieces on both strands, and some reads too short to hit. */
  static SequenceBatch reads(Random random, SequenceBatch targets, int window) {
    List<String> reads = new ArrayList<>();
    for (int i = random.nextInt(4); i >= 0; i--) {
      var read = new StringBuilder();
      for (int pieces = random.nextInt(4); pieces > 0; pieces--) {
        String target = targets.letters().text(random.nextInt(targets.size()));
        String piece = Sequences.piece(random, target, random.nextInt(3 * window + 20));
        piece = Sequences.mutate(random, piece, random.nextInt(8), random.nextInt(4) == 0);
        read.append(random.nextBoolean() ? piece : Sequences.reverseComplement(piece));
      }
      reads.add(read.toString());
    }
    return Sequences.batch(reads);
  }

  public static List<Row> expected(SearchSpec spec, SequenceBatch targets, SequenceBatch reads) {
    return Oracle.hits(spec, targets, reads).stream().sorted(OUTPUT_ORDER).toList();
  }

  /** Asserts the oracle's hits, in output order and with true CIGARs. */
  public static SearchStats check(
      SearchSpec spec,
      SequenceBatch targets,
      SequenceBatch reads,
      Backend backend,
      WorkSizes limits,
      List<Row> expected) {
    try (var source = ReferenceSource.of(targets);
        var search =
            new WindowSearch(
                spec, source.reference(spec.alphabet()), Optional.empty(), backend, limits)) {
      HitBatch hits = Searches.run(search, reads);
      assertThat(Searches.rows(hits)).as("%s, %s, %s", spec, backend, limits).isEqualTo(expected);
      if (hits.size() < 300) {
        Searches.assertCigarsReplay(spec, targets, reads, hits);
      }
      return search.stats();
    }
  }
}
