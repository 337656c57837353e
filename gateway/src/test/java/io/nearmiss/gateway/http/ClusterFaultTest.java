package io.nearmiss.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.core.io.write.Bgzf;
import io.nearmiss.gateway.cli.Background;
import io.nearmiss.gateway.cli.ChildJvm;
import io.nearmiss.gateway.cli.CommandOutput;
import io.nearmiss.gateway.http.ChildCluster.Gateway;
import io.nearmiss.gateway.http.ChildCluster.Member;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Seeded faults strike two gateways and their nodes while uploads, watched files and comparisons
 * are under way. Runs and clients must end with the command line's hits and calls.
 *
 * <p>The property {@code faults} asks for the long form, which has real heartbeats and the default
 * timing, and times each takeover. {@code faults.nodes} and {@code faults.seed} vary it.
 */
class ClusterFaultTest {
  private static final boolean LONG_FORM = System.getProperty("faults") != null;
  private static final int FAULTS = Integer.getInteger("faults", 2);
  private static final int NODES = Integer.getInteger("faults.nodes", 2);
  private static final long SEED = Long.getLong("faults.seed", 1);
  private static final Duration TAKEOVER_LIMIT = Duration.ofSeconds(15);

  /** Every other fault kills the serving gateway, and these come between. */
  private enum Fault {
    KILL_NODE,
    STOP_GATEWAY,
    CUT_OFF_NODE,
    FREEZE_GATEWAY,
    FREEZE_NODE
  }

  private record Upload(String path, byte[] body, RawRequest request, ChildJvm server) {}

  private record Comparison(String path, String expected) {}

  @TempDir Path folder;
  private final Random random = new Random(SEED);
  private final List<Member> nodes = new ArrayList<>();
  private final List<Duration> takeovers = new ArrayList<>();
  private final List<Relay> relays = new ArrayList<>();
  private final StringBuilder mapReads = new StringBuilder();
  private final StringBuilder pairedReads = new StringBuilder();
  private final StringBuilder detectReads = new StringBuilder();
  private Lab lab;
  private Isolates isolates;
  private ChildCluster cluster;
  private Path root;
  private Gateway gateway;
  private Gateway standby;
  private String servers;
  private Api api;
  private String map;
  private String paired;
  private String detect;
  private int inputs;

  @AfterEach
  void stopAll() throws Exception {
    cluster.close();
  }

  @Test
  void runsEndWithTheCommandLinesHitsAndCalls() throws Exception {
    startCluster();
    var tail = new Background("tail", idOf(map), "--server", servers);
    Path panel = lab.write(isolates.panel());
    var watch =
        new Background(
            "watch",
            root.resolve("detect"),
            "-r",
            "panel",
            "--mode=detect",
            "--alert=bla*",
            "--server",
            servers);
    watch.awaitErr("the dashboard is at");
    detect = "/v1/runs/" + api.get("/v1/runs").json().at("/runs/0/id").asText();
    for (int fault = 0; fault < FAULTS; fault++) {
      standby.process.awaitLog("Standing by");
      gateway.awaitWorkers(NODES);
      List<Upload> uploads = beginInputs();
      Path file = Files.write(folder.resolve(inputs + ".fq"), nextInput(map));
      var submit = new Background("submit", "--run", idOf(map), "--server", servers, file);
      Comparison comparison = beginComparison();
      Thread.sleep(random.nextInt(300));
      if (fault % 2 == 0) {
        killGateway(fault == 0 || random.nextBoolean());
      } else {
        // Each kind comes once, and then they come by chance.
        Fault[] kinds = Fault.values();
        strike(kinds[fault / 2 < kinds.length ? fault / 2 : random.nextInt(kinds.length)]);
      }
      for (Upload upload : uploads) {
        complete(upload);
      }
      assertThat(submit.status()).as(submit.err()).isZero();
      api.awaitState(comparison.path(), "finished");
      assertThat(api.get(comparison.path() + "/hits").text()).isEqualTo(comparison.expected());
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
    String calls = CommandOutput.of("detect", "-r", panel, sample);
    assertThat(api.get(detect + "/calls").text()).contains(Isolates.BLA).isEqualTo(calls);
    assertThat(api.get(detect).json().path("alerts").asInt()).isOne();

    assertThat(tail.status()).as(tail.err()).isZero();
    assertThat(tail.lines()).isEqualTo(api.get(map + "/hits").text().lines().toList());
    assertThat(watch.status()).as(watch.err()).isZero();
    assertThat(watch.lines()).isEqualTo(calls.lines().toList());
    assertThat(watch.err()).containsOnlyOnce("ALERT");
    assertThat(takeovers).allMatch(time -> time.compareTo(TAKEOVER_LIMIT) < 0);
  }

  private static String idOf(String run) {
    return run.substring(run.lastIndexOf('/') + 1);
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
    cluster =
        new ChildCluster(
            folder,
            (LONG_FORM ? "" : ChildCluster.SCRIPTED) + "nearmiss.service.batch-letters = 2000");
    gateway = cluster.gateway("--standby", "--watch-root", root);
    gateway.process.awaitServer();
    standby = cluster.gateway("--standby", "--watch-root", root);
    api = gateway.api;
    servers = standby.api.base() + "," + api.base();
    for (int node = 0; node < NODES; node++) {
      startNode(node);
    }
    api.put("/v1/references/genome", lab.genome()).is(201);
    api.put("/v1/references/panel", isolates.panel()).is(201);
    map = api.openRun("{'reference':'genome','watch':'map'}");
    paired = api.openRun("{'reference':'genome','paired':true,'watch':'paired'}");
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
        cluster.closeLater(request);
        uploads.add(new Upload(run + name, body, request, gateway.process));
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
    cluster.closeLater(request);
    return new Upload(path, both.toByteArray(), request, gateway.process);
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

  private Comparison beginComparison() {
    String letters = lab.dna(9000);
    String target = ">t\n" + letters + "\n";
    String query = ">q\n" + letters.substring(2000) + lab.dna(LONG_FORM ? 50_000 : 5000) + "\n";
    String expected = CommandOutput.of("compare", lab.write(query), lab.write(target), "-w", 16);
    api.put("/v1/references/q" + inputs, query).is(201);
    api.put("/v1/references/t" + inputs, target).is(201);
    String settings =
        "{'query':'q%d','target':'t%<d','window':16,'algorithm':'blocks'}".formatted(inputs);
    JsonNode started = api.post("/v1/comparisons", settings).is(201).json();
    return new Comparison("/v1/comparisons/" + started.path("id").asText(), expected);
  }

  private void killGateway(boolean freezeFirst) throws Exception {
    if (freezeFirst) {
      freezeGateway(500);
    }
    gateway.process.kill();
    for (Member node : nodes) {
      node.lose(gateway);
    }
    awaitTakeover();
  }

  /** A frozen gateway keeps the folder, however many times the standby asks for it. */
  private void freezeGateway(int millis) throws Exception {
    gateway.process.signal("STOP");
    Thread.sleep(millis);
    standby.api.get("/readyz").isRefusal(503, "standing by");
  }

  /** The gateway that has ended comes back as the standby. */
  private void awaitTakeover() {
    long ended = System.nanoTime();
    Gateway former = gateway;
    gateway = standby;
    standby = former;
    api = gateway.api;
    await()
        .atMost(Api.PATIENCE)
        .pollInterval(Duration.ofMillis(25))
        .until(() -> api.get("/readyz").status() == 200);
    Duration untilServing = Duration.ofNanos(System.nanoTime() - ended);
    gateway.awaitWorkers(NODES);
    if (LONG_FORM) {
      System.out.printf(
          "The standby served after %d ms, and had all nodes after %d ms%n",
          untilServing.toMillis(), Duration.ofNanos(System.nanoTime() - ended).toMillis());
      takeovers.add(untilServing);
    }
    standby.start();
  }

  private void strike(Fault fault) throws Exception {
    int chosen = random.nextInt(NODES);
    Member node = nodes.get(chosen);
    // Some pass unnoticed, and others last until the member is removed.
    int lastsMillis = random.nextInt(22_000);
    switch (fault) {
      case KILL_NODE -> {
        node.process.kill();
        if (!LONG_FORM) {
          gateway.remove(node);
        }
        node.start();
      }
      case STOP_GATEWAY -> {
        gateway.process.signal("TERM");
        gateway.process.awaitExit();
        awaitTakeover();
      }
      case CUT_OFF_NODE -> {
        relays.get(chosen).cut();
        Thread.sleep(lastsMillis);
        relays.get(chosen).mend();
      }
      case FREEZE_GATEWAY -> {
        freezeGateway(lastsMillis);
        gateway.process.signal("CONT");
      }
      case FREEZE_NODE -> {
        node.process.signal("STOP");
        Thread.sleep(lastsMillis);
        node.process.signal("CONT");
      }
    }
  }

  /** Only the gateway's end may make a sender start again. One that is stopping answers 503. */
  private void complete(Upload upload) {
    int status;
    try (RawRequest request = upload.request()) {
      status = request.rest(upload.body());
    } catch (IOException _) {
      status = 503;
    }
    if (status == 503 && !upload.server().equals(gateway.process)) {
      status = api.put(upload.path(), upload.body()).status();
    }
    assertThat(status).as(upload.path()).isEqualTo(200);
  }

  /** Every other node sees the watched folder. */
  private void startNode(int node) throws IOException {
    Relay relay = cluster.closeLater(new Relay());
    relays.add(relay);
    Path behindRelay = lab.write("akka.remote.artery.bind.port = " + relay.targetPort());
    Path seen = node % 2 == 0 ? root : Files.createDirectories(folder.resolve("empty"));
    String gateways = gateway.address() + "," + standby.address();
    nodes.add(
        cluster.node(
            "node" + node,
            relay.port(),
            "--join",
            gateways,
            "--config",
            behindRelay,
            "--watch-root",
            seen));
  }
}
