package io.nearmiss.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.gateway.cli.CommandOutput;
import io.nearmiss.gateway.client.Genes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UploadTest {
  private static TestServer server;
  private static Api api;
  private static Lab lab;

  @BeforeAll
  static void start(@TempDir Path folder) {
    server = new TestServer(folder);
    api = server.api;
    lab = server.lab;
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void hitsReachTheFeedBeforeTheUploadEndsAndAreTheCommandLines() throws IOException {
    String first = lab.fastq("a", 20);
    String rest = lab.fastq("b", 500);
    String run = server.openRun();
    try (Socket feed = api.connect(run + "/feed");
        var upload = RawRequest.upload(api.base(), run + "/inputs/reads.fq")) {
      upload.send(first);
      List<JsonNode> messages = new ArrayList<>(feed.until("hits"));
      upload.send(rest);
      assertThat(upload.end()).isEqualTo(200);
      api.post(run + "/finish", "").is(200);
      messages.addAll(feed.until("end"));

      assertThat(Lab.rows(Socket.hits(messages)))
          .isEqualTo(Lab.rows(lab.commandLine("map", first + rest)));
      assertThat(messages.getLast().at("/run/reads").asInt()).isEqualTo(520);
      assertThat(feed.next().path("type").asText()).isEqualTo(Socket.CLOSED);
    }
  }

  @Test
  void everySettingReachesTheSearch() {
    String reads = lab.fastq("r", 300);
    assertSameHits(
        reads,
        "'metric':'hamming','k':2,'strand':'forward'",
        "map --metric hamming -k 2 --strand forward");
    assertSameHits(
        reads,
        "'errorRate':0.02,'report':'ends','maxHits':3",
        "map --error-rate 0.02 --report ends --max-hits 3");
    assertSameHits(
        reads, "'mode':'screen','window':30,'k':1,'best':true", "screen --window 30 -k 1 --best");
  }

  @Test
  void locateTakesItsPatternsFromATable() {
    String table =
        "name,sequence\nprimer,"
            + lab.genome().substring(100, 118)
            + "NR\npolyA,AAAAAAAAAAAAAAAAAAAA\n";
    String reads = lab.fastq("r", 400);
    assertThat(api.put("/v1/references/primers", table).is(201).json().path("sequences").asInt())
        .isEqualTo(2);
    String run = api.openRun("{'reference':'primers','mode':'locate','k':1}");
    api.put(run + "/inputs/reads", reads).is(200);

    String expected = CommandOutput.of("locate", "-k", 1, "-p", lab.write(table), lab.write(reads));
    assertThat(api.get(run + "/hits").text()).isEqualTo(expected).contains("polyA");
    List<JsonNode> hits =
        api.get(run + "/hits?format=json").json().path("hits").valueStream().toList();
    assertThat(Lab.rows(hits)).isEqualTo(Lab.rows(expected));
    JsonNode last = api.get(run + "/hits/latest?target=polyA&maxDistance=0").json().at("/hits/0");
    JsonNode alignment =
        api.get(run + "/hits/" + last.path("seq")).is(200).json().path("alignment");
    assertThat(alignment.path("query").asText())
        .matches("A{20}|T{20}")
        .isEqualTo(alignment.path("target").asText());
    assertThat(
            api.get(
                    run
                        + "/hits/latest?maxDistance=0&query=polyA&target="
                        + last.path("target").asText())
                .json()
                .at("/hits/0"))
        .isEqualTo(last);
    api.post("/v1/runs", "{'reference':'primers'}").isRefusal(400, "primers: ");

    List<String> sam = api.get(run + "/hits?format=sam").text().lines().toList();
    assertThat(sam.stream().filter(line -> line.startsWith("@SQ")).map(line -> line.split("\t")[1]))
        .containsExactlyElementsOf(
            hits.stream().map(hit -> "SN:" + hit.path("target").asText()).distinct().toList());
    api.get(run + "/hits?format=bam").is(200);
    api.put(run + "/inputs/mate", Lab.fastq(last.path("target").asText(), "A".repeat(21))).is(200);
    api.get(run + "/hits?format=bam").isRefusal(400, "cannot tell apart");
    api.get(run + "/hits?format=bam&limit=" + hits.size()).is(200);
    assertThat(api.get(run + "/hits?format=sam").is(200).text()).doesNotContain("@SQ");
  }

  @Test
  void aDownloadCanReplaceWhatSamForbidsInNames() {
    api.put("/v1/references/odd", Genes.fasta("aac(6')", "plain")).is(201);
    String run =
        "/v1/runs/"
            + api.post("/v1/runs", "{'reference':'odd'}").is(201).json().path("id").asText();
    api.put(run + "/inputs/reads", Genes.reads(Genes.FIRST, 0, 1, "")).is(200);
    assertThat(api.get(run + "/hits?format=sam").text()).contains("\taac(6')\t");
    assertThat(api.get(run + "/hits?format=sam&safeNames=true").text())
        .contains("SN:aac_6__\t", "\taac_6__\t");
  }

  @Test
  void aBrokenOffUploadResumesAndDoublesNothing() throws IOException {
    String first = lab.fastq("a", 100);
    String rest = lab.fastq("b", 100);
    String run = server.openRun();
    try (var upload = RawRequest.upload(api.base(), run + "/inputs/reads")) {
      upload.send(first + rest.substring(0, 50));
      api.awaitJson(run, json -> json.path("reads").asInt() >= 99);
    }
    api.awaitJson(run + "/inputs?state=interrupted", json -> json.path("total").asInt() == 1);

    api.put(run + "/inputs/reads", rest + first).isRefusal(409, "other reads");
    api.put(run + "/inputs/reads", Lab.gzip(first + rest)).is(200);
    api.put(run + "/inputs/reads", first + rest).is(200);
    assertThat(api.get(run + "/hits").text()).isEqualTo(lab.commandLine("map", first + rest));
    assertThat(api.get(run).json().path("reads").asInt()).isEqualTo(200);
  }

  @Test
  void aRetryTakesOverFromAConnectionThatHangsButOtherContentDoesNot() throws IOException {
    String first = lab.fastq("a", 50);
    String all = first + lab.fastq("b", 50);
    String run = server.openRun();
    try (var hanging = RawRequest.upload(api.base(), run + "/inputs/reads")) {
      hanging.send(first.substring(0, 1000));
      api.awaitJson(run, json -> json.path("reads").asInt() > 0);
      api.put(run + "/inputs/reads", lab.fastq("c", 60)).isRefusal(409, "other reads");
      hanging.send(first.substring(1000));
      api.awaitJson(run, json -> json.path("reads").asInt() >= 49);
      api.put(run + "/inputs/reads", all).is(200);
      assertThat(hanging.status()).isEqualTo(409);
    }
    assertThat(api.get(run + "/hits").text()).isEqualTo(lab.commandLine("map", all));
  }

  @Test
  void otherContentUnderAWholeInputsNameChangesNothing() {
    List<String> reads = lab.reads("r", 60);
    String all = String.join("", reads);
    String run = server.openRun();
    String input = run + "/inputs/reads";
    JsonNode stored = api.put(input, all).is(200).json();

    api.put(input, all + lab.fastq("x", 1)).isRefusal(409, "more reads");
    api.put(input, String.join("", reads.subList(0, 59))).isRefusal(409, "fewer reads");
    api.put(input, all.replace("@r30\n", "@r30x\n")).isRefusal(409, "other reads");
    api.put(input, all.replaceFirst("A", "C")).isRefusal(409, "other reads");
    JsonNode listed = api.get(run + "/inputs").json();
    assertThat(listed.at("/inputs/0/name").asText()).isEqualTo("reads (refused)");
    assertThat(listed.at("/inputs/1")).isEqualTo(stored);

    assertThat(api.post(run + "/finish", "").is(200).json().path("complete").asBoolean()).isFalse();
    assertThat(api.put(input, all).is(200).json()).isEqualTo(stored);
    api.put(run + "/inputs/late", all).isRefusal(409, "finished");
  }

  @Test
  void aBadRecordFailsItsInputAloneAndAMendedFileGoesOn() {
    String good = lab.fastq("a", 120);
    String rest = lab.fastq("b", 30);
    String run = server.openRun();
    api.put(run + "/inputs/reads", good + "@bad\nACGT\n+\nIIIII\n" + rest)
        .isRefusal(400, "record 121");
    assertThat(api.get(run + "/hits").text()).isEqualTo(lab.commandLine("map", good));
    assertThat(api.get(run + "/inputs").json().at("/inputs/0/error").asText())
        .contains("record 121");
    assertThat(api.get(run).json().path("failedInputs").asInt()).isEqualTo(1);

    api.put(run + "/inputs/reads", good + rest).is(200);
    assertThat(api.get(run + "/hits").text()).isEqualTo(lab.commandLine("map", good + rest));
    assertThat(api.get(run).json().path("failedInputs").asInt()).isZero();

    byte[] packed = Lab.gzip(good);
    api.put(run + "/inputs/cut.gz", Arrays.copyOf(packed, packed.length / 2))
        .isRefusal(400, "cut.gz");
    assertThat(api.put(run + "/inputs/empty", "").is(200).json().path("reads").asInt()).isZero();
  }

  @Test
  void finishWaitsForUploadsAndCancelStopsThem() throws IOException {
    String run = server.openRun();
    try (var upload = RawRequest.upload(api.base(), run + "/inputs/reads")) {
      upload.send(lab.fastq("a", 10));
      api.awaitJson(run, json -> json.path("reads").asInt() > 0);
      assertThat(api.post(run + "/finish", "").is(202).json().path("finishing").asBoolean())
          .isTrue();
      api.put(run + "/inputs/other", lab.fastq("c", 1)).isRefusal(409, "finishing");
      upload.send(lab.fastq("b", 10));
      assertThat(upload.end()).isEqualTo(200);
    }
    assertThat(api.awaitState(run, "finished").path("reads").asInt()).isEqualTo(20);
    api.post(run + "/cancel", "").isRefusal(409, "finished");

    String other = server.openRun();
    try (var upload = RawRequest.upload(api.base(), other + "/inputs/reads");
        Socket feed = api.connect(other + "/feed")) {
      upload.send(lab.fastq("a", 10));
      feed.next("hits");
      api.post(other + "/cancel", "").is(200);
      assertThat(upload.status()).isEqualTo(409);
      assertThat(feed.next("end").at("/run/state").asText()).isEqualTo("cancelled");
    }
  }

  @Test
  void badSettingsAreRefusedInTheUsersTerms() {
    api.post("/v1/runs", "").isRefusal(400, "JSON object");
    api.post("/v1/runs", "{'reference':").isRefusal(400, "not valid JSON");
    api.post("/v1/runs", "{}").isRefusal(400, "reference");
    api.post("/v1/runs", "{'reference':'nothing'}").isRefusal(404, "nothing");
    assertRefused("'kk':1", "no setting \"kk\"");
    assertRefused("'k':1.5", "k must be a whole number");
    assertRefused("'k':-1", "k must be from 0");
    assertRefused("'k':1,'errorRate':0.1", "not both");
    assertRefused("'mode':'fast'", "one of detect, locate, map, screen");
    assertRefused("'mode':'screen','filter':'sieve'", "filter");
    assertRefused("'alerts':[{'target':'chr9'}]", "matches no sequence");
    assertRefused("'alerts':[{'target':'*','minBreadth':80}]", "from 0 to 1");
    assertRefused("'sampleSheet':'a,b\\n1,2'", "barcode");
    api.get("/v1/runs/nothing").isRefusal(404, "no run");
    api.get("/v2").isRefusal(404, "no such route");
    assertThat(api.delete("/v1/runs").isRefusal(405, "GET, POST").headers().firstValue("allow"))
        .contains("GET, POST");
    api.get(server.openRun() + "/feed").isRefusal(426, "WebSocket");
  }

  private static void assertRefused(String settings, String words) {
    api.post("/v1/runs", "{'reference':'genome'," + settings + "}").isRefusal(400, words);
  }

  private static void assertSameHits(String reads, String settings, String command) {
    String run = api.openRun("{'reference':'genome'," + settings + "}");
    api.put(run + "/inputs/reads", reads).is(200);
    String[] words = command.split(" ");
    String expected = lab.commandLine(words[0], reads, Arrays.copyOfRange(words, 1, words.length));
    assertThat(api.get(run + "/hits").text()).isEqualTo(expected);
    assertThat(Lab.rows(expected)).hasSizeGreaterThan(50);
  }
}
