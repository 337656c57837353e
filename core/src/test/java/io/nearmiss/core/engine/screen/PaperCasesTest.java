package io.nearmiss.core.engine.screen;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Inputs on which Pevzner and Waterman's text, followed to the letter, loses or invents a pair. */
class PaperCasesTest {
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "last continuous tuple and sign of the distance, double, AAAA, ACAA, 4, 1, 0:0",
    "last gapped tuple, double, AAAA, CCAAA, 4, 1, 0:1",
    "gapped tuples at the text's start, double, AAAA, ACAAC, 4, 1, 0:0",
    "bounding mismatches lie outside the window, tuple, AAA, CAC, 3, 1, ''",
    "overlapping potential matches, tuple, AAA, AAA, 2, 1, 0:0 0:1 1:0 1:1",
    "tuples count with multiplicity, composition:1, AA, AA, 2, 0, 0:0",
    "split tuple at an offset, split, AAAAA, AACAA, 5, 1, 0:0",
    "split tuple skips exactly its gap, split, AAAAAAAAA, AAACAAAAA, 9, 1, 0:0"
  })
  void givesTheTrueWindowPairs(
      String pitfall, String filter, String query, String text, int window, int k, String pairs) {
    SearchSpec spec =
        Cases.screen(window, k)
            .set(Setting.FILTER, filter)
            .forwardOnly(true)
            .set(Setting.REPORT, SearchSpec.Report.ENDS)
            .build();
    try (var source = ReferenceSource.of(SequenceBatch.of("t", text));
        var search = Planner.plan(spec, source, Backend.AUTO)) {
      String found =
          Searches.rows(Searches.run(search, SequenceBatch.of("q", query))).stream()
              .map(row -> row.queryStart() + ":" + row.targetStart())
              .collect(Collectors.joining(" "));
      assertThat(found).as(pitfall).isEqualTo(pairs);
    }
  }
}
