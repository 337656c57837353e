package io.nearmiss.gateway.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Watched files, large files and two mates' files go whole to a node, by path where it can. */
class WholeFilesTest {
  @TempDir static Path folder;

  private static GatewayWithNode cluster;
  private static TestServer test;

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
  void aNodeReadsAWatchedFileItselfOnlyIfItSeesTheSameBytes() throws IOException {
    var all = new StringBuilder();
    Path watched = Files.createDirectories(cluster.gatewayRoot.resolve("run"));
    Path seen = Files.createDirectories(cluster.nodeRoot.resolve("run"));
    for (String name :
        List.of("same", "longer", "other", "shorter", "missing", "outside", "shared")) {
      String reads = test.lab.fastq(name, 50);
      all.append(reads);
      Path file = Files.writeString(watched.resolve(name + ".fq"), reads);
      Path copy = seen.resolve(name + ".fq");
      switch (name) {
        case "same" -> Files.writeString(copy, reads);
        case "longer" -> Files.writeString(copy, reads + test.lab.fastq("more", 5));
        case "other" -> {
          Files.writeString(copy, reads.replace("@other25", "@OTHER25"));
          Files.setLastModifiedTime(copy, Files.getLastModifiedTime(file));
        }
        case "shorter" -> Files.writeString(copy, reads.substring(0, reads.indexOf("@shorter25")));
        case "outside" -> Files.createSymbolicLink(copy, file);
        case "shared" -> Files.createLink(copy, file);
        default -> {}
      }
    }
    long before = cluster.total("inputsDone");
    long byPath = cluster.total("inputsByPath");
    String run = test.api.openRun("{'reference':'genome','watch':'run'}");
    test.api.awaitJson(run + "/inputs?state=complete", json -> json.path("total").asInt() == 7);
    assertThat(cluster.total("inputsDone")).isEqualTo(before + 7);
    assertThat(cluster.total("inputsByPath")).isEqualTo(byPath + 3);

    // A file that grows while the node has it goes on in batches.
    String first = test.lab.fastq("growing", 50);
    String second = test.lab.fastq("grown", 50);
    Path own = Files.writeString(seen.resolve("growing.fq"), first);
    Path growing = Files.createLink(watched.resolve("growing.fq"), own);
    test.api.awaitJson(run, json -> json.path("reads").asInt() == 400);
    Files.writeString(growing, second, StandardOpenOption.APPEND);
    test.api.post(run + "/finish", "");
    test.api.awaitState(run, "finished");
    assertThat(Lab.rows(test.api.get(run + "/hits").text()))
        .containsExactlyInAnyOrderElementsOf(
            Lab.rows(test.lab.commandLine("map", all + first + second)));
  }

  @Test
  void aNodePairsTwoWatchedFilesOfWhichItSeesBothOneOrNeither() throws IOException {
    Path watched = Files.createDirectories(cluster.gatewayRoot.resolve("pairs"));
    Path seen = Files.createDirectories(cluster.nodeRoot.resolve("pairs"));
    var all = new StringBuilder();
    for (int shared = 0; shared <= 2; shared++) {
      Lab.Mates mates = test.lab.mates("s" + shared + "_", 400);
      all.append(mates.interleaved());
      for (int mate = 1; mate <= 2; mate++) {
        String name = "s%d_R%d.fq.gz".formatted(shared, mate);
        Files.write(watched.resolve(name), Lab.gzip(mate == 1 ? mates.firsts() : mates.seconds()));
        if (mate <= shared) {
          Files.createLink(seen.resolve(name), watched.resolve(name));
        }
      }
    }
    long before = cluster.total("inputsDone");
    long byPath = cluster.total("inputsByPath");
    String run = test.api.openRun("{'reference':'genome','paired':true,'watch':'pairs'}");
    test.api.awaitJson(run + "/inputs?state=complete", json -> json.path("total").asInt() == 3);
    assertThat(cluster.total("inputsDone")).isEqualTo(before + 3);
    assertThat(cluster.total("inputsByPath")).isEqualTo(byPath + 1);
    assertThat(sortedRows(test.api.get(run + "/hits").text()))
        .isEqualTo(sortedRows(test.lab.commandLine("map", all.toString(), "--paired")));
  }

  @Test
  void twoFilesInOneBodyGoWholeAndAFaultIsNamedAsWithoutACluster() {
    Lab.Mates mates = test.lab.mates("p", 900);
    String run = test.api.openRun("{'reference':'genome','paired':true}");
    String query = "?firstMateBytes=" + mates.firsts().length();
    long before = cluster.total("inputsDone");
    test.api.put(run + "/inputs/a" + query, mates.firsts() + mates.seconds()).is(200);
    assertThat(cluster.total("inputsDone")).isEqualTo(before + 1);
    String expected = test.lab.commandLine("map", mates.interleaved(), "--paired");
    assertThat(test.api.get(run + "/hits").text()).isEqualTo(expected);

    String other = test.api.openRun("{'reference':'genome','paired':true}");
    String wrong = mates.seconds().replace("@p700/2", "@q700/2");
    test.api
        .put(other + "/inputs/a" + query, mates.firsts() + wrong)
        .isRefusal(400, "a (second mates): record 701 (q700/2)");
    assertThat(test.api.get(other).json().path("reads").asInt()).isEqualTo(1400);
    test.api.put(other + "/inputs/a" + query, mates.firsts() + mates.seconds()).is(200);
    assertThat(test.api.get(other + "/hits").text()).isEqualTo(expected);
  }

  @Test
  void aLargeInputGoesWholeBesideAnotherOfItsSize() throws IOException {
    String first = large("a");
    String second = large("b");
    String third = large("c");
    Files.createDirectory(cluster.gatewayRoot.resolve("large"));
    Files.createDirectory(cluster.nodeRoot.resolve("large"));
    String run = test.api.openRun("{'reference':'genome','watch':'large'}");
    long before = cluster.total("inputsDone");
    long byPath = cluster.total("inputsByPath");
    byte[] body = first.getBytes(UTF_8);
    try (var alone = RawRequest.half(test.api.base(), run + "/inputs/a", body)) {
      test.api.awaitJson("/v1/cluster", _ -> cluster.total("batchesInFlight") > 0);
      test.api.put(run + "/inputs/b", second).is(200);
      assertThat(cluster.total("inputsDone")).isEqualTo(before + 1);

      Path file = Files.writeString(cluster.nodeRoot.resolve("large/c.fq"), third);
      Files.createLink(cluster.gatewayRoot.resolve("large/c.fq"), file);
      test.api.awaitJson(run + "/inputs?state=complete", json -> json.path("total").asInt() == 2);
      assertThat(cluster.total("inputsByPath")).isEqualTo(byPath + 1);
      assertThat(alone.rest(body)).isEqualTo(200);
    }
    assertThat(cluster.total("inputsDone")).isEqualTo(before + 2);
    assertThat(sortedRows(test.api.get(run + "/hits").text()))
        .isEqualTo(sortedRows(test.lab.commandLine("map", first + second + third)));
  }

  private static String large(String prefix) {
    String padding = "x".repeat(GatewayWithNode.WHOLE_BYTES / 100);
    return test.lab.fastq(prefix, 100).replaceAll("(?m)^@.\\d+$", "$0 " + padding);
  }

  private static List<String> sortedRows(String tsv) {
    return Lab.rows(tsv).stream().sorted().toList();
  }
}
