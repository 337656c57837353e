package io.nearmiss.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Damage in the data folder is told wherever it would change an answer. */
class DamageTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"cut", "changed", "gone"})
  void anUploadRepairsAReferenceAndItsRunsGoOn(String damage) throws IOException {
    try (var server = new TestServer(folder)) {
      String first = server.lab.fastq("a", 20);
      String second = server.lab.fastq("b", 20);
      String run = server.openRun();
      server.api.put(run + "/inputs/a", first).is(200);
      String sha256 = server.api.get("/v1/references/genome").json().path("sha256").asText();
      Path file = server.data.resolve("references/" + sha256 + ".seq");
      String genome = server.lab.genome();
      switch (damage) {
        case "cut" -> Files.writeString(file, genome.substring(0, 5000));
        case "changed" -> Files.writeString(file, genome.replace("ACGT", "ACGA"));
        default -> Files.delete(file);
      }

      String advice = "upload the same reference again";
      server.api.post("/v1/runs", "{'reference':'genome','mode':'screen'}").isRefusal(500, advice);
      server.api.get(run + "/hits/1").isRefusal(500, advice);
      server.api.get(run + "/hits?format=sam").isRefusal(500, advice);
      assertThat(server.api.get("/v1/references/genome").json().path("damaged").asBoolean())
          .isTrue();
      server.restart(settings -> settings);
      server.api.put(run + "/inputs/b", second).isRefusal(500, advice);
      server.api.awaitJson(run, json -> json.path("error").asText().contains(advice));

      server.api.put("/v1/references/genome", genome).is(damage.equals("gone") ? 201 : 200);
      server.api.awaitJson(run, json -> !json.has("error"));
      server.api.put(run + "/inputs/b", second).is(200);
      assertThat(server.api.get(run + "/hits").text())
          .isEqualTo(server.lab.commandLine("map", first + second));
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "0, 2"})
  void anUpgradeAfterACrashRaisesOnlyTheAlertsThatTheCrashLost(int laterInputs, int alerts)
      throws SQLException {
    try (var server = new TestServer(folder)) {
      String first = server.lab.dna(100);
      String second = server.lab.dna(100);
      server.api.put("/v1/references/two", ">one\n" + first + "\n>two\n" + second).is(201);
      String run = server.api.openRun("{'reference':'two','alerts':[{'target':'*','minReads':1}]}");
      server.api.put(run + "/inputs/a", Lab.fastq("a", first)).is(200);
      for (int input = 0; input <= laterInputs; input++) {
        server.api.put(run + "/inputs/b" + input, Lab.fastq("b" + input, second)).is(200);
      }
      Path database = StorageTest.database(server, run);
      server.close();
      // As an earlier release leaves it: no checkpoint, and no alert for the second target.
      StorageTest.execute(database, "DELETE FROM alert WHERE id = 2");
      StorageTest.execute(database, "UPDATE alert SET target_number = NULL");
      StorageTest.execute(database, "DELETE FROM cell");
      StorageTest.execute(database, "UPDATE run SET summarised_block = 0");
      server.restart(settings -> settings);

      server.api.get(run + "/summary").is(200);
      server.restart(settings -> settings);
      assertThat(server.api.get(run + "/alerts").json().path("alerts")).hasSize(alerts);
      server.api.put(run + "/inputs/c", Lab.fastq("c", second)).is(200);
      assertThat(server.api.get(run + "/alerts").json().findValuesAsText("target"))
          .containsExactly("one", "two");
    }
  }

  @Test
  void aDamagedBlockIsToldOnEveryRouteAndTheRestIsServed() throws Exception {
    try (var server = new TestServer(folder)) {
      String run = server.openRun();
      for (String input : List.of("a", "b", "c")) {
        server.api.put(run + "/inputs/" + input, server.lab.fastq(input, 1500)).is(200);
      }
      Path database = StorageTest.database(server, run);
      String last = "(SELECT max(id) FROM block WHERE input = 2)";
      String seq = StorageTest.execute(database, "SELECT last_seq FROM block WHERE id = " + last);
      server.close();
      StorageTest.execute(
          database,
          "UPDATE block SET data = CAST(replace(data, 'b14', 'b15') AS BLOB) WHERE id = " + last);
      StorageTest.execute(database, "UPDATE run SET summarised_block = 0");
      server.restart(settings -> settings);

      String words = seq + " are damaged";
      for (String route :
          List.of(
              "/hits", "/hits?format=bam", "/hits/" + seq, "/hits/latest?query=b1", "/summary")) {
        server.api.get(run + route).isRefusal(500, words);
      }
      try (Socket feed = server.api.connect(run + "/feed")) {
        assertThat(feed.next("error").path("detail").asText()).contains(words);
      }
      assertThat(server.api.get(run).json().path("error").asText()).contains("alerts", words);
      assertThat(Lab.rows(server.api.get(run + "/hits?after=" + seq).is(200).text())).isNotEmpty();
      server.api.post(run + "/finish", "").is(200);

      StorageTest.execute(database, "UPDATE block SET keys = x'01' WHERE id = 1");
      server.api.get(run + "/hits?target=chr1&limit=1").isRefusal(500, "damaged at block 1");
    }
  }

  @Test
  void aDownloadThatWouldFailFarInIsRefusedAtOnce() {
    try (var server = new TestServer(folder)) {
      String run = server.openRun();
      String unfit = Lab.fastq("x".repeat(300), server.lab.genome().substring(100, 200));
      server.api.put(run + "/inputs/a", server.lab.fastq("a", 2000) + unfit).is(200);
      server.api.get(run + "/hits?format=sam").isRefusal(400, "choose another format");
      server.api.get(run + "/hits?format=sam&limit=5").is(200);
    }
  }

  @Test
  void everyFlippedBitAndCutInAComparisonsHitsIsTold() throws IOException {
    try (var server = new TestServer(folder)) {
      server.api.put("/v1/references/part", server.lab.genome().substring(0, 400)).is(201);
      JsonNode created =
          server.api.post("/v1/comparisons", "{'query':'part','target':'genome'}").json();
      String comparison = "comparisons/" + created.path("id").asText();
      server.api.awaitState("/v1/" + comparison, "finished");
      Path file = server.data.resolve(comparison + "/hits");
      byte[] whole = Files.readAllBytes(file);
      for (int at = 0; at < whole.length; at++) {
        byte[] flipped = whole.clone();
        flipped[at] ^= (byte) (1 << at % 8);
        for (byte[] damaged : List.of(flipped, Arrays.copyOf(whole, at))) {
          Files.write(file, damaged);
          String route = List.of("/hits", "/dots", "/plot?format=svg").get(at % 3);
          server.api.get("/v1/" + comparison + route).isRefusal(500, "hits is damaged");
        }
      }
    }
  }
}
