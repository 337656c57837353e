package io.nearmiss.core.engine.locate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.SequenceBatch;
import org.junit.jupiter.api.Test;

class PrettyEncoderTest {
  private static String draw(
      SearchSpec.Builder settings, String name, String text, boolean colour) {
    SearchSpec spec = settings.build();
    var patterns = SequenceBatch.of(name, "GAYTACAGC");
    var records = SequenceBatch.of("t", text);
    var search = LocateSearch.plan(spec, patterns, null, Backend.SCALAR, _ -> {});
    var results = new Results(records, Searches.run(search, records), 0, 1, false, 0);
    return new String(new PrettyEncoder(spec, patterns, colour).encode(results), UTF_8);
  }

  @Test
  void bothStrandsReadInThePatternsDirection() {
    assertThat(draw(Trial.settings().k(1).pam("NGG"), "g", "gattagagctggCCAGCTGCTAATC", false))
        .isEqualTo(
            """
            g  t [0, 9) +  distance 1
              pattern  GAYTACAGCNGG
                       |||||x|||:::
              target   GATTAGAGCTGG

            g  t [15, 25) -  distance 1
              pattern  GAYTA-CAGCNGG
                       ||||| ||||:::
              target   GATTAGCAGCTGG

            """);
  }

  @Test
  void aPamOnTheFivePrimeSideComesFirst() {
    assertThat(
            draw(
                Trial.settings().k(1).pam("TTV").set(Setting.PAM_SIDE, 5),
                "g",
                "GCTTAGTCGAA",
                false))
        .contains("TTVGAYTACAGC", "TTCGACTA-AGC");
  }

  @Test
  void coloursComeFromUsAndNeverFromNames() {
    assertThat(draw(Trial.settings().k(1), "\033[2J", "GATTAGAGC", true))
        .startsWith("?[2J  t")
        .contains("\033[0;32mGATTA\033[0;1;31mG\033[0;32mAGC\033[0m\n");
  }
}
