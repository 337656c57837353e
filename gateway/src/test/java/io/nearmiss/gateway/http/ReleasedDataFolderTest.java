package io.nearmiss.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.gateway.cli.CommandOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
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
