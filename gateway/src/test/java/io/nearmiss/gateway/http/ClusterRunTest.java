package io.nearmiss.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.gateway.cli.CommandOutput;
import io.nearmiss.gateway.http.ChildCluster.Gateway;
import io.nearmiss.gateway.http.ChildCluster.Member;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A gateway and its nodes in processes of their own. Whatever befalls them, no hit changes. */
class ClusterRunTest {
  private static final int READS_A_ROUND = 200;

  @TempDir Path folder;

  private final StringBuilder sent = new StringBuilder();
  private Lab lab;
  private ChildCluster cluster;
  private Api api;
  private String run;
  private RawRequest upload;
  private int rounds;

  @BeforeEach
  void prepare() throws IOException {
    lab = new Lab(folder, 4);
    cluster =
        new ChildCluster(folder, ChildCluster.SCRIPTED + "nearmiss.service.batch-letters = 2000");
  }

  @AfterEach
  void stopAll() throws Exception {
    cluster.close();
  }

  @Test
  void oneUploadOutlivesALateJoinerAFreezeAKillAndAGatewayRestart() throws Exception {
    Gateway gateway = cluster.gateway();
    Member first = cluster.node("first", gateway);
    gateway.process.awaitServer();
    api = gateway.api;
    String genome =
        api.put("/v1/references/genome", lab.genome()).is(201).json().path("sha256").asText();
    run = api.openRun("{'reference':'genome'}");
    upload = cluster.closeLater(RawRequest.upload(api.base(), run + "/inputs/reads"));
    feedUntilWorking(1);

    Member late = cluster.node("late", gateway);
    feedUntilWorking(2);

    var isolates = new Isolates(folder);
    String early = isolates.reads(isolates.gene(Isolates.BLA), 40);
    String rest =
        isolates.reads(isolates.gene(Isolates.AAC), 20)
            + isolates.reads(isolates.gene(Isolates.BLA), 60);
    api.put("/v1/references/panel", isolates.panel()).is(201);
    String detect =
        api.openRun("{'reference':'panel','mode':'detect','alerts':[{'target':'bla*'}]}");
    api.put(detect + "/inputs/early?sample=ward", early).is(200);

    first.process.signal("STOP");
    feed();
    gateway.remove(first);
    feedAndAwait();
    first.lose(gateway);
    first.process.signal("CONT");
    first.process.awaitLog("Joining again");
    feedUntilWorking(2);

    // Frozen first, so that it holds batches when it dies.
    late.process.signal("STOP");
    feed();
    late.process.kill();
    gateway.remove(late);
    feedAndAwait();
    assertThat(api.get("/v1/cluster").json().path("redoneBatches").asInt()).isPositive();

    feed();
    gateway.process.kill();
    first.lose(gateway);
    gateway.start();
    gateway.process.awaitServer();
    sent.append(lab.fastq("last", READS_A_ROUND));
    api.put(run + "/inputs/reads", sent.toString()).is(200);
    assertThat(api.get(run + "/hits").text()).isEqualTo(lab.commandLine("map", sent.toString()));
    assertThat(folder.resolve("gateway")).isDirectoryRecursivelyContaining("glob:**.seq");
    assertThat(folder.resolve("gateway/references")).isDirectoryNotContaining("glob:**.nmi");
    api.post("/v1/runs", "{'reference':'genome','filter':'none'}").is(400);
    assertThat(first.process.log()).containsOnlyOnce("Fetched reference " + genome.substring(0, 8));

    api.put(detect + "/inputs/rest?sample=ward", rest).is(200);
    Path ward = Files.writeString(folder.resolve("ward.fq"), rest + early);
    assertThat(api.get(detect + "/calls").text())
        .contains(Isolates.BLA + "\texact\t100\t")
        .isEqualTo(CommandOutput.of("detect", "-r", lab.write(isolates.panel()), ward));
    assertThat(api.get(detect).json().path("alerts").asInt()).isEqualTo(1);
    checkOtherModes();
    first.process.signal("TERM");
    first.process.awaitExit();
    gateway.lose(first);
    api.awaitJson("/v1/cluster", json -> json.path("members").size() == 1);
  }

  @Test
  void aGatewayWorksItselfAndWithoutAClusterListsOnlyItself() {
    try (var server = new TestServer(folder)) {
      JsonNode alone = server.api.get("/v1/cluster").is(200).json().path("members");
      assertThat(alone.findValuesAsText("address")).containsExactly("local");

      server.restart(settings -> settings.with("cluster.port", 0));
      String reads = server.lab.fastq("r", READS_A_ROUND);
      String own = server.openRun();
      server.api.put(own + "/inputs/reads", reads).is(200);
      assertThat(server.api.get(own + "/hits").text())
          .isEqualTo(server.lab.commandLine("map", reads));
      JsonNode self = server.api.get("/v1/cluster").json().at("/members/0");
      assertThat(self.path("roles").toString()).isEqualTo("[\"gateway\",\"worker\"]");
      assertThat(self.path("batchesDone").asInt()).isPositive();
    }
  }

  private void checkOtherModes() {
    String longRead = ">long\n" + lab.dna(300_000) + lab.genome().replaceAll(">.*\n", "");
    String screen = api.openRun("{'reference':'genome','mode':'screen','best':true}");
    api.put(screen + "/inputs/long", longRead).is(200);
    assertThat(api.get(screen + "/hits").text())
        .contains("\nlong\t")
        .isEqualTo(lab.commandLine("screen", longRead, "--best"));

    String patterns = "name,sequence\ntail,AAAAAAAAAAAAAAAAAAAA\nloose,ACGTRYNNACGT\n";
    api.put("/v1/references/patterns", patterns).is(201);
    String locate = api.openRun("{'reference':'patterns','mode':'locate'}");
    api.put(locate + "/inputs/long", longRead).is(200);
    assertThat(api.get(locate + "/hits").text())
        .contains("\ntail\t", "\nloose\t")
        .isEqualTo(CommandOutput.of("locate", "-p", lab.write(patterns), lab.write(longRead)));
  }

  private void feed() throws IOException {
    String reads = lab.fastq("round" + rounds++ + "_", READS_A_ROUND);
    sent.append(reads);
    upload.send(reads);
  }

  private void feedAndAwait() throws IOException {
    feed();
    api.awaitJson(run, json -> json.path("reads").asInt() >= rounds * READS_A_ROUND);
  }

  /** Sends reads until this many nodes have each done some of them. */
  private void feedUntilWorking(int nodes) {
    await()
        .atMost(Api.PATIENCE)
        .pollInterval(Duration.ofMillis(500))
        .until(
            () -> {
              feedAndAwait();
              return api.get("/v1/cluster")
                      .json()
                      .path("members")
                      .valueStream()
                      .filter(member -> member.path("status").asText().equals("up"))
                      .filter(member -> member.path("batchesDone").asInt() > 0)
                      .count()
                  == nodes;
            });
  }
}
