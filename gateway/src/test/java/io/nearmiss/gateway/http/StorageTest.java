package io.nearmiss.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StorageTest {
  @TempDir Path folder;

  @Test
  void aFullDiskFailsTheInputAndLeavesTheStoreWhole() throws SQLException {
    // SQLite reports its page limit with the same error as a full disk, in mid-transaction.
    try (var server =
        new TestServer(folder, settings -> settings.with("limits.run-size", "180kB"))) {
      List<String> reads = server.lab.reads("r", 6000);
      String all = String.join("", reads);
      String run = server.openRun();
      server.api.put(run + "/inputs/small", "").is(200);
      server.api.put(run + "/inputs/reads", all).isRefusal(507, "disk is full");
      int stored = server.api.get(run).json().path("reads").asInt();
      assertThat(stored).isBetween(1, 5999);
      assertThat(server.api.get(run + "/hits").text())
          .isEqualTo(server.lab.commandLine("map", String.join("", reads.subList(0, stored))));
      assertThat(pragma(database(server, run), "integrity_check")).isEqualTo("ok");

      server.restart(settings -> settings.with("disk-reserve", Long.MAX_VALUE));
      server.api.get("/readyz").isRefusal(503, "disk is full");
      server.api.get("/healthz").is(200);
      server.api.put(run + "/inputs/reads", all).isRefusal(507, "disk is full");
      server.api.put("/v1/references/more", ">a\nACGT\n").is(507);

      server.restart(settings -> settings);
      server.api.put(run + "/inputs/reads", all).is(200);
      assertThat(server.api.get(run + "/hits").text())
          .isEqualTo(server.lab.commandLine("map", all));
    }
  }

  @Test
  void aRestartChangesNoAnswer() {
    try (var server = new TestServer(folder)) {
      String run =
          server.api.openRun("{'reference':'genome','mode':'screen','alerts':[{'target':'chr*'}]}");
      server.api.put(run + "/inputs/barcode01/a", server.lab.fastq("a", 200)).is(200);
      server.api.put(run + "/inputs/barcode02/b", server.lab.fastq("b", 200)).is(200);
      List<String> routes =
          List.of(
              "",
              "/hits?format=json",
              "/hits/7",
              "/summary",
              "/coverage?target=chr0",
              "/alerts",
              "/inputs");
      List<JsonNode> before =
          routes.stream().map(route -> server.api.get(run + route).is(200).json()).toList();
      server.restart(settings -> settings);
      assertThat(routes.stream().map(route -> server.api.get(run + route).json()))
          .containsExactlyElementsOf(before);
    }
  }

  @Test
  void deletingFreesTheSpaceAndEndsWhatUsesTheRun() throws IOException {
    try (var server = new TestServer(folder)) {
      Api api = server.api;
      String run = server.openRun();
      try (var upload = RawRequest.upload(api.base(), run + "/inputs/reads");
          Socket feed = api.connect(run + "/feed")) {
        upload.send(server.lab.fastq("r", 100));
        feed.next("hits");
        api.delete("/v1/references/genome").isRefusal(409, "in use");
        api.delete(run).is(204);
        assertThat(upload.status()).isEqualTo(404);
        feed.next(Socket.CLOSED);
      }
      api.get(run).is(404);
      api.delete("/v1/references/genome").is(204);
      try (Stream<Path> files = Files.walk(server.data)) {
        assertThat(files.filter(Files::isRegularFile).map(file -> file.getFileName().toString()))
            .allMatch(name -> name.equals("lock") || name.startsWith("names.db"));
      }
    }
  }

  @Test
  void aStartRemovesAnIndexThatWasLeftHalfBuilt() throws IOException {
    try (var server = new TestServer(folder)) {
      Path left = Files.createFile(server.data.resolve("references/.nearmiss-3fa9.partial"));
      server.restart(settings -> settings);
      assertThat(left).doesNotExist();
      server.api.get("/v1/references/genome").is(200);
    }
  }

  @Test
  void aRunKeepsItsReferenceWhenTheNameIsReplaced() {
    try (var server = new TestServer(folder)) {
      String run = server.openRun();
      String path = "/v1/references/genome";
      server.api.put(path, Lab.gzip(server.lab.genome())).is(200);
      server.api.put(path, ">other\nACGT\n").isRefusal(409, "replace=true");
      server.api.put(path + "?replace=true", ">other\nACGT\n").is(201);
      server.api.put("/v1/references/bad", ">a\nACGT\n>a\nTTTT\n").isRefusal(400, "bad: record 2");
      server.api.put("/v1/references/empty", "").isRefusal(400, "empty");
      server.restart(settings -> settings);
      String reads = server.lab.fastq("r", 30);
      server.api.put(run + "/inputs/reads", reads).is(200);
      assertThat(server.api.get(run + "/hits").text())
          .isEqualTo(server.lab.commandLine("map", reads));
    }
  }

  @Test
  void aFolderInUseNewerOrDamagedIsRefused() throws SQLException, IOException {
    Path database;
    ServerSettings same = ServerSettings.of(folder.resolve("data")).port(0);
    try (var server = new TestServer(folder)) {
      database = database(server, server.openRun());
      assertThatThrownBy(() -> Server.start(same)).hasMessageContaining("another nearmiss server");
      assertThatThrownBy(
              () ->
                  Server.start(
                      ServerSettings.of(folder.resolve("other")).port(server.api.base().getPort())))
          .hasMessageContaining("cannot listen");
    }
    assertThat(pragma(database, "journal_mode")).isEqualTo("wal");
    assertThat(pragma(database, "user_version")).isEqualTo("1");
    pragma(database, "user_version = 99");
    assertThatThrownBy(() -> Server.start(same)).hasMessageContaining("store version 99");
    Files.writeString(database, "damaged".repeat(1000));
    assertThatThrownBy(() -> Server.start(same))
        .hasMessageContaining(database.getParent().toString());
  }

  private static Path database(TestServer server, String run) {
    return server.data.resolve(run.substring("/v1/".length())).resolve("run.db");
  }

  private static String pragma(Path database, String text) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:sqlite:" + database);
        var statement = connection.createStatement()) {
      return statement.execute("PRAGMA " + text) ? statement.getResultSet().getString(1) : "";
    }
  }
}
