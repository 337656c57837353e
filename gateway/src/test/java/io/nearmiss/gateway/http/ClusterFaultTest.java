package io.nearmiss.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.core.io.write.Bgzf;
import io.nearmiss.gateway.cli.ChildJvm;
import io.nearmiss.gateway.cli.CommandOutput;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Seeded faults strike while uploads and watched files are half read, and the runs must end with
 * the command line's hits and calls. The properties {@code faults}, {@code faults.nodes} and {@code
 * faults.seed} make it longer.
 */
class ClusterFaultTest {
  private static final int FAULTS = Integer.getInteger("faults", 2);
  private static final int NODES = Integer.getInteger("faults.nodes", 2);
  private static final long SEED = Long.getLong("faults.seed", 1);

  private enum Fault {
    KILL_NODE,
    KILL_GATEWAY,
    CUT_OFF_NODE,
    FREEZE_NODE,
    FREEZE_GATEWAY
  }

  private record Upload(String path, byte[] body, RawRequest request, ChildJvm server) {}

  @TempDir Path folder;
  private final Random random = new Random(SEED);
  private final List<AutoCloseable> open = new ArrayList<>();
  private final ChildJvm[] nodes = new ChildJvm[NODES];
  private final Relay[] relays = new Relay[NODES];
  private final StringBuilder mapReads = new StringBuilder();
  private final StringBuilder pairedReads = new StringBuilder();
  private final StringBuilder detectReads = new StringBuilder();
  private Lab lab;
  private Isolates isolates;
  private Path config;
  private Path root;
  private ChildJvm gateway;
  private Api api;
  private String clusterPort = "0";
  private String map;
  private String paired;
  private String detect;
  private int inputs;

  @AfterEach
  void stopAll() throws Exception {
    for (AutoCloseable each : open.reversed()) {
      each.close();
    }
  }

  @Test
  void runsEndWithTheCommandLinesHitsAndCalls() throws Exception {
    startCluster();
    for (int fault = 0; fault < FAULTS; fault++) {
      awaitWholeCluster();
      List<Upload> uploads = beginInputs();
      // Each kind comes once, and then they come by chance.
      Fault[] kinds = Fault.values();
      strike(kinds[fault < kinds.length ? fault : random.nextInt(kinds.length)]);
      for (Upload upload : uploads) {
        complete(upload);
      }
    }
    for (String run : List.of(map, paired, detect)) {
      api.post(run + "/finish", "");
      assertThat(api.awaitState(run, "finished").path("failedInputs").asInt()).isZero();
    }

    List<JsonNode> hits =
        api.get(map + "/hits?format=jsonl").is(200).text().lines().map(Api::parse).toList();
    assertThat(hits.stream().map(hit -> hit.path("seq").asInt()))
        .isEqualTo(IntStream.rangeClosed(1, hits.size()).boxed().toList());
    assertThat(byInput(Lab.rows(hits)))
        .isEqualTo(Lab.rows(lab.commandLine("map", mapReads.toString())));
    assertThat(byInput(Lab.rows(api.get(paired + "/hits").is(200).text())))
        .isEqualTo(Lab.rows(lab.commandLine("map", pairedReads.toString(), "--paired")));
    Path sample = Files.writeString(folder.resolve("barcode01.fq"), detectReads);
    assertThat(api.get(detect + "/calls").text())
        .contains(Isolates.BLA)
        .isEqualTo(CommandOutput.of("detect", "-r", lab.write(isolates.panel()), sample));
  }

  /** Inputs mingle, but each keeps its order, and its number starts its reads' names. */
  private static List<String> byInput(List<String> rows) {
    return rows.stream().sorted(Comparator.comparing(row -> row.substring(0, 5))).toList();
  }

  private void startCluster() throws IOException {
    lab = new Lab(folder, SEED);
    isolates = new Isolates(folder);
    root = folder.resolve("root");
    Files.createDirectories(root.resolve("map"));
    Files.createDirectories(root.resolve("paired"));
    Files.createDirectories(root.resolve("detect/barcode01"));
    config =
        lab.write(
            """
        nearmiss.service.batch-letters = 2000
        nearmiss.cluster { down-after = 1s, join-timeout = 5s }
        akka.cluster.failure-detector.acceptable-heartbeat-pause = 2s
        """);
    startGateway();
    for (int node = 0; node < NODES; node++) {
      relays[node] = new Relay();
      open.add(relays[node]);
      startNode(node);
    }
    api.put("/v1/references/genome", lab.genome()).is(201);
    api.put("/v1/references/panel", isolates.panel()).is(201);
    map = api.openRun("{'reference':'genome','watch':'map'}");
    paired = api.openRun("{'reference':'genome','paired':true,'watch':'paired'}");
    detect = api.openRun("{'reference':'panel','mode':'detect','watch':'detect'}");
  }

  /** Starts more inputs than there are nodes, so that some go whole and some are cut. */
  private List<Upload> beginInputs() throws IOException {
    var uploads = new ArrayList<Upload>();
    for (int each = 0; each < NODES; each++) {
      for (String run : List.of(map, detect)) {
        String name = "/inputs/" + inputs + "?sample=barcode01";
        long before = api.get(run).json().path("reads").asLong();
        byte[] body = nextInput(run);
        var request = RawRequest.half(api.base(), run + name, body);
        open.add(request);
        uploads.add(new Upload(run + name, body, request, gateway));
        if (each == 0 || each == NODES - 1) {
          api.awaitJson(run, json -> json.path("reads").asLong() > before);
        }
      }
    }
    Files.write(root.resolve("map/" + inputs + ".fq.gz"), nextInput(map));
    Files.write(root.resolve("detect/barcode01/" + inputs + ".fq.gz"), nextInput(detect));
    uploads.add(beginPairs());
    return uploads;
  }

  /** Two mates' files in the watched folder, and two more in one body. */
  private Upload beginPairs() throws IOException {
    Lab.Mates watched = nextMates();
    Files.write(root.resolve("paired/" + inputs + "_R1.fq.gz"), Lab.gzip(watched.firsts()));
    Files.write(root.resolve("paired/" + inputs + "_R2.fq.gz"), Lab.gzip(watched.seconds()));
    Lab.Mates sent = nextMates();
    // The first file is the smaller, so that half of the body holds whole fragments.
    byte[] firsts = Lab.gzip(sent.firsts());
    var both = new ByteArrayOutputStream();
    both.writeBytes(firsts);
    both.writeBytes(sent.seconds().getBytes(UTF_8));
    String path = paired + "/inputs/" + inputs + "?firstMateBytes=" + firsts.length;
    var request = RawRequest.half(api.base(), path, both.toByteArray());
    open.add(request);
    return new Upload(path, both.toByteArray(), request, gateway);
  }

  private Lab.Mates nextMates() {
    Lab.Mates mates = lab.mates("%05d_".formatted(inputs++), 100);
    pairedReads.append(mates.interleaved());
    return mates;
  }

  private byte[] nextInput(String run) {
    String reads =
        run.equals(map)
            ? lab.fastq("%05d_".formatted(inputs), 200)
            : isolates.reads(isolates.gene(inputs % 3 == 0 ? Isolates.AAC : Isolates.BLA), 8);
    (run.equals(map) ? mapReads : detectReads).append(reads);
    inputs++;
    return switch (random.nextInt(4)) {
      case 0 -> reads.getBytes(UTF_8);
      case 1 -> bgzf(reads);
      // After a blank line it goes whole or in batches, but never in parts.
      case 2 -> Lab.gzip("\n" + reads);
      default -> Lab.gzip(reads);
    };
  }

  /** In blocks so small that half of the body holds whole reads. */
  private static byte[] bgzf(String reads) {
    var blocks = new ByteArrayOutputStream();
    for (int at = 0; at < reads.length(); at += 1500) {
      String text = reads.substring(at, Math.min(reads.length(), at + 1500));
      blocks.writeBytes(Bgzf.compress(text.getBytes(UTF_8)));
    }
    blocks.writeBytes(Bgzf.endMarker());
    return blocks.toByteArray();
  }

  private void strike(Fault fault) throws Exception {
    int node = random.nextInt(NODES);
    // Some pass unnoticed, and others last until the member is removed.
    int lastsMillis = random.nextInt(7000);
    Thread.sleep(random.nextInt(300));
    switch (fault) {
      case KILL_NODE -> {
        nodes[node].kill();
        startNode(node);
      }
      case KILL_GATEWAY -> {
        gateway.kill();
        startGateway();
      }
      case CUT_OFF_NODE -> {
        relays[node].cut();
        Thread.sleep(lastsMillis);
        relays[node].mend();
      }
      case FREEZE_NODE, FREEZE_GATEWAY -> {
        ChildJvm frozen = fault == Fault.FREEZE_NODE ? nodes[node] : gateway;
        frozen.signal("STOP");
        Thread.sleep(lastsMillis);
        frozen.signal("CONT");
      }
    }
  }

  /** Only the gateway's death may make a sender start again. */
  private void complete(Upload upload) {
    try (RawRequest request = upload.request()) {
      assertThat(request.rest(upload.body())).isEqualTo(200);
    } catch (IOException e) {
      assertThat(upload.server()).as("%s", e).isNotSameAs(gateway);
      api.put(upload.path(), upload.body()).is(200);
    }
  }

  private void awaitWholeCluster() {
    api.awaitJson(
        "/v1/cluster",
        cluster ->
            cluster
                    .path("members")
                    .valueStream()
                    .filter(
                        member ->
                            member.path("status").asText().equals("up")
                                && member.path("threads").asInt() > 0)
                    .count()
                == NODES);
  }

  private void startGateway() {
    gateway =
        start(
            "serve",
            "gateway",
            "--port",
            0,
            "--cluster-port",
            clusterPort,
            "--no-worker",
            "--watch-root",
            root);
    api = new Api(gateway.awaitServer());
    open.add(api);
    clusterPort = gateway.awaitLog("--join 127.0.0.1:(\\d+)").group(1);
  }

  /** Every other node sees the watched folder. */
  private void startNode(int node) throws IOException {
    Path behindRelay = lab.write("akka.remote.artery.bind.port = " + relays[node].targetPort());
    Path seen = node % 2 == 0 ? root : Files.createDirectories(folder.resolve("empty"));
    nodes[node] =
        start(
            "node",
            "node" + node,
            "--join",
            "127.0.0.1:" + clusterPort,
            "--cluster-port",
            relays[node].port(),
            "--config",
            behindRelay,
            "--watch-root",
            seen);
  }

  private ChildJvm start(String command, String data, Object... more) {
    Stream<Object> usual =
        Stream.of(command, "--data", folder.resolve(data), "--config", config, "-t", 1);
    ChildJvm child = ChildJvm.start(folder, Stream.concat(usual, Stream.of(more)).toArray());
    open.add(child);
    return child;
  }
}
