package io.nearmiss.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.gateway.cli.CommandOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Large blocks of hits and of kept reads lie in a file beside the run's database. */
class LargeBlocksTest {
  private static final String MANY_HITS = ">many\n" + "A".repeat(40_000) + "\n";
  private static final String PATTERNS = ">tail\n" + "A".repeat(12) + "\n";

  @TempDir Path folder;

  private TestServer test;
  private String run;
  private Path blocks;

  @BeforeEach
  void start() {
    test = new TestServer(folder);
    test.api.put("/v1/references/patterns", PATTERNS).is(201);
    run = test.api.openRun("{'reference':'patterns','mode':'locate','k':0,'keepReads':true}");
    blocks = StorageTest.database(test, run).resolveSibling("blocks.dat");
  }

  @AfterEach
  void stop() {
    test.close();
  }

  @Test
  void whatACrashLeftAfterTheLastCommitIsWrittenOver() throws IOException {
    String longRead = ">long\n" + test.lab.dna(600_000) + "A".repeat(12) + "\n";
    test.api.put(run + "/inputs/a", MANY_HITS).is(200);
    Files.write(blocks, new byte[1000], StandardOpenOption.APPEND);
    test.restart(settings -> settings);
    test.api.put(run + "/inputs/b", longRead + MANY_HITS).is(200);

    String all = MANY_HITS + longRead + MANY_HITS;
    assertThat(test.api.get(run + "/hits").text()).isEqualTo(commandLine(all));
    assertThat(test.api.get(run + "/matched").text()).isEqualTo(all);
  }

  @Test
  void aChangedShortOrMissingFileIsReportedAndLaterHitsAreServed() throws IOException {
    test.api.put(run + "/inputs/a", MANY_HITS).is(200);
    long stored = test.api.get(run).json().path("hits").asLong();
    test.api.put(run + "/inputs/b", ">few\n" + "A".repeat(13) + "\n").is(200);
    byte[] sound = Files.readAllBytes(blocks);
    byte[] changed = sound.clone();
    changed[1000] ^= 1;
    for (byte[] damaged : new byte[][] {changed, Arrays.copyOf(sound, 1000), null}) {
      Files.delete(blocks);
      if (damaged != null) {
        Files.write(blocks, damaged);
      }
      test.restart(settings -> settings);
      test.api.get(run + "/hits").isRefusal(500, "stored hits 1 to");
      assertThat(Lab.rows(test.api.get(run + "/hits?after=" + stored).is(200).text())).hasSize(2);
    }
  }

  @Test
  void theLimitOnARunCountsTheFile() throws IOException {
    test.restart(settings -> settings.with("limits.run-size", "3MB"));
    String reads = MANY_HITS.repeat(10);
    test.api.put(run + "/inputs/a", reads).isRefusal(507, "size limit");
    assertThat(blocks.toFile().length()).isLessThan(3_000_000);

    test.restart(settings -> settings);
    test.api.put(run + "/inputs/a", reads).is(200);
    assertThat(Files.size(blocks)).isGreaterThan(3_000_000);
    assertThat(test.api.get(run + "/hits").text()).isEqualTo(commandLine(reads));
  }

  private String commandLine(String reads) {
    return CommandOutput.of(
        "locate", "-k", 0, "-p", test.lab.write(PATTERNS), test.lab.write(reads));
  }
}
