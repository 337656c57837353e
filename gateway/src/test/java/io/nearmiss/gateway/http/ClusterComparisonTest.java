package io.nearmiss.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.gateway.cli.CommandOutput;
import io.nearmiss.gateway.http.ChildCluster.Gateway;
import io.nearmiss.gateway.http.ChildCluster.Member;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Diagonal blocks on nodes in processes of their own. Whatever befalls them, no hit changes. */
class ClusterComparisonTest {
  @TempDir Path folder;

  private ChildCluster cluster;
  private Path gate;
  private Api api;
  private String comparison;

  @AfterEach
  void stopAll() throws Exception {
    cluster.close();
  }

  @Test
  void oneComparisonOutlivesAKillAFreezeALateJoinerAndAGatewayRestart() throws Exception {
    var lab = new Lab(folder, 5);
    gate = Files.createDirectory(folder.resolve("gate"));
    String settings =
        """
        nearmiss.blocks.band-time = 20ms
        nearmiss.kernel-dispatcher { executor = %s, gate = "%s" }
        """
            .formatted(GatedKernels.class.getName(), gate);
    cluster = new ChildCluster(folder, ChildCluster.SCRIPTED + settings);
    // Copies of the target put long runs across every strip's and every band's boundary.
    String letters = lab.dna(20_000);
    String target = ">t\n" + letters + "\n";
    String query = ">q\n" + letters.repeat(4) + "\n>r\n" + Lab.reverseComplement(letters) + "\n";
    Gateway gateway = cluster.gateway();
    Member killed = cluster.node("killed", gateway);
    Member frozen = cluster.node("frozen", gateway);
    gateway.process.awaitServer();
    api = gateway.api;
    api.put("/v1/references/q", query).is(201);
    api.put("/v1/references/t", target).is(201);
    gateway.awaitWorkers(2);

    startOnTwoStrips("{'query':'q','target':'t','window':16,'algorithm':'blocks'}");
    advance();
    killed.process.kill();
    gateway.remove(killed);
    awaitPlan("1 strip");
    advance();

    frozen.process.signal("STOP");
    gateway.remove(frozen);
    awaitPlan("waiting for a worker");
    Member late = cluster.node("late", gateway);
    awaitPlan("1 strip");
    advance();

    gateway.process.kill();
    late.lose(gateway);
    frozen.lose(gateway);
    frozen.process.signal("CONT");
    gateway.start();
    gateway.process.awaitServer();
    JsonNode resumed = api.awaitJson(comparison, json -> json.has("plan"));
    assertThat(resumed.path("progress").asDouble()).isStrictlyBetween(0.0, 1.0);
    Files.writeString(gate.resolve(GatedKernels.OPEN), "");
    api.awaitState(comparison, "finished");
    assertThat(api.get(comparison + "/hits").text())
        .contains("20000=")
        .isEqualTo(CommandOutput.of("compare", lab.write(query), lab.write(target), "-w", 16));

    gateway.awaitWorkers(2);
    String piece = letters.substring(9_500, 10_000) + letters.substring(10_030, 10_500);
    assertThat(CommandOutput.of("align", piece, letters, "--mode=local", "--server", api.base()))
        .isEqualTo("A against B: score " + (2 * 970 - 5 - 2 * 29) + "\n");
  }

  /** The gateway may hear of a node's strips a moment after its other work. */
  private void startOnTwoStrips(String settings) {
    await()
        .atMost(Api.PATIENCE)
        .until(
            () -> {
              JsonNode started = api.post("/v1/comparisons", settings).is(201).json();
              comparison = "/v1/comparisons/" + started.path("id").asText();
              JsonNode planned = api.awaitJson(comparison, json -> json.has("plan"));
              boolean shared = planned.path("plan").asText().endsWith("2 strips");
              if (!shared) {
                api.delete(comparison).is(204);
              }
              return shared;
            });
  }

  private void awaitPlan(String plan) {
    api.awaitJson(comparison, json -> json.path("plan").asText().endsWith(plan));
  }

  /** Lets the nodes get a little further than the first band reaches. */
  private void advance() {
    double goal = progress() + 0.05;
    await()
        .atMost(Api.PATIENCE)
        .pollInterval(Duration.ofMillis(10))
        .until(
            () -> {
              Files.writeString(gate.resolve(GatedKernels.STEP), "");
              return progress() > goal;
            });
  }

  private double progress() {
    return api.get(comparison).json().path("progress").asDouble();
  }
}
