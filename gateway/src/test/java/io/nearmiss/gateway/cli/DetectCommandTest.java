package io.nearmiss.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.gateway.client.Genes;
import io.nearmiss.gateway.http.Lab;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DetectCommandTest {
  private static final String ONE = Genes.letters(1, 600);
  private static final String TWO = Genes.letters(2, 600);
  private static final String FOREIGN = Genes.letters(3, 600);

  @TempDir Path folder;
  private Path panel = Path.of("");

  @BeforeEach
  void writePanel() throws IOException {
    panel = write("run/panel.fa", ">one\n" + ONE + "\n>two\n" + TWO + "\n");
  }

  @Test
  void aWholeGenomeInThePanelDrawsAWarning() throws IOException {
    Path genome = write("genome.fa", ">chromosome\n" + "N".repeat(1_000_000) + TWO + "\n");
    assertThat(CommandOutput.messages(0, "detect", "-r", genome, write("a.fq", reads("a", ONE, 1))))
        .contains("chromosome is over a million bases long");
  }

  @Test
  void aRunsFolderGivesSamplesControlsAndEveryOutput() throws IOException {
    write("run/fastq_pass/barcode01/a.fastq", reads("a", ONE, 12) + reads("p dx:i:-1 ", TWO, 9));
    write("run/fastq_pass/barcode01/b.fastq", reads("b", ONE, 8));
    write("run/fastq_pass/barcode02/a.fastq", reads("c", ONE, 2));
    write("run/fastq_pass/barcode03/a.fastq", reads("d", FOREIGN, 2));
    write("run/fastq_fail/barcode01/a.fastq", reads("e", TWO, 20));
    Path sheet =
        write(
            "sheet.csv",
            "barcode,alias,type\n1,patient,stool\n2,blank,Negative Control\n4,unused,\n");
    Path notes = write("notes.tsv", "one\tBeta-lactam\tcarbapenemase\n");
    Object[] command = {
      "detect",
      "-r",
      panel,
      folder.resolve("run"),
      "--sample-sheet",
      sheet,
      "--annotations",
      notes,
      "-o",
      folder.resolve("calls.csv"),
      "--html",
      folder.resolve("r.html"),
      "--vcf",
      folder.resolve("v.vcf"),
      "--consensus",
      folder.resolve("run/c.fa")
    };
    assertThat(CommandOutput.messages(0, command))
        .contains(
            "--include-failed reads them",
            "panel.fa: it is the panel",
            "no reads in unused",
            "no genes found in barcode03",
            "genes found in the negative control blank",
            "type \"stool\"",
            "duplex read is there: 9");
    // The second time, the folder holds the first's consensus.
    CommandOutput.of(command);
    assertThat(Files.readAllLines(folder.resolve("calls.csv")))
        .hasSize(3)
        .last()
        .asString()
        .startsWith(
            "patient,one,exact,20,20.0,100.00,100.00,,,Beta-lactam,carbapenemase,blank,100.0,");
    assertThat(folder.resolve("r.html")).content(UTF_8).contains("unused", "carbapenemase");
    assertThat(folder.resolve("v.vcf"))
        .content()
        .contains("FORMAT\tbarcode03\tblank\tpatient\tunused\n");
    assertThat(folder.resolve("run/c.fa")).content().contains(">patient|one status=exact");
    Files.delete(folder.resolve("run/c.fa"));
    assertThat(found(folder.resolve("run"), "--include-failed"))
        .containsExactly("barcode01 one 20", "barcode01 two 20", "barcode02 one 2");
    assertThat(found(folder.resolve("run/fastq_pass/barcode01")))
        .containsExactly("barcode01 one 20");
  }

  @Test
  void aFileIsItsOwnSampleUnlessItHoldsAnothersMates() throws IOException {
    write("in/x_1.fq", reads("m", ONE.substring(0, 300), 3));
    write("in/x_2.fq", reads("m", Lab.reverseComplement(ONE.substring(300)), 3));
    write("in/isolate_1.fq", reads("a", ONE, 3));
    write("in/isolate_2.fq", reads("b", TWO, 3));
    write("in/genome_1.fa", ">contig1\n" + FOREIGN + ONE + "\n");
    write("in/genome_2.fa", ">contig1\n" + FOREIGN + TWO + "\n");
    write("in/a/reads.fq", reads("c", ONE, 3));
    write("in/b/reads.fq", reads("d", TWO, 3));
    write("in/fastq_pass/part_0.fq", reads("e", ONE, 3));
    write("in/fastq_pass/part_1.fq", reads("f", ONE, 3));
    assertThat(found(folder.resolve("in"), folder.resolve("in/isolate_1.fq")))
        .containsExactly(
            "a/reads one 3",
            "b/reads two 3",
            "default one 6",
            "genome_1 one 1",
            "genome_2 two 1",
            "isolate_1 one 3",
            "isolate_2 two 3",
            "x one 6");
  }

  @Test
  void notesTellWhatTheRowsDoNot() throws IOException {
    Path genome = write("genome.fa", ">contig\n" + FOREIGN + ONE + "\n");
    Path first = write("monday.fq", reads("a barcode=barcode01 ", ONE, 3));
    Path second = write("friday.fq", reads("b barcode=barcode01 ", TWO, 3));
    assertThat(
            CommandOutput.messages(
                0, "detect", "-r", panel, genome, first, second, write("empty.fq", "")))
        .contains("settles a base: genome", "under monday/ are kept apart", "no reads in empty");
  }

  @Test
  void matesAreSplitTogether() throws IOException {
    Path firsts = write("s_R1.fq", reads("hit", ONE, 2) + reads("miss", FOREIGN, 1));
    Path seconds = write("s_R2.fq", reads("hit", FOREIGN, 2) + reads("miss", FOREIGN, 1));
    Path rest = folder.resolve("rest.fq");
    assertThat(found(firsts, seconds, "--matched", folder.resolve("m#.fq"), "--unmatched", rest))
        .isEqualTo(found(firsts, seconds))
        .containsExactly("s one 2");
    assertThat(
            CommandOutput.of("detect", "-r", panel, firsts, "--format", "none", "--matched", "-"))
        .isEqualTo(reads("hit", ONE, 2));
    assertThat(folder.resolve("m2.fq")).hasContent(reads("hit", FOREIGN, 2));
    assertThat(rest).hasContent(reads("miss", FOREIGN, 1).repeat(2));
    assertThat(
            CommandOutput.messages(
                2, "detect", "-r", panel, firsts, seconds, write("lone.fq", ""), "--matched", rest))
        .contains("lone.fq has no file of mates");
  }

  @Test
  void aFaultLeavesNoOutputAndNoInputIsOverwritten() throws IOException {
    Path reads = write("reads.fq", reads("a", ONE, 3));
    Path report = folder.resolve("r.html");
    assertThat(
            CommandOutput.messages(
                1,
                "detect",
                "-r",
                panel,
                reads,
                write("cut.fq", "@r\nACGT\n+\nI"),
                "--html",
                report))
        .contains("cut.fq");
    assertThat(report).doesNotExist();
    assertThat(CommandOutput.messages(2, "detect", "-r", panel, reads, "--consensus", panel))
        .contains("is an input");
    assertThat(
            CommandOutput.messages(
                2, "detect", "-r", panel, reads, "--vcf", report, "--html", report))
        .contains("two outputs");
    assertThat(CommandOutput.messages(2, "detect", "-r", panel, reads, "--format", "sam"))
        .contains("hamronization");
    assertThat(CommandOutput.messages(1, "detect", "-r", panel, folder.resolve("run")))
        .contains("holds no file of reads");
  }

  /** The sample, target and reads of each row. */
  private List<String> found(Object... arguments) {
    Object[] command =
        Stream.concat(Stream.of("detect", "-r", panel), Stream.of(arguments)).toArray();
    return CommandOutput.of(command)
        .lines()
        .skip(1)
        .map(line -> line.split("\t"))
        .map(cells -> cells[0] + " " + cells[1] + " " + cells[3])
        .toList();
  }

  private Path write(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  private static String reads(String header, String letters, int count) {
    return IntStream.range(0, count)
        .mapToObj(
            i -> "@" + i + header + "\n" + letters + "\n+\n" + "I".repeat(letters.length()) + "\n")
        .collect(Collectors.joining());
  }
}
