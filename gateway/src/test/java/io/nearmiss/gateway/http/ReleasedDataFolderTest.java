package io.nearmiss.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.gateway.cli.CommandOutput;
import io.nearmiss.gateway.store.legacy.HitsV1;
import io.nearmiss.node.ingest.HitBlock;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each archive holds the data folder of a server that was killed in mid-upload, the made-up
 * sequences that it was given, and what it answered just before. Never remake one: a new store
 * version gets an archive of its own.
 */
class ReleasedDataFolderTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = "/data-folder-v1.zip")
  void answersAsItDidAndResumesItsUpload(String archive) throws IOException {
    unpack(archive);
    JsonNode kept = Api.parse(Files.readString(folder.resolve("answers.json")));
    try (var server = Server.start(ServerSettings.of(folder.resolve("data")).port(0).threads(2));
        var api = new Api(server.uri())) {
      assertThat(kept.path("answers")).isNotEmpty();
      for (var answer : kept.path("answers").properties()) {
        Api.Reply now = api.get(answer.getKey()).is(200);
        if (answer.getValue().isTextual()) {
          assertThat(now.text()).as(answer.getKey()).isEqualTo(answer.getValue().asText());
        } else {
          assertHolds(now.json(), answer.getValue(), answer.getKey());
        }
      }
      String run = kept.path("openRun").asText();
      Path reads = folder.resolve("reads.fq");
      assertThat(api.get(run).json().path("reads").asInt()).isBetween(1, 39);
      api.put(run + "/inputs/reads.fq", Files.readAllBytes(reads)).is(200);
      assertThat(api.get(run + "/hits").text())
          .isEqualTo(CommandOutput.of("map", "-r", folder.resolve("genome.fa"), reads));
    }
  }

  /** Damage from before the upgrade shows as a contradiction, and later damage by its checksum. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void damageShowsInBlocksThatWereStoredWithoutAChecksum(boolean upgradedFirst) throws Exception {
    unpack("/data-folder-v1.zip");
    String run =
        Api.parse(Files.readString(folder.resolve("answers.json"))).path("openRun").asText();
    Path database = folder.resolve("data" + run.substring("/v1".length()) + "/run.db");
    ServerSettings settings = ServerSettings.of(folder.resolve("data")).port(0).threads(2);
    if (upgradedFirst) {
      try (var _ = Server.start(settings)) {
        await()
            .atMost(Api.PATIENCE)
            .until(
                () ->
                    !StorageTest.execute(database, "SELECT count(*) FROM block_checksum")
                        .equals("0"));
      }
    }
    byte[] block =
        HexFormat.of()
            .parseHex(StorageTest.execute(database, "SELECT hex(data) FROM block WHERE id = 1"));
    HitBlock sound = HitsV1.block(block);
    String text = new String(block, StandardCharsets.ISO_8859_1);
    // A read's name has nothing to contradict. The number after it is the read's length.
    int name = text.indexOf(sound.names().text(sound.hits().record(0)));
    int at = upgradedFirst ? name : name + sound.names().length(sound.hits().record(0));
    block[at] ^= (byte) (upgradedFirst ? 1 : Integer.lowestOneBit(block[at]));
    StorageTest.execute(
        database,
        "UPDATE block SET data = x'" + HexFormat.of().formatHex(block) + "' WHERE id = 1");

    try (var server = Server.start(settings);
        var api = new Api(server.uri())) {
      api.get(run + "/hits").isRefusal(500, "are damaged");
    }
  }

  @Test
  void anUploadRevivesARunThatTheFirstReleaseFailedForItsReference() throws Exception {
    unpack("/data-folder-v1.zip");
    String run =
        Api.parse(Files.readString(folder.resolve("answers.json"))).path("openRun").asText();
    Path database = folder.resolve("data" + run.substring("/v1".length()) + "/run.db");
    StorageTest.execute(
        database,
        "UPDATE run SET state = 'FAILED', error = 'the reference''s file is gone from the data folder'");
    Files.delete(
        folder.resolve(
            "data/references/"
                + StorageTest.execute(database, "SELECT reference_sha256 FROM definition")
                + ".seq"));
    try (var server = Server.start(ServerSettings.of(folder.resolve("data")).port(0).threads(2));
        var api = new Api(server.uri())) {
      api.put("/v1/references/again", Files.readAllBytes(folder.resolve("genome.fa"))).is(201);
      api.put(run + "/inputs/reads.fq", Files.readAllBytes(folder.resolve("reads.fq"))).is(200);
    }
  }

  /** A later release may add fields. */
  private static void assertHolds(JsonNode now, JsonNode then, String where) {
    if (then.isObject()) {
      for (var field : then.properties()) {
        assertHolds(now.path(field.getKey()), field.getValue(), where + "." + field.getKey());
      }
    } else if (then.isArray()) {
      assertThat(now.size()).as(where).isEqualTo(then.size());
      for (int i = 0; i < then.size(); i++) {
        assertHolds(now.path(i), then.path(i), where + "." + i);
      }
    } else {
      assertThat(now).as(where).isEqualTo(then);
    }
  }

  private void unpack(String archive) throws IOException {
    try (var zip = new ZipInputStream(ReleasedDataFolderTest.class.getResourceAsStream(archive))) {
      for (ZipEntry entry; (entry = zip.getNextEntry()) != null; ) {
        Path file = folder.resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.copy(zip, file);
      }
    }
  }
}
