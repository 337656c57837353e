package io.nearmiss.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadsSocketTest {
  private static final String END = "{\"type\":\"end\"}";

  private static TestServer server;
  private static Api api;

  @BeforeAll
  static void start(@TempDir Path folder) {
    server = new TestServer(folder, settings -> settings.with("limits.message-size", "100kB"));
    api = server.api;
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void anAcknowledgedMessageIsStoredAndAReconnectionDoublesNothing() {
    String first = server.lab.fastq("a", 120);
    String second = server.lab.fastq("b", 5);
    String third = ">c\n" + server.lab.genome().substring(10, 110);
    String run = server.openRun();
    try (Socket socket = api.connect(run + "/reads?input=live")) {
      assertThat(socket.next()).hasToString("{\"type\":\"ready\",\"input\":\"live\",\"reads\":0}");
      socket.send(first);
      assertThat(socket.next()).hasToString("{\"type\":\"ack\",\"messages\":1,\"reads\":120}");
      assertThat(api.get(run + "/hits").text()).isEqualTo(server.lab.commandLine("map", first));
    }
    try (Socket again = api.connect(run + "/reads?input=live")) {
      assertThat(again.next("ready").path("reads").asInt()).isEqualTo(120);
      again.send(first);
      assertThat(again.next("ack").path("reads").asInt()).isEqualTo(120);
      again.send(Lab.gzip(second));
      assertThat(again.next("ack").path("reads").asInt()).isEqualTo(125);
    }
    try (Socket rest = api.connect(run + "/reads?input=live&from=125")) {
      rest.send(third);
      rest.send(END);
      assertThat(rest.next("end").at("/input/state").asText()).isEqualTo("complete");
    }
    assertThat(api.get(run + "/hits").text())
        .isEqualTo(
            server.lab.commandLine("map", first + second + Lab.fastq("c", third.substring(3))));
  }

  @Test
  void anUnnamedInputEndsWithItsSocket() {
    String run = server.openRun();
    try (Socket socket = api.connect(run + "/reads")) {
      socket.send(server.lab.fastq("a", 3));
      socket.next("ack");
      socket.sendClose();
      api.awaitJson(run + "/inputs?state=complete", json -> json.path("total").asInt() == 1);
    }
  }

  @Test
  void faultsAreTheLastMessage() {
    String run = server.openRun();
    api.put(run + "/inputs/taken", server.lab.fastq("a", 3)).is(200);
    assertFault(run + "/reads", "@r\nACGT\n+\nII", 400, "message 1");
    assertFault(run + "/reads", "{\"type\":\"reads\"}", 400, "FASTA or FASTQ");
    assertFault(run + "/reads", ">r\n" + "A".repeat(100_001), 413, "longer than");
    assertFault(run + "/reads?input=taken", server.lab.fastq("b", 3), 409, "other reads");
    assertFault(run + "/reads?input=taken&from=4", END, 409, "3 reads stored");
  }

  private static void assertFault(String path, String message, int status, String words) {
    try (Socket socket = api.connect(path)) {
      socket.send(message);
      JsonNode fault = socket.next("error");
      assertThat(fault.path("status").asInt()).isEqualTo(status);
      assertThat(fault.path("detail").asText()).contains(words);
      assertThat(socket.next().path("type").asText()).isEqualTo(Socket.CLOSED);
    }
  }
}
