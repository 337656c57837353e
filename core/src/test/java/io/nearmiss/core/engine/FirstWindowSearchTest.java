package io.nearmiss.core.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Row;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FirstWindowSearchTest {
  @Test
  void aLoneWindowIsFoundWhereverStretchesAndPartsEnd() {
    var random = new Random(1);
    String target = Sequences.random(random, "ACGT", 20);
    List<String> reads = new ArrayList<>();
    List<Integer> expected = new ArrayList<>();
    for (int before = 0; before < 120; before++) {
      expected.add(reads.size());
      reads.add("N".repeat(before) + target + "N".repeat(before % 3));
      reads.add("N".repeat(before) + target.substring(1));
      reads.add("");
    }
    SearchSpec spec = SearchSpec.of(Mode.SCREEN).window(20).k(0).build().stoppingAtFirstHit();
    for (int partLetters : List.of(37, 1 << 20)) {
      try (var source = ReferenceSource.of(Sequences.batch(List.of(target)));
          var search =
              new FirstWindowSearch(Planner.plan(spec, source, Backend.SCALAR), 3, partLetters)) {
        assertThat(Searches.rows(Searches.run(search, Sequences.batch(reads))))
            .extracting(Row::record)
            .isEqualTo(expected);
      }
    }
  }
}
