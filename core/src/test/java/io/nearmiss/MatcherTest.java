package io.nearmiss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nearmiss.core.marker.Release;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class MatcherTest {
  @TempDir Path folder;

  @Test
  @Timeout(180)
  void theManualsExampleRunsOnAPlainJvm() throws Exception {
    String page = Files.readString(Path.of("../docs/library.md"));
    var example = Pattern.compile("(?s)```java\n(.*?)```").matcher(page);
    assertThat(example.find()).isTrue();
    assertThat(example.group(1).lines()).hasSizeLessThanOrEqualTo(10);
    assertThat(page).contains("<version>" + Release.VERSION + "</version>");
    Files.writeString(folder.resolve("Example.java"), example.group(1));
    Files.writeString(folder.resolve("genome.fa"), ">chr\nTTTTGATTACAGGCTTAACGTCCATTTT\n");
    Files.writeString(folder.resolve("reads.fq"), "@r\nGATTACAGGATTAACGTCCA\n+\n" + "I".repeat(20));
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                "Example.java")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    assertThat(java.getInputStream().readAllBytes()).asString().contains("r chr:4 9=1X10=");
    assertThat(java.waitFor()).isZero();
  }

  @Test
  void locateMakesThePatternTheQuery() throws IOException {
    Path patterns = Files.writeString(folder.resolve("patterns.fa"), ">p\nGATAA\n");
    try (var matcher = Matcher.locate().k(1).forwardOnly().open(patterns)) {
      assertThat(matcher.search("t", "CAGATAAGAGAA"))
          .containsExactly(
              new Hit("p", 0, 5, false, "t", 2, 7, 0, "5="),
              new Hit("p", 0, 5, false, "t", 7, 12, 1, "2=1X2="));
    }
  }

  @Test
  void faultsAreStandardExceptions() throws IOException {
    Path genome = Files.writeString(folder.resolve("genome.fa"), ">chr\nACGTACGT\n");
    Path broken = Files.writeString(folder.resolve("broken.fq"), "@r\nACGT\n+\nII");
    assertThatThrownBy(() -> Matcher.screen(3).open(genome))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> Matcher.map().open(broken)).isInstanceOf(IOException.class);
    try (var matcher = Matcher.map().hamming().open(genome)) {
      assertThatThrownBy(() -> matcher.search(broken, _ -> {}))
          .isInstanceOf(IOException.class)
          .hasMessageContaining("record 1 (r)");
    }
  }

  @Test
  void theReleaseIsTheBuildsVersion() {
    assertThat(Release.VERSION).isEqualTo(System.getProperty("nearmiss.version"));
  }
}
