package io.nearmiss.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.gateway.cli.CommandOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A node that is given whole inputs, or parts, stores what the gateway would have made of them. */
class WholeInputTest {
  @TempDir static Path folder;
  private static TestServer test;
  private static GatewayWithNode cluster;

  @BeforeAll
  static void start() throws IOException {
    cluster = new GatewayWithNode(folder);
    test = cluster.test;
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @Test
  void samplesCountsAndKeptReadsEqualThoseOfBatches() throws IOException {
    String settings = "'keepReads':true,'maxHits':3,'sampleSheet':'barcode,alias\\nbarcode01,ward'";
    String reads =
        test.lab
            .fastq("a", 3000)
            .replaceAll("(?m)^@a\\d*1$", "$0 barcode=barcode01")
            .replaceAll("(?m)^@a\\d*2$", "$0 dx:i:-1");
    String whole = open(settings);
    String parted = open(settings);
    String cut = open(settings);
    long parts = cluster.total("partsDone");
    long before = cluster.total("inputsDone");
    test.api.put(whole + "/inputs/a", Lab.gzip(reads)).is(200);
    pipe(parted + "/inputs/a", reads);
    assertThat(cluster.total("partsDone")).isGreaterThan(parts + 3);
    parts = cluster.total("partsDone");
    // What starts with a blank line is not cut into parts, but parsed by the gateway.
    pipe(cut + "/inputs/a", "\n" + reads);
    assertThat(cluster.total("partsDone")).isEqualTo(parts);
    assertThat(cluster.total("inputsDone")).isEqualTo(before + 1);
    for (String run : List.of(whole, parted)) {
      checkEqual(run, cut, reads);
    }
  }

  private static void checkEqual(String whole, String cut, String reads) {
    for (String part : List.of("/hits", "/hits?sample=ward", "/summary?format=csv", "/matched")) {
      assertThat(Lab.rows(test.api.get(whole + part).is(200).text()))
          .as(part)
          .isNotEmpty()
          .isEqualTo(Lab.rows(test.api.get(cut + part).text()));
    }
    for (String count : List.of("reads", "bases", "hits", "cutHits", "duplexParents")) {
      assertThat(test.api.get(whole).json().path(count).asLong())
          .as(count)
          .isPositive()
          .isEqualTo(test.api.get(cut).json().path(count).asLong());
    }
    // The node's fingerprint is the gateway's own.
    test.api.put(whole + "/inputs/a", reads).is(200);
    test.api
        .put(whole + "/inputs/a", reads.replace("@a7\n", "@b7\n"))
        .isRefusal(409, "other reads");
  }

  @Test
  void interleavedMatesArePairedOnTheNode() throws IOException {
    String pairs = test.lab.mates("p", 1000).interleaved();
    String run = open("'paired':true");
    long before = cluster.total("inputsDone");
    test.api.put(run + "/inputs/pairs", pairs).is(200);
    assertThat(cluster.total("inputsDone")).isEqualTo(before + 1);
    assertThat(test.api.get(run + "/hits").text())
        .isEqualTo(test.lab.commandLine("map", pairs, "--paired"));

    String parted = open("'paired':true");
    long parts = cluster.total("partsDone");
    String lone = Lab.fastq("lone/1", "ACGT") + Lab.fastq("other/2", "ACGT");
    test.api
        .put(parted + "/inputs/pairs", padded(pairs + lone))
        .isRefusal(400, "pairs: record 2001 (lone/1) is followed by other/2");
    assertThat(cluster.total("partsDone")).isGreaterThan(parts + 3);
    assertThat(test.api.get(parted + "/hits").text()).isEqualTo(test.api.get(run + "/hits").text());
  }

  @Test
  void hitsComeWhileTheBodyArrivesAndABrokenUploadResumes() throws IOException {
    String reads = test.lab.fastq("a", 2000);
    String run = open("");
    try (var _ = RawRequest.half(test.api.base(), run + "/inputs/a", Lab.gzip(reads))) {
      test.api.awaitJson(run, json -> json.path("hits").asInt() > 0);
      test.api.awaitJson("/v1/cluster", _ -> cluster.total("batchesInFlight") == 1);
    }
    test.api.awaitJson(run + "/inputs?state=interrupted", json -> json.path("total").asInt() == 1);
    test.api.awaitJson("/v1/cluster", _ -> cluster.total("batchesInFlight") == 0);
    test.api.put(run + "/inputs/a", reads).is(200);
    assertThat(test.api.get(run + "/hits").text()).isEqualTo(test.lab.commandLine("map", reads));
  }

  @Test
  void aNewerUploadTakesOverAndACancelledRunFreesTheNode() throws IOException {
    String reads = test.lab.fastq("a", 1000);
    String run = open("");
    try (var _ = RawRequest.half(test.api.base(), run + "/inputs/a", reads.getBytes(UTF_8))) {
      test.api.awaitJson(run, json -> json.path("hits").asInt() > 0);
      test.api.put(run + "/inputs/a", reads).is(200);
    }
    assertThat(test.api.get(run + "/hits").text()).isEqualTo(test.lab.commandLine("map", reads));
    try (var upload = RawRequest.half(test.api.base(), run + "/inputs/b", reads.getBytes(UTF_8))) {
      test.api.awaitJson(run, json -> json.path("reads").asInt() > 1000);
      test.api.post(run + "/cancel", "").is(200);
      assertThat(upload.rest(reads.getBytes(UTF_8))).isEqualTo(409);
    }
    test.api.awaitJson("/v1/cluster", _ -> cluster.total("batchesInFlight") == 0);
  }

  @Test
  void aBrokenRecordIsNamedAndTheReadsBeforeItAreKept() {
    String good = test.lab.fastq("a", 500);
    String run = open("");
    test.api
        .put(run + "/inputs/a", Lab.gzip(good + "@bad\nACGT\n+\nIIIII\n" + good))
        .isRefusal(400, "a: record 501 (bad): 5 qualities for 4 letters");
    assertThat(test.api.get(run + "/hits").text()).isEqualTo(test.lab.commandLine("map", good));
    byte[] packed = Lab.gzip(good);
    test.api
        .put(run + "/inputs/b", Arrays.copyOf(packed, packed.length - 3))
        .isRefusal(400, "the gzip data is cut off");
  }

  @Test
  void aBrokenRecordInALaterPartHasItsNumberInTheWholeAndTheMendedInputGoesOn() {
    String good = test.lab.fastq("a", 2000);
    String more = test.lab.fastq("b", 1000);
    String run = open("");
    long parts = cluster.total("partsDone");
    test.api
        .put(run + "/inputs/a", padded(good + "@bad\nACGT\n+\nIIIII\n" + more))
        .isRefusal(400, "a: record 2001 (bad): 5 qualities for 4 letters");
    assertThat(cluster.total("partsDone")).isGreaterThan(parts + 3);
    assertThat(test.api.get(run + "/hits").text()).isEqualTo(test.lab.commandLine("map", good));
    test.api.put(run + "/inputs/a", good + more).is(200);
    assertThat(test.api.get(run + "/hits").text())
        .isEqualTo(test.lab.commandLine("map", good + more));
    test.api.awaitJson("/v1/cluster", _ -> cluster.total("batchesInFlight") == 0);
  }

  @Test
  void wrappedRecordsThatMisleadTheCutterAreStillReadRight() throws IOException {
    // Each record's qualities are four lines that look like a record themselves.
    String genome = test.lab.genome().split("\n")[1];
    var reads = new StringBuilder(test.lab.fastq("plain", 500));
    for (int at = 0; at < 1500; at++) {
      String bases = genome.substring(at, at + 80);
      reads.append("@w%d\n%s\n%s\n+\n".formatted(at, bases.substring(0, 40), bases.substring(40)));
      "@A+I"
          .chars()
          .forEach(first -> reads.append((char) first).append("I".repeat(19)).append('\n'));
    }
    String run = open("");
    pipe(run + "/inputs/a", reads.toString());
    assertThat(test.api.get(run + "/hits").text())
        .isEqualTo(test.lab.commandLine("map", reads.toString()));
  }

  @Test
  void aDetectRunHasTheCommandsCallsAndTheSummaryOfBatches() throws IOException {
    var isolates = new Isolates(folder);
    test.api.put("/v1/references/panel", isolates.panel()).is(201);
    String reads =
        isolates.reads(isolates.gene(Isolates.BLA), 100)
            + isolates.reads(isolates.gene(Isolates.AAC), 20);
    String dealt = test.api.openRun("{'reference':'panel','mode':'detect'}");
    String cut = test.api.openRun("{'reference':'panel','mode':'detect'}");
    pipe(dealt + "/inputs/a?sample=ward", reads);
    pipe(cut + "/inputs/a?sample=ward", "\n" + reads);
    Path ward = Files.writeString(folder.resolve("ward.fq"), reads);
    assertThat(test.api.get(dealt + "/calls").text())
        .contains(Isolates.BLA + "\texact\t100\t")
        .isEqualTo(CommandOutput.of("detect", "-r", test.lab.write(isolates.panel()), ward));
    assertThat(test.api.get(dealt + "/summary?format=csv").text())
        .contains(Isolates.BLA)
        .isEqualTo(test.api.get(cut + "/summary?format=csv").text());
  }

  @Test
  void readsWhoseHitsSpanBlocksAndOutgrowTheNodesWindowAreCountedOnce() throws IOException {
    int places = 300_000;
    test.api.put("/v1/references/tail", ">tail\n" + "A".repeat(places + 49)).is(201);
    String run = test.api.openRun("{'reference':'tail','metric':'hamming','k':0}");
    String reads = Lab.fastq("r", "A".repeat(50)).repeat(5);
    long parts = cluster.total("partsDone");

    pipe(run + "/inputs/a", reads);

    assertThat(cluster.total("partsDone")).isEqualTo(parts + 1);
    assertThat(test.api.get(run).json().path("hits").asInt()).isEqualTo(5 * places);
    JsonNode summary = test.api.get(run + "/summary").json().at("/targets/0");
    assertThat(summary.findValue("hits").asInt()).isEqualTo(5 * places);
    assertThat(summary.findValue("reads").asInt()).isEqualTo(5);
    // The gateway has joined the part's records into the fingerprint that it would have made.
    test.api.put(run + "/inputs/a", reads).is(200);
  }

  @Test
  void anInputAboveTheWindowArrivesWholeAndOneAboveTheLimitIsCut() {
    String padded =
        test.lab.fastq("a", 100).replaceAll("(?m)^@a\\d+$", "$0 " + "x".repeat(100_000));
    String run = open("");
    long before = cluster.total("inputsDone");
    test.api.put(run + "/inputs/within", padded).is(200);
    assertThat(cluster.total("inputsDone")).isEqualTo(before + 1);
    test.api.put(run + "/inputs/above", padded + padded).is(200);
    assertThat(cluster.total("inputsDone")).isEqualTo(before + 1);
    assertThat(test.api.get(run + "/hits").text())
        .isEqualTo(test.lab.commandLine("map", padded.repeat(3)));
  }

  /** Sends a body of unknown length. */
  private static void pipe(String path, String reads) throws IOException {
    try (var upload = RawRequest.upload(test.api.base(), path)) {
      upload.send(reads);
      assertThat(upload.end()).isEqualTo(200);
    }
  }

  /** The same reads in a body that is too large to go whole. */
  private static String padded(String reads) {
    return reads + (" ".repeat(1023) + "\n").repeat(GatewayWithNode.WHOLE_BYTES >> 10);
  }

  private static String open(String settings) {
    return test.api.openRun(
        "{'reference':'genome'" + (settings.isEmpty() ? "" : ",") + settings + "}");
  }
}
