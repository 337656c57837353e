package io.nearmiss.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.nearmiss.gateway.cli.Background;
import io.nearmiss.gateway.cli.ChildJvm;
import io.nearmiss.gateway.client.ServiceClient;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two servers on one data folder, in this process. {@link ClusterFaultTest} kills real ones. */
class StandbyTest {
  @TempDir Path folder;

  @Test
  void clientsLeaveAGatewayWhoseMachineFallsSilentForTheStandby() throws Exception {
    int port = ChildJvm.freePort();
    try (var cable = new Relay();
        var first =
            new TestServer(
                folder, usual -> usual.port(cable.targetPort()).with("drain-time", "0s"));
        var second = new Api(URI.create("http://127.0.0.1:" + port))) {
      ServerSettings settings = ServerSettings.of(first.data).port(port).threads(1);
      assertThatThrownBy(() -> Server.start(settings)).hasMessageContaining("--standby");
      var standby =
          CompletableFuture.supplyAsync(
              () -> Server.start(settings.with("standby", true)), Thread::startVirtualThread);
      await()
          .atMost(Api.PATIENCE)
          .ignoreExceptions()
          .until(() -> second.get("/healthz").is(200).text().contains("standby"));
      second.get("/readyz").isRefusal(503, "standing by");
      second.put("/v1/references/other", first.lab.genome()).isRefusal(503, "standing by");

      // The standby is named first, and even a request that is not repeatable passes it over.
      String both = second.base() + ",127.0.0.1:" + cable.port();
      String id;
      try (var client = new ServiceClient(both, null)) {
        id = client.post("/v1/runs", Map.of("reference", "genome")).path("id").asText();
      }
      String early = first.lab.fastq("early", 50);
      String late = first.lab.fastq("late", 50);
      first.api.put("/v1/runs/" + id + "/inputs/early", early).is(200);
      var tail = new Background("tail", id, "--server", both);
      tail.awaitLines(2);
      Path pipe = folder.resolve("pipe");
      assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
      var submit = new Background("submit", "--run", id, "--finish", "--server", both, pipe);
      String last = first.lab.fastq("last", 50);
      try (var reads = Files.newBufferedWriter(pipe)) {
        reads.append(late).flush();
        first.api.awaitJson("/v1/runs/" + id, run -> run.path("reads").asInt() > 50);
        cable.cut();
        // This one begins during the takeover, at the standby that will serve it.
        var latecomer = new Background("tail", id, "--server", both);
        first.server.close();
        standby.join();
        latecomer.awaitLines(2);
        reads.append(last);
      }

      try (Server _ = standby.join()) {
        assertThat(submit.status()).as(submit.err()).isZero();
        assertThat(tail.status()).as(tail.err()).isZero();
        assertThat(tail.err()).doesNotContain("fell silent");
        assertThat(tail.lines())
            .isEqualTo(first.lab.commandLine("map", early + late + last).lines().toList());
        second.get("/readyz").is(200);
      }
    }
  }
}
