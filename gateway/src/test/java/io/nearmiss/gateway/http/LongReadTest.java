package io.nearmiss.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.nearmiss.gateway.cli.CommandOutput;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LongReadTest {
  @TempDir Path folder;

  @Test
  void aReadThatTakesMinutesSharesTheOnlyThreadAndStopsWithItsRun() {
    try (var server = new TestServer(folder, settings -> settings.threads(1))) {
      String letters = server.lab.dna(1_500_000);
      server.api.put("/v1/references/long", ">long\n" + letters + "\n").is(201);
      String slow = server.api.openRun("{'reference':'long','errorRate':0.3}");
      var upload =
          CompletableFuture.supplyAsync(
              () -> server.api.put(slow + "/inputs/a", Lab.fastq("r", letters.substring(500_000))));
      await().atMost(Api.PATIENCE).until(LongReadTest::isInLongStep);

      String quick = server.openRun();
      String reads = server.lab.fastq("r", 20);
      server.api.put(quick + "/inputs/a", reads).is(200);
      assertThat(server.api.get(quick + "/hits").text())
          .isEqualTo(server.lab.commandLine("map", reads));
      assertThat(upload).isNotDone();

      server.api.delete(slow).is(204);
      upload.join().is(404);
      await().atMost(Api.PATIENCE).until(() -> !isInLongStep());
    }
  }

  @Test
  void aReadThatIsSearchedInSlicesHasItsHit() {
    var lab = new Lab(folder, 2);
    String letters = lab.dna(60_000);
    var read = new StringBuilder(letters.substring(10_000, 50_000));
    for (int at = 39_900; at > 0; at -= 100) {
      read.deleteCharAt(at);
    }
    String hits =
        CommandOutput.of(
            "map",
            "-r",
            lab.write(">t\n" + letters + "\n"),
            lab.write(Lab.fastq("r", read.toString())),
            "-k",
            2000);
    assertThat(Lab.rows(hits))
        .singleElement()
        .asString()
        .startsWith("r\t0\t39601\t+\tt\t10000\t50000\t399\t");
  }

  private static boolean isInLongStep() {
    return Thread.getAllStackTraces().values().stream()
        .flatMap(Arrays::stream)
        .anyMatch(frame -> frame.getClassName().endsWith(".EditRangeScanner"));
  }
}
