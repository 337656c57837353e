package io.nearmiss.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code compare} and {@code probes} as users run them. */
class WindowCommandsTest {
  @TempDir Path folder;
  private Path host;
  private Path gene;

  @BeforeEach
  void writeSequences() throws IOException {
    host = write("host.fa", ">host\nGATTACAGGCTTAACGTCCATGCA\n");
    gene = write("gene.fa", ">gene\nTTACAGGCTTAACGTGGTA\n");
  }

  @Test
  void compareGivesTheSameHitsByEveryMethodAndPlotsThem() throws IOException {
    String hits = CommandOutput.of("compare", gene, host, "-w", 16);
    assertThat(hits).endsWith("cigar\ngene\t0\t17\t+\thost\t2\t19\t2\t15=2X\n");
    Path png = folder.resolve("dots.png");
    Path svg = folder.resolve("dots.svg");
    assertThat(
            CommandOutput.of("compare", gene, host, "-w", 16, "--algorithm=blocks", "--plot", png))
        .isEqualTo(hits);
    assertThat(CommandOutput.of("compare", gene, host, "-w", 16, "--filter=double", "--plot", svg))
        .isEqualTo(hits);
    assertThat(ImageIO.read(png.toFile()).getWidth()).isEqualTo(1000);
    assertThat(Files.readString(svg)).contains("Query: gene", "Target: host", "k = 2: 1 hit<");
  }

  @Test
  void aFileMayFollowTheMatrixOption() throws IOException {
    Path a = write("a.fa", ">a\nGGT\n");
    Path b = write("b.fa", ">b\nGT\n");
    assertThat(CommandOutput.of("compare", "-w", 2, "--matrix", a, b)).endsWith("T\t2\t2\t0\n");
    assertThat(CommandOutput.of("compare", "-w", 2, "--matrix", "B", a, b))
        .endsWith("T\t11\t11\t00\n");
  }

  @Test
  void aFailedComparisonLeavesNoFiles() throws IOException {
    Path broken = write("broken.fq", "@r\nACGT\n+\nII");
    Path plot = folder.resolve("dots.svg");
    assertSays(1, "broken.fq", "compare", broken, host, "--plot", plot);
    assertSays(2, "end in .png or .svg", "compare", gene, host, "--plot", "dots.pdf");
    assertSays(2, "named for two outputs", "compare", gene, host, "--plot", plot, "-o", plot);
    assertSays(2, "only once", "compare", "-", "-", "--plot", plot);
    assertSays(2, "only once", "compare", "-", "-", "--matrix");
    assertSays(1, "exactly one", "compare", write("two.fa", ">a\nA\n>b\nC\n"), host, "--matrix");
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("host.fa", "gene.fa", "broken.fq", "two.fa");
  }

  @Test
  void probesListsUniqueWindowsWithinLimits() {
    assertThat(CommandOutput.of("probes", "-r", host, "-w", 16, gene))
        .isEqualTo(
            """
            #target\tstart\tend\tsequence\tgc_percent\ttm_celsius
            gene\t2\t18\tACAGGCTTAACGTGGT\t50.0\t46.5
            gene\t3\t19\tCAGGCTTAACGTGGTA\t50.0\t44.2
            """);
    assertThat(
            CommandOutput.of("probes", "-r", host, "-w", 16, gene, "--min-tm=45", "--format=bed"))
        .isEqualTo("gene\t2\t18\tACAGGCTTAACGTGGT\n");
    assertSays(2, "--min-gc", "probes", "-r", host, gene, "--min-gc=60", "--max-gc=40");
    assertSays(0, "itself part of the background", "probes", "-r", gene, "-w", 16, gene);
    assertSays(0, "2 windows are unique", "probes", "-r", host, "-w", 16, gene, "--min-gc=90");
  }

  @Test
  void probesTakesItsFormatFromTheFileName() throws IOException {
    Path file = folder.resolve("probes.fa.gz");
    CommandOutput.of("probes", "-r", host, "-w", 16, gene, "--max-tm=45", "-o", file);
    try (var in = new GZIPInputStream(Files.newInputStream(file))) {
      assertThat(new String(in.readAllBytes(), UTF_8))
          .isEqualTo(">gene:3-19 gc=50.0 tm=44.2\nCAGGCTTAACGTGGTA\n");
    }
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static void assertSays(int status, String message, Object... words) {
    assertThat(CommandOutput.messages(status, words)).contains(message);
  }
}
