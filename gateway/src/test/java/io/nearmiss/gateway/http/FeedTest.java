package io.nearmiss.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Stored hits on their way out: feeds, downloads, pages and alignments. */
class FeedTest {
  private static TestServer server;
  private static Api api;
  private static String reads;
  private static String run;
  private static List<JsonNode> all;

  @BeforeAll
  static void start(@TempDir Path folder) {
    server = new TestServer(folder, settings -> settings.with("keep-alive", "50ms"));
    api = server.api;
    run = server.openRun();
    String first = server.lab.fastq("a", 400);
    String second = server.lab.fastq("b", 400);
    reads = first + second;
    api.put(run + "/inputs/one?sample=liver", first).is(200);
    api.put(run + "/inputs/barcode07/two.fq", second).is(200);
    api.post(run + "/finish", "").is(200);
    all = feed("");
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void seqCountsFromOneAndAFeedResumesAnywhere() {
    assertThat(all.stream().map(hit -> hit.path("seq").asLong()))
        .containsExactlyElementsOf(LongStream.rangeClosed(1, all.size()).boxed().toList());
    for (int after : new int[] {1, 77, all.size() - 1, all.size()}) {
      assertThat(feed("after=" + after)).isEqualTo(all.subList(after, all.size()));
      assertThat(json("/hits?format=json&limit=90&after=" + after))
          .isEqualTo(all.stream().skip(after).limit(90).toList());
    }
    assertThatThrownBy(() -> feed("after=" + (all.size() + 1))).hasMessage("status 400");
    assertThat(feed("hits=false")).isEmpty();
  }

  @Test
  void filtersMeanTheSameOnEveryRoute() {
    assertFilter("target=chr1", hit -> hit.path("target").asText().equals("chr1"));
    assertFilter("sample=liver", hit -> hit.path("query").asText().startsWith("a"));
    assertFilter("query=b0", hit -> hit.path("query").asText().equals("b0"));
    assertFilter(
        "sample=barcode07&maxDistance=0",
        hit -> hit.path("query").asText().startsWith("b") && hit.path("distance").asInt() == 0);
    assertThat(feed("sample=nobody")).isEmpty();
    api.get(run + "/hits?target=chr9").isRefusal(404, "chr9");
    api.get(run + "/hits?after=-1").isRefusal(400, "after");
    api.get(run + "/hits?format=xls").isRefusal(400, "xls");
  }

  @Test
  void latestHitsPageBackwards() {
    assertThat(json("/hits/latest?limit=130&before=200"))
        .isEqualTo(all.subList(69, 199).reversed());
    assertThat(json("/hits/latest?after=" + (all.size() - 3))).hasSize(3);
    assertThat(json("/hits/latest?before=1")).isEmpty();
  }

  @Test
  void downloadsAreTheCommandLinesAsFarAsReadsAreKept() {
    for (String format : List.of("tsv", "paf", "bed")) {
      assertThat(api.get(run + "/hits?format=" + format).text())
          .isEqualTo(server.lab.commandLine("map", reads, "--format", format));
    }
    List<String> mappedWithoutQualities =
        server
            .lab
            .commandLine("map", reads, "--format", "sam")
            .lines()
            .filter(line -> !line.split("\t")[1].equals("4"))
            .map(line -> line.replaceAll("\tI{20,}", "\t*"))
            .toList();
    assertThat(api.get(run + "/hits?format=sam").text().lines())
        .containsExactlyElementsOf(mappedWithoutQualities);
    assertThat(api.get(run + "/hits?format=jsonl").text().lines().map(Api::parse))
        .containsExactlyElementsOf(all);
  }

  @Test
  void anAlignmentSpellsTheReadAndTheTarget() {
    List<String> lines = reads.lines().toList();
    List<String> genome = server.lab.genome().lines().toList();
    for (JsonNode hit : all.subList(0, 60)) {
      JsonNode detail = api.get(run + "/hits/" + hit.path("seq")).is(200).json();
      String read = lines.get(lines.indexOf("@" + hit.path("query").asText()) + 1);
      String target = genome.get(genome.indexOf(">" + hit.path("target").asText()) + 1);
      assertThat(detail.path("hit")).isEqualTo(hit);
      assertThat(detail.at("/alignment/query").asText().replace("-", ""))
          .isEqualTo(hit.path("strand").asText().equals("+") ? read : Lab.reverseComplement(read));
      assertThat(detail.at("/alignment/target").asText().replace("-", ""))
          .isEqualTo(
              target.substring(hit.path("targetStart").asInt(), hit.path("targetEnd").asInt()));
      assertThat(detail.at("/alignment/marks").asText().replace("|", ""))
          .hasSize(hit.path("distance").asInt());
    }
    api.get(run + "/hits/0").is(404);
    api.get(run + "/hits/" + (all.size() + 1)).is(404);
  }

  @Test
  void anIdleFeedIsKeptAlive() {
    try (Socket feed = api.connect(server.openRun() + "/feed")) {
      for (int i = 0; i < 3; i++) {
        assertThat(feed.next().path("type").asText()).isEqualTo("progress");
      }
    }
  }

  @Test
  void aStalledSubscriberHoldsUpNobodyAndLosesNothing() {
    String busy = api.openRun("{'reference':'genome','metric':'hamming','k':0}");
    // About 20 MB of messages, more than the sockets' buffers hold.
    String polyA = Lab.fastq("polyA", "A".repeat(30)).repeat(500);
    try (Socket stalled = api.connect(busy + "/feed");
        Socket quick = api.connect(busy + "/feed?maxDistance=0")) {
      int hits = api.put(busy + "/inputs/reads", polyA).is(200).json().path("hits").asInt();
      api.post(busy + "/finish", "").is(200);
      assertThat(hits).isGreaterThan(130_000);
      assertThat(Socket.hits(quick.until("end")).size()).isEqualTo(hits);
      assertThat(api.get("/metrics").text()).containsPattern("nearmiss_feeds [12]");
      assertThat(Socket.hits(stalled.until("end")).size()).isEqualTo(hits);
    }
  }

  @Test
  void namesStayTextInSpreadsheetsAndHeaders() {
    String named = api.openRun("{'reference':'genome','name':'a\\'; x=ü/..'}");
    api.put(
            named + "/inputs/r?sample=%40cmd",
            Lab.fastq("=1+1,\"x\"", server.lab.genome().substring(10, 110)))
        .is(200);
    Api.Reply csv = api.get(named + "/hits?format=csv&download=true");
    assertThat(csv.text())
        .contains("\r\n1,\"'=1+1,\"\"x\"\"\",0,100,+,chr0,4,104,0,100=,'@cmd\r\n");
    assertThat(csv.headers().firstValue("content-disposition"))
        .contains("attachment; filename=\"a_x_..-hits.csv\"");
    assertThat(api.get(named + "/summary?format=csv").text()).contains("chr0,10202,'@cmd,1,1,1,");
    assertThat(api.get(named + "/hits/1").json().at("/hit/query").asText()).isEqualTo("=1+1,\"x\"");
  }

  private static void assertFilter(String query, Predicate<JsonNode> passes) {
    List<JsonNode> expected = all.stream().filter(passes).toList();
    assertThat(feed(query)).isNotEmpty().isEqualTo(expected);
    assertThat(json("/hits?format=json&" + query)).isEqualTo(expected);
    assertThat(json("/hits/latest?limit=1000&" + query))
        .isEqualTo(expected.reversed().stream().limit(1000).toList());
    assertThat(Lab.rows(api.get(run + "/hits?" + query).text())).isEqualTo(Lab.rows(expected));
  }

  private static List<JsonNode> json(String route) {
    return Socket.hits(List.of(api.get(run + route).is(200).json()));
  }

  private static List<JsonNode> feed(String query) {
    try (Socket feed = api.connect(run + "/feed?" + query)) {
      return Socket.hits(feed.until("end"));
    }
  }
}
