package io.nearmiss.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.gateway.cli.ChildJvm;
import io.nearmiss.gateway.cli.CommandOutput;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Diagonal blocks on nodes in processes of their own. Whatever befalls them, no hit changes. */
class ClusterComparisonTest {
  @TempDir Path folder;

  private final List<AutoCloseable> open = new ArrayList<>();
  private Path config;
  private Api api;
  private String clusterPort = "0";
  private String comparison;

  @AfterEach
  void stopAll() throws Exception {
    for (AutoCloseable each : open.reversed()) {
      each.close();
    }
  }

  @Test
  void oneComparisonOutlivesAKillAFreezeALateJoinerAndAGatewayRestart() throws Exception {
    var lab = new Lab(folder, 5);
    config =
        lab.write(
            """
            nearmiss.blocks.band-time = 20ms
            nearmiss.cluster.down-after = 1s
            akka.cluster.failure-detector.acceptable-heartbeat-pause = 3s
            """);
    // Copies of the target put long runs across every strip's and every band's boundary.
    String letters = lab.dna(20_000);
    String target = ">t\n" + letters + "\n";
    String query = ">q\n" + letters.repeat(4) + "\n>r\n" + Lab.reverseComplement(letters) + "\n";
    ChildJvm gateway = serve();
    ChildJvm killed = node("killed");
    ChildJvm frozen = node("frozen");
    api.put("/v1/references/q", query).is(201);
    api.put("/v1/references/t", target).is(201);
    awaitTwoStrips();

    comparison = start("{'query':'q','target':'t','window':16,'algorithm':'blocks'}");
    awaitProgress("2 strips", 0);
    killed.kill();
    double progress = awaitProgress("1 strip", progress());

    frozen.signal("STOP");
    awaitProgress("waiting for a worker", -1);
    node("late");
    progress = awaitProgress("1 strip", progress);

    gateway.kill();
    frozen.signal("CONT");
    serve();
    JsonNode resumed = api.awaitJson(comparison, json -> json.has("plan"));
    assertThat(resumed.path("progress").asDouble()).isBetween(progress / 2, 0.999);
    api.awaitState(comparison, "finished");
    assertThat(api.get(comparison + "/hits").text())
        .contains("20000=")
        .isEqualTo(CommandOutput.of("compare", lab.write(query), lab.write(target), "-w", 16));

    awaitTwoStrips();
    String piece = letters.substring(9_500, 10_000) + letters.substring(10_030, 10_500);
    assertThat(CommandOutput.of("align", piece, letters, "--mode=local", "--server", api.base()))
        .isEqualTo("A against B: score " + (2 * 970 - 5 - 2 * 29) + "\n");
  }

  private ChildJvm serve() {
    ChildJvm gateway =
        child("serve", "gateway", "--port=0", "--cluster-port=" + clusterPort, "--no-worker");
    api = new Api(gateway.awaitServer());
    open.add(api);
    clusterPort = gateway.awaitLog("--join 127.0.0.1:(\\d+)").group(1);
    return gateway;
  }

  private ChildJvm node(String name) {
    return child("node", name, "--join=localhost:" + clusterPort);
  }

  private ChildJvm child(String command, String name, String... more) {
    var words = new ArrayList<Object>(List.of(command, "--data", folder.resolve(name)));
    words.addAll(List.of("--config", config, "-t", 1));
    words.addAll(List.of(more));
    ChildJvm child = ChildJvm.start(folder, words.toArray());
    open.add(child);
    return child;
  }

  private String start(String settings) {
    return "/v1/comparisons/"
        + api.post("/v1/comparisons", settings).is(201).json().path("id").asText();
  }

  /** A node offers its strips along with its other work, so the first sign of it is enough. */
  private void awaitTwoStrips() {
    api.awaitJson(
        "/v1/cluster",
        json ->
            json.path("members").valueStream().mapToInt(m -> m.path("threads").asInt()).sum() == 2);
  }

  private double progress() {
    return api.get(comparison).json().path("progress").asDouble();
  }

  /** Waits until the unfinished comparison is some way further under this plan. */
  private double awaitProgress(String plan, double from) {
    JsonNode seen =
        api.awaitJson(
            comparison,
            json ->
                json.has("endedAt")
                    || (json.path("plan").asText().endsWith(plan)
                        && json.path("progress").asDouble() > from + 0.04));
    assertThat(seen.path("state").asText()).as("%s", seen).isEqualTo("running");
    return seen.path("progress").asDouble();
  }
}
