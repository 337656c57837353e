package io.nearmiss.gateway.http;

import static io.nearmiss.gateway.http.Isolates.AAC;
import static io.nearmiss.gateway.http.Isolates.ANNOTATIONS;
import static io.nearmiss.gateway.http.Isolates.BLA;
import static io.nearmiss.gateway.http.Isolates.SIBLING;
import static io.nearmiss.gateway.http.Isolates.TET;
import static io.nearmiss.gateway.http.Isolates.withChange;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.gateway.api.Json;
import io.nearmiss.gateway.cli.CommandOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DetectRunTest {
  private static final String SHEET =
      "barcode,alias,type\n1,ward,test_sample\n2,sink,\n3,water,negative_control\n4,empty,\n";

  private static Path folder;
  private static TestServer server;
  private static Isolates isolates;
  private static Path panel;

  @BeforeAll
  static void start(@TempDir Path temporary) throws IOException {
    folder = temporary.toRealPath();
    server = new TestServer(folder, settings -> settings.watchRoot(folder));
    isolates = new Isolates(folder);
    panel = write("panel.fa", isolates.panel());
    server.api.put("/v1/references/panel.fa", isolates.panel()).is(201);
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void inAnyOrderAndThroughRestartsARunGivesWhatTheCommandGives() throws IOException {
    Map<String, String> files = new LinkedHashMap<>();
    files.put("fastq_pass/barcode01/a.fastq", reads(BLA, 2) + reads(AAC, 20));
    files.put("fastq_pass/barcode01/b.fastq", reads(BLA, 120));
    files.put(
        "fastq_pass/barcode02/a.fastq", isolates.reads(withChange(isolates.gene(TET), 443), 25));
    files.put("fastq_pass/barcode03/a.fastq", reads(AAC, 3).toLowerCase(Locale.ROOT));
    files.put("contigs.fa", ">c\nNN" + isolates.gene(SIBLING) + "\n");
    for (var file : files.entrySet()) {
      write("whole/" + file.getKey(), file.getValue());
    }
    List<String> names = List.copyOf(files.keySet());
    for (List<String> order : List.of(names, names.reversed())) {
      String run = open(Map.of("sampleSheet", SHEET, "annotations", ANNOTATIONS));
      for (String name : order) {
        server.api.put(run + "/inputs/" + name, files.get(name)).is(200);
        if (name.equals(names.getFirst())) {
          restart();
        }
      }
      assertThat(server.api.get(run + "/calls").text())
          .isEqualTo(command("whole", "tsv"))
          .contains("ward\t" + BLA + "\texact\t122\t", "\t443", "\twater\t100.0", "Beta-lactam")
          .contains("contigs\t" + SIBLING + "\texact");
      server.api.post(run + "/finish", "").is(200);
      if (order.equals(names)) {
        restart();
        for (String format : List.of("tsv", "json", "vcf", "table")) {
          assertThat(server.api.get(run + "/calls?format=" + format).text())
              .isEqualTo(command("whole", format).replace("notes.csv", "the annotations"));
        }
        assertThat(server.api.get(run + "/consensus").text())
            .isEqualTo(command("whole", "consensus"));
        assertThat(server.api.get(run + "/report").text())
            .contains("ward")
            .doesNotContain("<b>Doxy");
        assertThat(Lab.rows(server.api.get(run + "/calls?sample=sink").text())).hasSize(1);
        assertThat(Lab.rows(server.api.get(run + "/calls?sample=empty").is(200).text())).isEmpty();
        server.api.get(run + "/calls?sample=none").isRefusal(404, "no sample named none");
        server.api.get(run + "/calls?format=bam").isRefusal(400, "no format bam");
      }
    }
  }

  @Test
  void watchAndSubmitNameLooseFilesAsTheCommandDoes() throws IOException {
    String gene = isolates.gene(TET);
    write("loose/one/reads.fq", reads(BLA, 3));
    write("loose/two/reads.fq", reads(AAC, 3));
    write("loose/long_1.fq", reads(TET, 2));
    write("loose/long_2.fq", reads(AAC, 2));
    write("loose/short_1.fq", Lab.fastq("m/1", gene.substring(0, 450)));
    write("loose/short_2.fq", Lab.fastq("m/2", gene.substring(450)));
    Path loose = folder.resolve("loose");
    String expected = CommandOutput.of("detect", "-r", panel, loose);
    assertThat(Lab.rows(expected).stream().map(row -> row.split("\t")[0]))
        .containsExactly("long_1", "long_2", "one/reads", "short", "two/reads");

    Object address = server.api.base();
    assertThat(
            CommandOutput.of(
                "watch", loose, "-r", panel, "--mode", "detect", "--once", "--server", address))
        .isEqualTo(expected);
    String id =
        CommandOutput.of("submit", loose, "-r", panel, "--mode", "detect", "--server", address);
    assertThat(server.api.get("/v1/runs/" + id.strip() + "/calls").text()).isEqualTo(expected);
  }

  @Test
  void aGeneRaisesOneAlertAtAnyDepthAndTheFeedTellsHowItsRowSharpens() {
    String run = open(Map.of("alerts", rules("bla*", BLA, SIBLING, "aac*")));
    for (int count : new int[] {1, 1, 2, 8, 40, 150}) {
      server
          .api
          .put(run + "/inputs/" + UUID.randomUUID() + "?sample=ward", reads(BLA, count))
          .is(200);
      server.api.get(run + "/calls").is(200);
      if (count == 2) {
        restart();
      }
    }
    server.api.put(run + "/inputs/c?sample=sink", ">c\n" + isolates.gene(AAC)).is(200);
    server.api.post(run + "/finish", "").is(200);

    List<JsonNode> alerts =
        server.api.get(run + "/alerts").json().path("alerts").valueStream().toList();
    assertThat(alerts.stream().map(alert -> alert.path("rule").asInt())).containsExactly(0, 1, 3);
    assertThat(alerts.getFirst().path("target").asText()).isEqualTo("bla");
    assertThat(alerts.getFirst().path("status").asText()).isEqualTo("unresolved");
    assertThat(alerts.getLast().path("target").asText()).isEqualTo(AAC);

    List<JsonNode> calls = calls(run + "/feed?sample=ward");
    assertThat(calls).allMatch(call -> call.path("row").equals(alerts.getFirst().path("row")));
    assertThat(calls.getFirst().path("status").asText()).isEqualTo("unresolved");
    assertThat(calls.getLast().path("status").asText()).isEqualTo("exact");
    assertThat(calls.getLast().path("target").asText()).isEqualTo(BLA);
    assertThat(calls(run + "/feed?sample=ward&hits=false&after=" + calls.getFirst().path("seq")))
        .isEqualTo(calls.subList(1, calls.size()));
    assertThat(calls(run + "/feed?afterCall=" + calls.size())).hasSize(1);
    JsonNode history = server.api.get(run + "/history?sample=ward").json();
    assertThat(history.findValuesAsText("reads"))
        .containsSubsequence("1", "2", "4", "12")
        .endsWith("202");
  }

  @Test
  void anAlleleThatTheReadsNeverRuleOutRaisesItsAlertAtTheEnd() {
    String run = open(Map.of("alerts", rules(SIBLING)));
    String withoutItsBase = isolates.gene(BLA).substring(100);
    server.api.put(run + "/inputs/a", Lab.fastq("a", withoutItsBase)).is(200);
    server.api.awaitJson(run, json -> json.at("/calls/rows").asInt() == 1);
    assertThat(server.api.get(run).json().path("alerts").asInt()).isZero();
    server.api.post(run + "/finish", "").is(200);
    assertThat(server.api.get(run + "/alerts").json().findValuesAsText("target"))
        .containsExactly("bla");
  }

  @ParameterizedTest
  @CsvSource({"hamming, false", "hamming, true", "edit, false", "edit, true"})
  void inAScreenAPatternFiresOnceForAGeneEvenWithinALongerEntry(String metric, boolean best) {
    var settings =
        new HashMap<String, Object>(Map.of("mode", "screen", "metric", metric, "best", best));
    settings.put(
        "alerts",
        Stream.of("bla*", "aac*")
            .map(target -> Map.of("target", target, "minReads", 5, "minBreadth", 0.8))
            .toList());
    List<String> reads =
        Stream.concat(
                Stream.generate(() -> reads(BLA, 1)).limit(16),
                Stream.generate(() -> reads(AAC, 1)).limit(8))
            .toList();
    String run = open(settings);
    server.api.put(run + "/inputs/all", String.join("", reads)).is(200);
    String singly = open(settings);
    for (int i = reads.size() - 1; i >= 0; i--) {
      server.api.put(singly + "/inputs/" + i, reads.get(i)).is(200);
      if (i == 4 && best) {
        restart();
      }
    }
    List<String> alerts = server.api.get(run + "/alerts").json().findValuesAsText("target");
    assertThat(server.api.get(singly + "/alerts").json().findValuesAsText("target"))
        .containsExactlyInAnyOrderElementsOf(alerts);
    // With best, the fusion entry may take every hit, and leave the gene itself none.
    assertThat(alerts)
        .doesNotHaveDuplicates()
        .isSubsetOf("bla", "aac")
        .containsAll(best ? List.of("bla") : List.of("bla", "aac"));
    if (metric.equals("edit")) {
      JsonNode first = server.api.get(run + "/summary?target=bla*").json().at("/targets/0");
      assertThat(first.path("target").asText()).isEqualTo(BLA);
    }
  }

  @Test
  void onlyDetectTakesARuleForSomeAllelesOfAGene() {
    String settings = "{'reference':'panel.fa','mode':'%s','alerts':[{'target':'%s'}]}";
    for (String mode : List.of("screen", "map")) {
      for (String some : List.of(SIBLING, "bla-2*")) {
        server
            .api
            .post("/v1/runs", settings.formatted(mode, some))
            .isRefusal(400, "use detect, or alert on bla");
      }
    }
    for (String whole : List.of("bla", TET, "tet")) {
      server.api.post("/v1/runs", settings.formatted("screen", whole)).is(201);
    }
    String synonyms =
        ">blaCEPH\n%1$s\n>cphA\n%1$s\n>blaTEM\n%2$s\n"
            .formatted(isolates.gene(BLA), isolates.gene(TET));
    server.api.put("/v1/references/synonyms", synonyms).is(201);
    settings = settings.replace("panel.fa", "synonyms");
    server.api.post("/v1/runs", settings.formatted("screen", "bla*")).is(201);
    server.api.post("/v1/runs", settings.formatted("screen", "cphA")).isRefusal(400, "use detect");
  }

  @Test
  void aGappedScreenGivesTheCommandsHitsAndShowsTheirAlignments() throws IOException {
    String gene = isolates.gene(TET);
    String read =
        gene.substring(0, 300) + gene.substring(312, 600) + "GATTACA" + gene.substring(600);
    String fastq = Lab.fastq("gaps", Lab.reverseComplement(read)) + reads(BLA, 2);
    String run = open(Map.of("mode", "screen", "metric", "edit"));
    server.api.put(run + "/inputs/a", fastq).is(200);
    assertThat(server.api.get(run + "/hits").text())
        .isEqualTo(
            CommandOutput.of("screen", "--metric", "edit", "-r", panel, write("gaps.fq", fastq)));
    assertThat(server.api.get(run + "/hits?format=paf").text()).contains("AS:i:");
    JsonNode alignment = server.api.get(run + "/hits/1").json().path("alignment");
    assertThat(alignment.path("query").asText().replace("-", "")).isEqualTo(read);
    assertThat(alignment.path("target").asText().replace("-", "")).isEqualTo(gene);
    assertThat(
            server
                .api
                .get(run + "/summary?target=tet*")
                .json()
                .at("/targets/0/identity")
                .asDouble())
        .isEqualTo(888 / 907.0);
    server.api.get(run + "/calls").isRefusal(409, "mode detect");
    server
        .api
        .post("/v1/runs", "{'reference':'panel.fa','annotations':'a,b'}")
        .isRefusal(400, "for the mode detect");
  }

  private static String open(Map<String, Object> settings) {
    var all = new HashMap<String, Object>(Map.of("reference", "panel.fa", "mode", "detect"));
    all.putAll(settings);
    return server.api.openRun(Json.text(all));
  }

  private static List<Map<String, String>> rules(String... targets) {
    return Stream.of(targets).map(target -> Map.of("target", target)).toList();
  }

  private static List<JsonNode> calls(String feedPath) {
    try (Socket feed = server.api.connect(feedPath)) {
      return feed.until("end").stream()
          .filter(each -> each.has("call"))
          .map(each -> each.path("call"))
          .toList();
    }
  }

  private static void restart() {
    server.restart(settings -> settings.watchRoot(folder));
  }

  private static String reads(String gene, int count) {
    return isolates.reads(isolates.gene(gene), count);
  }

  private static String command(String input, String format) throws IOException {
    return CommandOutput.of(
        "detect",
        "-r",
        panel,
        folder.resolve(input),
        "--format",
        format,
        "--sample-sheet",
        write("sheet.csv", SHEET),
        "--annotations",
        write("notes.csv", ANNOTATIONS));
  }

  private static Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }
}
