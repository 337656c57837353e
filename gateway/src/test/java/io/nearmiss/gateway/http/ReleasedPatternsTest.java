package io.nearmiss.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.store.legacy.PatternsV1;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Locate runs that the first release began, by its rules for tables. */
class ReleasedPatternsTest {
  private static final String READ = ">r\nTTTTGGATCCGATTACAGGCTTTT\n";
  private static final String AS_FIRST_READ =
      ">a_forward\nACGTTGCAAGGCTTAA\n>a_reverse\nNA\n"
          + ">b_forward\nGGATCCGATTACAGGC\n>b_reverse\nCCATGGTTAACCGGTA\n";
  private static final String WITH_NA =
      """
      name,forward,reverse
      a,ACGTTGCAAGGCTTAA,NA
      b,GGATCCGATTACAGGC,CCATGGTTAACCGGTA
      """;

  @TempDir Path folder;

  @Test
  void theFirstReleaseTookNaForAPattern() throws IOException {
    SequenceBatch patterns = PatternsV1.read(Files.writeString(folder.resolve("p"), WITH_NA));
    assertThat(IntStream.range(0, patterns.size()).mapToObj(patterns::name))
        .containsExactly("a_forward", "a_reverse", "b_forward", "b_reverse");
  }

  @Test
  void aRunWhosePatternsAreNowRenumberedShowsItsHitsAndTakesNoMore() throws Exception {
    String run;
    String detail;
    String table;
    try (var server = start();
        var api = new Api(server.uri())) {
      table = api.put("/v1/references/table", WITH_NA).is(201).json().path("sha256").asText();
      run = begin(api, AS_FIRST_READ);
      detail = api.get(run + "/hits/" + lastHitOf(api, run)).is(200).text();
    }
    change(run, "table_rules = 1, reference_sha256 = '" + table + "'");

    try (var server = start();
        var api = new Api(server.uri())) {
      assertThat(api.get(run + "/hits/" + lastHitOf(api, run)).is(200).text())
          .isEqualTo(detail)
          .contains("\"query\":\"GGATCCGATTACAGGC\"");
      api.put(run + "/inputs/more", READ).isRefusal(409, "start a new run");
      api.awaitJson(run, view -> view.path("error").asText().contains("start a new run"));
    }
  }

  @Test
  void aRunWhosePatternsAreReadAlikeGoesOn() throws Exception {
    String run;
    try (var server = start();
        var api = new Api(server.uri())) {
      run = begin(api, "name,sequence\nb_forward,GGATCCGATTACAGGC\n");
    }
    change(run, "table_rules = 1");

    try (var server = start();
        var api = new Api(server.uri())) {
      api.put(run + "/inputs/more", READ.replace(">r", ">s")).is(200);
      assertThat(api.get(run).json().path("hits").asInt()).isEqualTo(2);
    }
  }

  private static String begin(Api api, String patterns) {
    api.put("/v1/references/patterns", patterns).is(201);
    String run = api.openRun("{'reference':'patterns','mode':'locate','k':0}");
    api.put(run + "/inputs/first", READ).is(200);
    return run;
  }

  private static long lastHitOf(Api api, String run) {
    return api.get(run + "/hits/latest?target=b_forward").json().at("/hits/0/seq").asLong();
  }

  private void change(String run, String columns) throws SQLException {
    Path database = folder.resolve("data" + run.substring("/v1".length()) + "/run.db");
    StorageTest.execute(database, "UPDATE definition SET " + columns);
  }

  private Server start() {
    return Server.start(ServerSettings.of(folder.resolve("data")).port(0).threads(2));
  }
}
