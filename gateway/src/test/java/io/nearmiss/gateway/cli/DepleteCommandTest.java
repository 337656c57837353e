package io.nearmiss.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DepleteCommandTest {
  private static final String ONE = bases(1);
  private static final String TWO = bases(2);
  private static final String OTHER = bases(3);

  @TempDir Path folder;
  private Path host = Path.of("");

  @BeforeEach
  void writeHost() throws IOException {
    host = Files.writeString(folder.resolve("h.fa"), ">one\n" + ONE + "\n>two\n" + TWO + "\n");
  }

  @Test
  void sequencesAndEitherIndexGiveTheSameSplitAndCounts() throws IOException {
    String foreign = fastq("b note", OTHER);
    Path reads =
        Files.writeString(
            folder.resolve("r.fq"), fastq("a", TWO) + foreign + fastq("c", ONE) + fastq("d", TWO));
    Path removed = folder.resolve("host.fq");
    Path table = folder.resolve("counts.tsv");
    for (Path reference : new Path[] {host, index("h.nmh"), index("h.nmi")}) {
      assertThat(
              CommandOutput.of(
                  "deplete", "-r", reference, reads, "--host", removed, "--summary", table))
          .isEqualTo(foreign);
      assertThat(removed).hasContent(fastq("a", TWO) + fastq("c", ONE) + fastq("d", TWO));
      assertThat(table)
          .hasContent("#outcome\tsequence\treads\nkept\t*\t1\nhost\ttwo\t2\nhost\tone\t1\n");
    }
  }

  @Test
  void aPairGoesIfEitherMateIsTheHostsAndCountsOnce() throws IOException {
    Path firsts =
        Files.writeString(
            folder.resolve("1.fq"), fastq("a", ONE) + fastq("b", OTHER) + fastq("c", OTHER));
    Path seconds =
        Files.writeString(
            folder.resolve("2.fq"), fastq("a", ONE) + fastq("b", ONE) + fastq("c", "ACGT"));
    assertThat(
            CommandOutput.messages(
                0, "deplete", "-r", host, "-1", firsts, "-2", seconds, "-o", folder + "/c#.fq"))
        .contains("removed 2 of 3 pairs as the host's (66.67%), and kept 1", " 2  one\n");
    assertThat(folder.resolve("c1.fq")).hasContent(fastq("c", OTHER));
    assertThat(folder.resolve("c2.fq")).hasContent(fastq("c", "ACGT"));
  }

  @Test
  void accurateReadsSkipsTheSlowSearchThatManyReadsAreWarnedOf() throws IOException {
    String noisy = fastq("a", ONE.replaceAll("(.{15}).", "$1"));
    Path reads =
        Files.writeString(folder.resolve("r.fq"), noisy + fastq("b", "ACGT").repeat(50_000));
    assertThat(CommandOutput.messages(0, "deplete", "-r", host, reads))
        .contains("removed 1 of")
        .containsOnlyOnce("give --accurate-reads");
    assertThat(CommandOutput.messages(0, "deplete", "-r", host, reads, "--accurate-reads"))
        .contains("removed 0 of")
        .doesNotContain("--accurate-reads");
  }

  @Test
  void mistakesAreNamedAndWriteNothing() throws IOException {
    Path reads = Files.writeString(folder.resolve("r.fq"), fastq("a", OTHER) + "@b\nACGT\n");
    Path clean = folder.resolve("clean.fq");
    Path index = index("h.nmh");
    assertThat(CommandOutput.messages(1, "deplete", "-r", index, reads, "-o", clean))
        .contains("record 2");
    assertThat(CommandOutput.messages(2, "deplete", "-r", index, reads, "-o", reads))
        .contains("is an input");
    assertThat(
            CommandOutput.messages(2, "deplete", "-r", index, reads, "-o", clean, "--host", clean))
        .contains("two outputs");
    assertThat(CommandOutput.messages(1, "map", "-r", index, reads)).contains("a host index");
    assertThat(clean).doesNotExist();
  }

  private Path index(String name) {
    CommandOutput.of("index", host, "-o", folder.resolve(name));
    return folder.resolve(name);
  }

  private static String fastq(String header, String letters) {
    return "@" + header + "\n" + letters + "\n+\n" + "I".repeat(letters.length()) + "\n";
  }

  private static String bases(int seed) {
    var letters = new StringBuilder();
    new Random(seed).ints(200, 0, 4).forEach(base -> letters.append("ACGT".charAt(base)));
    return letters.toString();
  }
}
