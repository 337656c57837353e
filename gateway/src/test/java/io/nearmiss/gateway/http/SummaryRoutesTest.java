package io.nearmiss.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SummaryRoutesTest {
  private static Path root;
  private static TestServer server;
  private static Api api;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    root = Files.createDirectory(folder.resolve("sequencer"));
    server = new TestServer(folder, settings -> settings.watchRoot(root));
    api = server.api;
  }

  @AfterAll
  static void stop() {
    server.close();
  }

  @Test
  void theAlleleThatIsThereComesFirstEvenBesideALongerGene() {
    Lab lab = server.lab;
    String gene = lab.dna(600);
    String neighbour = lab.dna(900);
    String scrap = lab.dna(60);
    String swapped = gene.charAt(300) == 'A' ? "C" : "A";
    api.put(
            "/v1/references/genes",
            String.join(
                "\n",
                ">bla-point\n" + gene.substring(0, 300) + swapped + gene.substring(301),
                ">bla-duplication\n" + gene.substring(0, 330) + gene.substring(300),
                ">bla-fragment\n" + gene.substring(0, 400),
                ">bla-true\n" + gene,
                ">neighbour\n" + neighbour,
                ">scrap\n" + scrap + lab.dna(2000)))
        .is(201);
    String run =
        api.openRun(
            "{'reference':'genes','mode':'screen','alerts':[{'target':'BLA*','minBreadth':0.9}]}");
    String plasmid = lab.dna(200) + gene + lab.dna(100) + neighbour;
    api.put(
            run + "/inputs/reads",
            Lab.fastq("forward", plasmid)
                + Lab.fastq("reverse", Lab.reverseComplement(plasmid))
                + Lab.fastq("elsewhere", lab.dna(100) + scrap).repeat(9))
        .is(200);

    List<JsonNode> targets =
        api.get(run + "/summary").json().path("targets").valueStream().toList();
    assertThat(
            targets.stream()
                .limit(3)
                .map(target -> target.path("target").asText() + " " + target.path("bestReads")))
        .containsExactly("bla-true 2", "neighbour 2", "scrap 9");
    assertThat(targets.subList(3, 6))
        .allMatch(t -> t.path("reads").asInt() == 2 && t.path("bestReads").asInt() == 0);
    assertThat(
            List.of("breadth", "depth", "identity").stream()
                .map(name -> targets.getFirst().path(name).asDouble()))
        .containsExactly(1.0, 2.0, 1.0);
    assertThat(api.get(run + "/summary?target=bla*&limit=1").json().path("totalTargets").asInt())
        .isEqualTo(4);
    assertThat(api.get(run + "/alerts").json().findValuesAsText("target"))
        .containsExactly("bla-true-like", "bla-fragment");
  }

  @Test
  void allelesThatTieShareTheReadAndRaiseOneAlert() {
    Lab lab = server.lab;
    String common = lab.dna(300);
    String lone = lab.dna(300);
    String alleles = ">tem1\n" + common + "AA\n>tem2\n" + common + "CC\n>tem3\n" + common + "GG\n";
    api.put("/v1/references/ties", alleles + ">lone\n" + lone + "AA").is(201);
    String run = api.openRun("{'reference':'ties','mode':'screen','alerts':[{'target':'tem*'}]}");
    api.put(
            run + "/inputs/reads",
            Lab.fastq("both", lone + "NNNN" + common + "NNNN") + Lab.fastq("one", common))
        .is(200);

    JsonNode targets = api.get(run + "/summary").json().path("targets");
    assertThat(
            targets.valueStream().map(t -> t.path("target").asText() + " " + t.path("sharedReads")))
        .containsExactly("lone 1.0", "tem1 " + 2.0 / 3, "tem2 " + 2.0 / 3, "tem3 " + 2.0 / 3);
    assertThat(api.get(run + "/alerts").json().findValuesAsText("target")).containsExactly("tem");
  }

  @Test
  void anAlertFiresOnceAndIsNotRepeatedOnResuming() {
    String run =
        api.openRun(
            "{'reference':'genome','alerts':[{'target':'chr2','minReads':2},{'target':'chr2','sample':'*','minBreadth':0.2}]}");
    String chr2 = server.lab.genome().lines().toList().getLast();
    try (Socket feed = api.connect(run + "/feed")) {
      for (int i = 0; i < 6; i++) {
        String read = Lab.fastq("r" + i, chr2.substring(100 * i, 100 * i + 100));
        api.put(run + "/inputs/" + i + "?sample=s" + i % 2, read).is(200);
      }
      api.post(run + "/finish", "").is(200);
      assertThat(alerts(feed))
          .containsExactly("1 rule 0  at 2", "2 rule 1 s0 at 3", "3 rule 1 s1 at 4");
    }
    assertThat(alerts(api.connect(run + "/feed?after=3"))).containsExactly("3 rule 1 s1 at 4");
    assertThat(alerts(api.connect(run + "/feed?after=6&afterAlert=1"))).hasSize(2);

    JsonNode coverage = api.get(run + "/coverage?target=chr2&sample=s1").json();
    assertThat(coverage.path("depth").valueStream().skip(9).limit(2).map(JsonNode::asDouble))
        .containsExactly(0.0, 1.0);
    JsonNode points = api.get(run + "/throughput").json().path("points");
    assertThat(points.valueStream().mapToInt(point -> point.path("reads").asInt()).sum())
        .isEqualTo(6);
    assertThat(api.get("/metrics").text())
        .containsPattern("nearmiss_reads_total [1-9]")
        .containsPattern("nearmiss_batch_latency_seconds_count [1-9]")
        .contains(
            "nearmiss_batches_queued", "nearmiss_filter_efficiency", "process_files_open_files");
  }

  @Test
  void aWatchedFolderGivesEachBarcodeItsHitsDespiteABadFile() throws IOException {
    Path pass = Files.createDirectories(root.resolve("run/fastq_pass"));
    String early = server.lab.fastq("a", 80);
    String late = server.lab.fastq("b", 80);
    Files.write(
        Files.createDirectory(pass.resolve("barcode01")).resolve("0.fastq.gz"), Lab.gzip(early));
    Files.writeString(pass.resolve("barcode01/bad.fastq"), "@r\nACGT\n+\nIIIII\n");
    String run =
        api.openRun(
            "{'reference':'genome','watch':'run','sampleSheet':'barcode,alias\\nbarcode02,Zoë'}");
    api.awaitJson(run, json -> json.path("reads").asInt() == 80);
    Files.write(
        Files.createDirectory(pass.resolve("barcode02")).resolve("0.fastq.gz"), Lab.gzip(late));
    Files.writeString(root.resolve("run/final_summary_x.txt"), "done");

    assertThat(api.awaitState(run, "finished").path("failedInputs").asInt()).isEqualTo(1);
    assertThat(api.get(run + "/hits?sample=barcode01").text())
        .isEqualTo(server.lab.commandLine("map", early));
    assertThat(api.get(run + "/hits?sample=Zo%C3%AB").text())
        .isEqualTo(server.lab.commandLine("map", late));
    assertThat(api.get(run + "/inputs").json().at("/inputs/0/name").asText())
        .isEqualTo("fastq_pass/barcode01/bad.fastq");
  }

  private static List<String> alerts(Socket feed) {
    try (feed) {
      return feed.until("end").stream()
          .filter(message -> message.has("alert"))
          .map(message -> message.path("alert"))
          .map(
              alert ->
                  "%s rule %s %s at %s"
                      .formatted(
                          alert.path("id"),
                          alert.path("rule"),
                          alert.path("sample").asText(),
                          alert.path("seq")))
          .toList();
    }
  }
}
