package io.nearmiss.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import htsjdk.samtools.SAMFileHeader;
import htsjdk.samtools.SAMRecord;
import htsjdk.samtools.SamReaderFactory;
import htsjdk.samtools.ValidationStringency;
import io.nearmiss.gateway.client.Genes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** SAM and BAM as htsjdk reads them, with its strict checks. */
@Timeout(180)
class SamOutputTest {
  private static final String ONE = Genes.FIRST.substring(0, 200);
  private static final String TWO = Genes.SECOND.substring(0, 120);
  private static final String GROUP = "@RG\tID:run\tSM:barcode01\tal:patient\n";

  @TempDir Path folder;
  private String messages = "";
  private SAMFileHeader header = new SAMFileHeader();

  @ParameterizedTest
  @ValueSource(strings = {"sam", "bam"})
  void tagsFollowTheReadAndModificationsOnlyItsWholeLetters(String format) throws IOException {
    String tags = "RG:Z:run\tMM:Z:C+m?,1;\tML:B:C,255\tMN:i:320\tqs:f:12.5\tdx:i:-1";
    tags += "\tdu:i:4000000000\tNM:i:99\tMD:Z:1A1\tts:i:10\tsv:B:s,-300,2\tpa:B:i,1,2";
    Path first =
        file("in.sam", GROUP + line("r", 4, ONE + TWO, tags) + line("none", 0x204, "ACGT", tags));
    Path reference = file("ref.fa", ">one\n" + ONE + "\n>two\n" + TWO + "\n");
    // Through BAM once more, to read what was written.
    run("screen", "-r", reference, first, "-o", folder.resolve("once.bam"));
    List<SAMRecord> lines =
        run(
            "screen",
            "-r",
            reference,
            folder.resolve("once.bam"),
            "-o",
            folder.resolve("out." + format));

    assertThat(header.getReadGroup("run").getAttribute("al")).isEqualTo("patient");
    assertThat(lines).extracting(SAMRecord::getFlags).containsExactly(0, 0x800, 0x204);
    assertThat(tagsOf(lines.get(0)))
        .contains("RG:Z:run", "MM:Z:C+m?,1;", "ML:B:C,255", "MN:i:320", "qs:f:12.5", "dx:i:-1")
        .contains("du:i:4000000000", "ts:i:10", "sv:B:s,-300,2", "pa:B:i,1,2", "NM:i:0")
        .noneMatch(tag -> tag.startsWith("MD"));
    assertThat(tagsOf(lines.get(1)))
        .contains("RG:Z:run", "dx:i:-1")
        .noneMatch(tag -> tag.matches("(M.|sv):.*"));
    assertThat(tagsOf(lines.get(2))).contains("RG:Z:run", "ML:B:C,255").doesNotContain("NM:i:99");
  }

  @Test
  void matesKeepTheirFlagsOrGetThemFromTheirFiles() throws IOException {
    Path reference = file("ref.fa", ">one\n" + ONE + "\n");
    Path out = folder.resolve("out.bam");
    Path paired = file("in.sam", line("f", 0x4d, ONE, "xx:i:1") + line("f", 0x8d, TWO, "xx:i:2"));
    String read = "\n" + ONE + "\n";
    Path first = file("a.fa", ">f 1:N:0:ACGT" + read);
    Path second = file("b.fa", ">f 2:N:0:ACGT" + read);

    assertThat(run("map", "-r", reference, paired, "-o", out))
        .extracting(SAMRecord::getFlags)
        .containsExactly(0x49, 0x8d);
    assertThat(header.getAttribute("GO")).isNull();
    assertThat(run("map", "-r", reference, second, first, "-o", out))
        .extracting(SAMRecord::getFlags)
        .containsExactly(0x89, 0x49);
    assertThat(
            run(
                "map",
                "-r",
                reference,
                file("x_1.fa", ">f" + read),
                file("x_2.fa", ">f" + read),
                "-o",
                out))
        .extracting(SAMRecord::getFlags)
        .containsExactly(0x49, 0x89);
    assertThat(
            run(
                "map",
                "-r",
                reference,
                file("s1.fa", ">f" + read),
                file("s2.fa", ">f" + read),
                "-o",
                out))
        .extracting(SAMRecord::getFlags)
        .containsExactly(0, 0);
  }

  @Test
  void readGroupsOfAllInputsAreListedUnlessOneIsGiven() throws IOException {
    Path reference = file("ref.fa", ">one\n" + ONE + "\n");
    Path out = folder.resolve("out.sam");
    Path first = file("a.sam", GROUP + line("a", 4, ONE, "RG:Z:run"));
    Path second =
        file(
            "b.sam",
            "@RG\tID:b\tSM:b\n" + line("b", 4, ONE, "RG:Z:b") + line("c", 4, ONE, "RG:Z:lost"));
    Path clash = file("c.sam", "@RG\tID:run\tSM:other\n" + line("d", 4, ONE, "RG:Z:run"));

    assertThat(run("map", "-r", reference, first, second, "-o", out))
        .extracting(line -> line.getAttribute("RG"))
        .containsExactly("run", "b", null);
    assertThat(messages).contains("RG tags are left out", "lost");
    assertThat(CommandOutput.messages(1, "map", "-r", reference, first, clash, "-o", out))
        .contains("c.sam: the read group run");
    for (String given : List.of("@RG\\tID:x\\tSM:my, own\\tPL:ONT", "ID:x,SM:my, own,PL:ONT")) {
      assertThat(run("map", "-r", reference, first, clash, "-o", out, "--read-group", given))
          .extracting(line -> line.getReadGroup().getSample())
          .containsExactly("my, own", "my, own");
      assertThat(header.getReadGroups()).hasSize(1);
    }
    assertThat(
            CommandOutput.messages(
                2, "map", "-r", reference, first, "-o", out, "--read-group", "SM:x"))
        .contains("needs an ID");
    assertThat(CommandOutput.messages(2, "map", "-r", reference, first, "--read-group", "x"))
        .contains("needs SAM or BAM");
  }

  @ParameterizedTest
  @ValueSource(strings = {"sam", "bam"})
  void theHeaderHoldsOnlyWhatSamAllows(String format) throws IOException {
    Path reference = file("ref.fa", ">e\n>aac(6'),x\n" + ONE + "\n>aac_6___x\n" + TWO + "\n");
    Path reads = file("reads.fa", ">r\n" + ONE + TWO + "\n");
    Path out = folder.resolve("out." + format);

    assertThat(CommandOutput.messages(0, "screen", "-r", reference, reads, "-o", out))
        .contains("no letters: e", "aac(6'),x", "--safe-names");
    List<SAMRecord> lines = run("screen", "-r", reference, reads, "-o", out, "--safe-names");
    assertThat(lines)
        .extracting(SAMRecord::getReferenceName)
        .containsExactly("aac_6___x_2", "aac_6___x");
    assertThat(lines.get(1).getStringAttribute("SA")).startsWith("aac_6___x_2,1,");
    assertThat(header.getSequenceDictionary().size()).isEqualTo(2);
    assertThat(header.getSequence(0).getDescription()).isEqualTo("aac(6'),x");
    assertThat(run("locate", "-p", ONE.substring(0, 30), reference, "-o", out, "--safe-names"))
        .extracting(SAMRecord::getReferenceName)
        .containsExactly("aac_6___x_2");
  }

  @Test
  void aBrokenTagNamesItsRead() throws IOException {
    Path reference = file("ref.fa", ">one\n" + ONE + "\n");
    Path reads = file("in.sam", line("r", 4, ONE, "ML:B:C,256"));
    assertThat(CommandOutput.messages(1, "map", "-r", reference, reads, "--format", "bam"))
        .contains("the read r", "ML:B:C,256");
  }

  private List<SAMRecord> run(Object... arguments) throws IOException {
    messages = CommandOutput.messages(0, arguments);
    Path out = (Path) arguments[List.of(arguments).indexOf("-o") + 1];
    try (var reader =
        SamReaderFactory.makeDefault()
            .validationStringency(ValidationStringency.STRICT)
            .open(out)) {
      header = reader.getFileHeader();
      return reader.iterator().toList();
    }
  }

  private static List<String> tagsOf(SAMRecord line) {
    return Stream.of(line.getSAMString().strip().split("\t")).skip(11).toList();
  }

  private static String line(String name, int flags, String letters, String tags) {
    return name + "\t" + flags + "\t*\t0\t0\t*\t*\t0\t0\t" + letters + "\t*\t" + tags + "\n";
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
