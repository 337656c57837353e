package io.nearmiss.core.engine.locate;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.oracle.Row;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.search.SearchSpec.Report;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** A search with its patterns and records, and the oracle's answer. */
final class Trial {
  private static final String[] COSTS = {
    "2,1,1", "1,2,3", "3,2,1", "no,1,no", "no,no,1", "1,no,no"
  };

  final SearchSpec.Builder settings;
  final SequenceBatch patterns;
  final SequenceBatch records;
  final List<Row> expected;

  private @Nullable HitBatch first;

  Trial(SearchSpec.Builder settings, List<String> patterns, List<String> records) {
    this.settings = settings;
    this.patterns = Sequences.batch(patterns);
    this.records = Sequences.batch(records);
    expected = new LocateOracle(settings.build()).hits(this.patterns, this.records);
  }

  static SearchSpec.Builder settings() {
    return SearchSpec.of(Mode.LOCATE);
  }

  /** Any metric, costs, PAM and alphabet, on records with repeats and Ns; some are empty. */
  static Trial random(Random random, int maxPattern, int maxK) {
    var settings = settings().k(random.nextInt(maxK + 1)).forwardOnly(random.nextInt(5) == 0);
    settings.set(Setting.REPORT, random.nextInt(4) == 0 ? Report.ENDS : Report.SITES);
    switch (random.nextInt(5)) {
      case 0, 1 -> settings.metric(Metric.HAMMING);
      case 2 -> settings.set(Setting.COSTS, COSTS[random.nextInt(COSTS.length)]);
      default -> {}
    }
    boolean dna = random.nextInt(5) > 0;
    if (!dna) {
      settings.alphabet(random.nextBoolean() ? Alphabet.PROTEIN : Alphabet.TEXT);
    } else if (random.nextInt(3) == 0) {
      settings.pam(Sequences.random(random, "NNRYAT", 1 + random.nextInt(3)));
      settings.set(Setting.PAM_SIDE, random.nextBoolean() ? 3 : 5);
    }
    List<String> records = new ArrayList<>();
    for (int i = random.nextInt(5); i >= 0; i--) {
      int length = random.nextInt(random.nextBoolean() ? 30 : 400 + 2 * maxPattern);
      String text = Sequences.repetitiveDna(random, length);
      int lower = random.nextInt(length / 2 + 1);
      records.add(text.substring(0, lower).toLowerCase(Locale.ROOT) + text.substring(lower));
    }
    List<String> patterns = new ArrayList<>();
    boolean degenerate = dna && random.nextInt(3) == 0;
    for (int i = random.nextInt(4); i >= 0; i--) {
      String piece =
          Sequences.piece(random, String.join("", records), 1 + random.nextInt(maxPattern));
      char[] letters =
          Sequences.mutate(random, piece, random.nextInt(maxK / 2 + 2), true)
              .replaceAll("(?i)N", "X")
              .toCharArray();
      for (int j = 0; degenerate && j < letters.length; j += 1 + random.nextInt(12)) {
        letters[j] = "NNRYSWKMBDHV".charAt(random.nextInt(12));
      }
      patterns.add(new String(letters));
    }
    return new Trial(settings, patterns, records);
  }

  /** Parts, tiles and chunks of a few letters and hints. */
  Sizes smallSizes(Random random) {
    return new Sizes(
        1 + random.nextInt(600), 1 + random.nextInt(600), 4 * patterns.size() + random.nextInt(60));
  }

  SearchStats check(Backend backend, @Nullable Sizes sizes) {
    return check(backend, sizes, null);
  }

  /** Asserts the oracle's hits in their order, and the same CIGARs as in every earlier check. */
  SearchStats check(Backend backend, @Nullable Sizes sizes, @Nullable NeighbourhoodIndex index) {
    SearchSpec spec = settings.build();
    var set = new PatternSet(spec, patterns, _ -> {});
    try (var search = new LocateSearch(spec, set, index, false, backend, sizes)) {
      HitBatch hits = Searches.run(search, records);
      assertThat(Searches.rows(hits)).as("%s %s %s", spec, backend, sizes).isEqualTo(expected);
      if (first == null) {
        new LocateOracle(spec).assertCigarsReplay(patterns, records, hits);
        first = hits;
      }
      assertThat(hits.cigars()).isEqualTo(first.cigars());
      return search.stats();
    }
  }
}
