package io.nearmiss.gateway.http;

import static io.nearmiss.gateway.call.DatabaseFiles.write;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.gateway.api.Json;
import io.nearmiss.gateway.call.DatabaseFiles;
import io.nearmiss.gateway.cli.CommandOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FindingsRunTest {
  private static final String REFERENCE = "resfinder_db+species+mlst";

  @TempDir private Path folder = Path.of("");

  @Test
  void aRunOnDatabasesGivesTheCommandsFindingsThroughARestart() throws IOException {
    var isolates = new Isolates(folder);
    List<Object> panel =
        List.of(
            "-r",
            DatabaseFiles.resFinder(folder),
            "-r",
            DatabaseFiles.pointFinder(folder),
            "-r",
            DatabaseFiles.scheme(folder));
    String early = isolates.reads(Isolates.genome(2), 4);
    String late = isolates.reads(Isolates.genome(2), 20);
    Path reads = write(folder, "ward.fq", early + late).resolve("ward.fq");
    try (var server = new TestServer(folder)) {
      String id =
          command(List.of("submit", reads, "--mode=detect", "--server", server.api.base()), panel);
      assertThat(
              server
                  .api
                  .get("/v1/runs/" + id.strip() + "/calls?format=json")
                  .json()
                  .path("databases"))
          .isEqualTo(
              Json.MAPPER
                  .readTree(command(List.of("detect", reads, "--format=json"), panel))
                  .path("databases"));

      String run = server.api.openRun(Json.text(Map.of("reference", REFERENCE, "mode", "detect")));
      server.api.put(run + "/inputs/early?sample=ward", early).is(200);
      assertThat(server.api.get(run + "/drugs").text())
          .contains("Erythromycin\tMacrolide\tnot covered");
      assertThat(server.api.get(run).json().at("/calls/enough")).isEmpty();
      server.api.put(run + "/inputs/late?sample=ward", late).is(200);
      server.api.post(run + "/finish", "").is(200);
      server.restart(settings -> settings);

      for (String table : List.of("drugs", "types", "matrix")) {
        assertThat(server.api.get(run + "/" + table).text())
            .isEqualTo(
                command(List.of("detect", reads, "--format=none", "--" + table, "-"), panel));
      }
      assertThat(server.api.get(run + "/drugs").text())
          .contains(
              "Ceftazidime\tBeta-lactam\tfound\tblaX-2\t",
              "found\tkatG S83L\t",
              "Erythromycin\tMacrolide\tnot found");
      assertThat(server.api.get(run + "/types?format=csv").text())
          .contains("ward,mlst,2,adk(2) gyrB(2) icd(2)");
      assertThat(server.api.get(run + "/report").text())
          .contains("Type <b>2</b>", "version 2.4.0", "In doubt");
      try (Socket feed = server.api.connect(run + "/feed?hits=false")) {
        assertThat(feed.until("end"))
            .filteredOn(message -> message.path("type").asText().equals("enough"))
            .map(message -> message.path("sample").asText())
            .containsExactly("ward");
      }
    }
  }

  @Test
  void aSearchAndAnAlertJudgeADrugAsTheFindingsDo() throws IOException {
    var isolates = new Isolates(folder);
    Map<String, String> genes =
        Map.of(
            "whole",
            DatabaseFiles.BLA,
            "broken",
            DatabaseFiles.withCodon(DatabaseFiles.BLA, 0, 50, "TAA"),
            "alone",
            DatabaseFiles.MEF,
            "partnered",
            DatabaseFiles.MEF + DatabaseFiles.MPH);
    try (var server = new TestServer(folder)) {
      String id =
          CommandOutput.of(
              "submit",
              "-r",
              DatabaseFiles.resFinder(folder),
              "--mode=detect",
              "--alert=ampicillin",
              "--alert=macrolide",
              "--keep-open",
              "--server",
              server.api.base(),
              Files.createFile(folder.resolve("none.fq")));
      String run = "/v1/runs/" + id.strip();
      genes.forEach(
          (sample, gene) ->
              server.api.put(run + "/inputs/" + sample + ".fq", isolates.reads(gene, 20)).is(200));
      server.api.post(run + "/finish", "").is(200);

      assertThat(server.api.get(run + "/drugs").text().lines())
          .filteredOn(row -> row.matches(".*(Ampicillin|Erythromycin).*\tfound\t.*"))
          .map(row -> row.split("\t", -1)[0])
          .containsExactly("partnered", "whole");
      assertThat(foundIn(server.api, run, "ampicillin")).containsExactly("whole");
      assertThat(foundIn(server.api, run, "*mycin")).containsExactly("partnered");
      assertThat(foundIn(server.api, run, "blaX")).containsExactly("broken", "whole");
      // The table lacks mph(G), which so stands for an unknown macrolide.
      assertThat(server.api.get(run + "/alerts").json().findValuesAsText("sample"))
          .containsExactlyInAnyOrder("whole", "partnered", "partnered");
    }
  }

  private static Stream<String> foundIn(Api api, String run, String name) {
    return api.get(run + "/find?name=" + name)
        .json()
        .path("samples")
        .valueStream()
        .filter(sample -> sample.path("verdict").asText().equals("found"))
        .map(sample -> sample.path("sample").asText());
  }

  @Test
  void aNodeMasksTheRunsPrimersAndTheBlankIsComparedByAmplicon() throws IOException {
    String gene = DatabaseFiles.gene(9, 300);
    String mutant = Isolates.withChange(gene, 310);
    // The second amplicon's primer hides the change, which only the first one shows.
    String first = mutant.substring(0, 400);
    String second = gene.substring(300, 700);
    String sample = copies("a", first, 15) + copies("b", second, 200);
    String bed =
        "v 0 20 s_1_LEFT\nv 380 400 s_1_RIGHT\nv 300 320 s_2_LEFT\nv 680 700 s_2_RIGHT\nv 600 620 s_3_LEFT\nv 880 900 s_3_RIGHT\n"
            .replace(' ', '\t');
    String gff = "v\t.\tCDS\t1\t906\t.\t+\t0\tID=a;gene=S\n";
    try (var cluster = new GatewayWithNode(folder)) {
      var api = cluster.test.api;
      api.put("/v1/references/virus", ">v\n" + gene).is(201);
      var settings =
          new HashMap<>(
              Map.of("reference", "virus", "mode", "detect", "features", gff, "primers", bed));
      settings.put("sampleSheet", "barcode,alias,type\nblank,blank,negative_control\n");
      String run = api.openRun(Json.text(settings));
      api.put(run + "/inputs/a?sample=ward", sample).is(200);
      api.put(run + "/inputs/b?sample=blank", copies("c", first, 12)).is(200);
      assertThat(api.get(run + "/amplicons?sample=ward").text().replace('\t', ' ').lines().skip(1))
          .containsExactly(
              "ward v 1 21 380 15 no blank", "ward v 2 321 680 200 no ", "ward v 3 621 880 0 yes ");
      JsonNode call = api.get(run + "/calls?format=json&sample=ward").json().at("/calls/0");
      assertThat(call.at("/changes/0/protein").asText()).matches("S:.104.");
      assertThat(call.path("mixed")).isEmpty();
      assertThat(api.get(run).json().at("/settings/minDepth").asInt()).isEqualTo(10);
      settings.put("primers", bed.replace("v\t", "w\t"));
      api.post("/v1/runs", Json.text(settings)).isRefusal(400, "the primers lie on w");
    }
  }

  private static String copies(String name, String letters, int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> Lab.fastq(name + i, i % 2 == 0 ? letters : Lab.reverseComplement(letters)))
        .collect(Collectors.joining());
  }

  private static String command(List<Object> arguments, List<Object> panel) {
    return CommandOutput.of(Stream.concat(arguments.stream(), panel.stream()).toArray());
  }
}
