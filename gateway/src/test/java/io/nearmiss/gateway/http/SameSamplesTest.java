package io.nearmiss.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.nearmiss.core.io.read.InputLimits;
import io.nearmiss.core.sample.Opening;
import io.nearmiss.core.sample.SampleGroups;
import io.nearmiss.core.sample.SampleSheet;
import io.nearmiss.gateway.cli.CommandOutput;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every way in gives each specimen one sample of its own, and says if it did not read all. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SameSamplesTest {
  private static final String DETECT = "{'reference':'panel','mode':'detect'";

  private Path folder;
  private Path panel;
  private TestServer server;
  private Api api;

  @BeforeAll
  void start(@TempDir Path temporary) throws IOException {
    folder = temporary;
    String genes =
        IntStream.range(0, Specimens.COUNT)
            .mapToObj(i -> ">gene" + i + "\n" + Specimens.gene(i) + "\n")
            .collect(Collectors.joining());
    panel = Files.writeString(folder.resolve("panel.fa"), genes);
    server = new TestServer(folder, settings -> settings.watchRoot(folder));
    api = server.api;
    api.put("/v1/references/panel", genes).is(201);
  }

  @AfterAll
  void stop() {
    server.close();
  }

  @Test
  void specimensAreNeitherPooledNorSplitInAnyOrderOfArrival() {
    for (int seed = 0; seed < 300; seed++) {
      List<Specimens.File> files = shuffled(new Specimens(seed).files, seed);
      var groups = new SampleGroups(SampleSheet.NONE, true);
      for (Specimens.File file : files) {
        var bytes = new ByteArrayInputStream(file.fastq().getBytes(UTF_8));
        Opening opening = Opening.of(bytes, file.path(), InputLimits.DEFAULT, true);
        groups.add(new SampleGroups.Input(file.path(), file.path(), opening, null));
        if (seed % 2 == 0) {
          groups.settle(file.path());
        }
      }
      assertThat(
              Set.copyOf(
                  files.stream()
                      .collect(
                          Collectors.groupingBy(
                              file -> groups.firstSample(file.path()),
                              Collectors.mapping(Specimens.File::path, Collectors.toSet())))
                      .values()))
          .as("seed %d", seed)
          .isEqualTo(
              Set.copyOf(
                  files.stream()
                      .collect(
                          Collectors.groupingBy(
                              Specimens.File::specimen,
                              Collectors.mapping(Specimens.File::path, Collectors.toSet())))
                      .values()));
      assertThat(groups.listing())
          .allMatch(each -> each.inputs().size() == 1 || each.reason() != null);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theCommandAWatchSubmitAndUploadsAgree(int seed) throws IOException {
    List<Specimens.File> files = shuffled(new Specimens(seed).files, seed);
    Path reads = folder.resolve("set" + seed);
    for (Specimens.File file : files) {
      Files.createDirectories(reads.resolve(file.path()).getParent());
      Files.writeString(reads.resolve(file.path()), file.fastq());
    }
    Files.copy(panel, reads.resolve("panel.fa"));
    String expected = CommandOutput.of("detect", "-r", reads.resolve("panel.fa"), reads);
    assertThat(column(expected, 0)).hasSize(Specimens.COUNT).doesNotHaveDuplicates();
    assertThat(column(expected, 1)).doesNotHaveDuplicates();

    assertThat(callsOf(api.openRun(DETECT + ",'watch':'set" + seed + "'}"))).isEqualTo(expected);

    Files.delete(reads.resolve("panel.fa"));
    String id =
        CommandOutput.of("submit", "--server", api.base(), "-r", panel, "--mode", "detect", reads);
    assertThat(callsOf("/v1/runs/" + id.strip())).isEqualTo(expected);

    String announced = api.openRun(DETECT + "}");
    files.forEach(file -> api.put(announced + "/announced/" + file.path(), file.fastq()).is(200));
    files.forEach(file -> api.put(announced + "/inputs/" + file.path(), file.fastq()).is(200));
    assertThat(callsOf(announced)).isEqualTo(expected);

    // Without announcements the first to come keeps the plain name, but the groups are the same.
    String bare = api.openRun(DETECT + "}");
    files.forEach(file -> api.put(bare + "/inputs/" + file.path(), file.fastq()).is(200));
    String calls = callsOf(bare);
    assertThat(column(calls, 0)).hasSize(Specimens.COUNT).doesNotHaveDuplicates();
    assertThat(calls.replaceAll("(?m)^[^\t]*", "").lines())
        .containsExactlyInAnyOrderElementsOf(
            expected.replaceAll("(?m)^[^\t]*", "").lines().toList());
  }

  @Test
  void aProteinPanelIsRefused() {
    api.put("/v1/references/protein", ">p\nMKFLILLFNILCLFPVLAADNHGVGPQGAS\n").is(201);
    api.post("/v1/runs", "{'reference':'protein','mode':'detect'}").isRefusal(400, "panel of DNA");
  }

  @Test
  void aMateWithoutAHitIsNotCountedAsOneWithAHit() {
    String run = api.openRun("{'reference':'panel','mode':'map','paired':true}");
    api.put(
            run + "/inputs/both.fq",
            Lab.fastq("r/1", Specimens.gene(0).substring(0, 100))
                + Lab.fastq("r/2", Specimens.gene(99).substring(0, 100)))
        .is(200);
    assertThat(api.get(run).json().path("readsWithHits").asInt()).isEqualTo(1);
  }

  @Test
  void aRestartRenamesNothing() {
    String run = api.openRun(DETECT + "}");
    api.put(run + "/inputs/a/x_R1.fq", Lab.fastq("a/1", Specimens.gene(0))).is(200);
    server.restart(settings -> settings.watchRoot(folder));
    api = server.api;
    api.put(run + "/inputs/b/x_R1.fq", Lab.fastq("b/1", Specimens.gene(1))).is(200);
    api.put(run + "/inputs/a/x_R2.fq", Lab.fastq("a/2", Specimens.gene(0))).is(200);

    JsonNode view = api.get(run + "/samples").json();
    assertThat(view.findValuesAsText("sample")).containsExactly("b/x", "x");
    assertThat(view.at("/samples/1/reason").asText()).isEqualTo("mates");
    assertThat(view.at("/warnings/0").asText()).isEqualTo("b/x is kept apart from another x");
  }

  @Test
  void aRunIsCompleteOnlyOnceItHasFinishedAndReadAllThatWasOffered() {
    String whole = Lab.fastq("r", Specimens.gene(0));
    String open = api.openRun(DETECT + ",'sampleSheet':'sample,type\\nblank,ntc'}");
    api.put(open + "/inputs/a.fq", whole).is(200);
    assertIncomplete(open, "has not finished");
    api.put(open + "/announced/wrong.fq", "").is(200);
    api.delete(open + "/inputs/wrong.fq").is(204);
    api.delete(open + "/inputs/a.fq").isRefusal(409, "stored reads");
    callsOf(open);
    assertThat(api.get(open + "/report").text()).contains("no result").doesNotContain("Incomplete");

    String cancelled = api.openRun(DETECT + "}");
    api.post(cancelled + "/cancel", "").is(200);
    assertIncomplete(cancelled, "was cancelled");

    String cut = api.openRun(DETECT + "}");
    api.put(cut + "/inputs/cut.fq", whole + "@s\nACGT\n+\nI").is(400);
    api.put(cut + "/announced/queued.fq", whole).is(200);
    api.put(cut + "/inputs/refused.fq?firstMateBytes=1", whole).is(400);
    api.post(cut + "/finish", "").is(200);
    assertIncomplete(cut, "cut.fq", "queued.fq", "refused.fq");
  }

  private void assertIncomplete(String run, String... causes) {
    for (String path : List.of(run, run + "/calls?format=json")) {
      JsonNode json = api.get(path).json();
      assertThat(json.path("complete").asBoolean(true)).isFalse();
      assertThat(json.path("incomplete").toString()).contains(causes);
    }
    assertThat(api.get(run + "/report").text()).contains("Incomplete").contains(causes);
  }

  private String callsOf(String run) {
    api.post(run + "/finish", "");
    assertThat(api.awaitState(run, "finished").path("complete").asBoolean()).isTrue();
    return api.get(run + "/calls").text();
  }

  private static List<String> column(String table, int column) {
    return table.lines().skip(1).map(line -> line.split("\t", -1)[column]).toList();
  }

  private static <T> List<T> shuffled(List<T> items, long seed) {
    List<T> copy = new ArrayList<>(items);
    Collections.shuffle(copy, new Random(seed));
    return copy;
  }
}
