package io.nearmiss.core.engine.locate;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.oracle.Row;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CirclesAndPamsTest {
  private final Random random = new Random(15);

  /** The oracle reads many turns of each circle, and keeps what starts in the middle one. */
  @Test
  void aCircleHasTheHitsOfItsRepeatedLetters() {
    int acrossTheOrigin = 0;
    for (int trial = 0; trial < 120; trial++) {
      List<String> circles =
          List.of(
              Sequences.repetitiveDna(random, 5 + random.nextInt(150)),
              "",
              Sequences.random(random, "ACGT", 40));
      String piece = Sequences.piece(random, circles.getFirst().repeat(4), 6 + random.nextInt(14));
      SequenceBatch patterns =
          Sequences.batch(
              List.of(
                  Sequences.mutate(random, piece, random.nextInt(3), true),
                  Sequences.reverseComplement(piece)));
      var settings =
          Trial.settings()
              .k(random.nextInt(3))
              .metric(random.nextBoolean() ? Metric.EDIT : Metric.HAMMING);
      SearchSpec spec =
          (random.nextInt(3) == 0
                  ? settings.pam("NR").set(Setting.PAM_SIDE, random.nextBoolean() ? 3 : 5)
                  : settings)
              .build();
      List<Row> expected = new ArrayList<>();
      for (int record : new int[] {0, 2}) {
        String circle = circles.get(record);
        int before = Math.ceilDiv(200, circle.length()) * circle.length();
        String turns = circle.repeat(2 * before / circle.length() + 1);
        for (Row row : new LocateOracle(spec).hits(patterns, SequenceBatch.of("t", turns))) {
          int start = row.targetStart() - before;
          int end = row.targetEnd() - before;
          if (start >= 0 && start < circle.length() && end - start <= circle.length()) {
            expected.add(
                new Row(
                    record,
                    row.sequence(),
                    row.reverse(),
                    0,
                    row.queryEnd(),
                    start,
                    end,
                    row.distance()));
            acrossTheOrigin += end > circle.length() ? 1 : 0;
          }
        }
      }
      var sizes = new Sizes(1 + random.nextInt(600), 1 + random.nextInt(600), 50);
      try (var search =
          new LocateSearch(
              spec, new PatternSet(spec, patterns, _ -> {}), null, true, Backend.SCALAR, sizes)) {
        assertThat(Searches.rows(Searches.run(search, Sequences.batch(circles))))
            .as("%s", spec)
            .isEqualTo(expected);
      }
    }
    assertThat(acrossTheOrigin).isGreaterThan(30);
  }

  @Test
  void severalPamsGiveEachHitOfAnyOfThemOnce() {
    int hits = 0;
    for (int trial = 0; trial < 150; trial++) {
      String text = Sequences.repetitiveDna(random, 300);
      SequenceBatch records = Sequences.batch(List.of(text, Sequences.piece(random, text, 20)));
      SequenceBatch guides =
          Sequences.batch(List.of(Sequences.piece(random, text, 5 + random.nextInt(15))));
      List<String> pams =
          Stream.generate(() -> Sequences.random(random, "NNRACGT", 1 + random.nextInt(4)))
              .limit(2 + random.nextInt(2))
              .toList();
      var settings =
          Trial.settings().k(random.nextInt(4)).set(Setting.PAM_SIDE, random.nextBoolean() ? 3 : 5);
      if (random.nextBoolean()) {
        settings.metric(Metric.HAMMING).set(Setting.FILTER, random.nextBoolean() ? "pam" : "auto");
      }
      List<Row> expected =
          pams.stream()
              .flatMap(
                  pam -> new LocateOracle(settings.pam(pam).build()).hits(guides, records).stream())
              .distinct()
              .sorted(LocateOracle.ORDER)
              .toList();
      SearchSpec spec = settings.pam(String.join(",", pams)).build();
      try (var search = LocateSearch.plan(spec, guides, null, Backend.SCALAR, _ -> {})) {
        assertThat(Searches.rows(Searches.run(search, records))).as("%s", spec).isEqualTo(expected);
      }
      hits += expected.size();
    }
    assertThat(hits).isGreaterThan(500);
  }
}
