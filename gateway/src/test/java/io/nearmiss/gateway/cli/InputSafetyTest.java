package io.nearmiss.gateway.cli;

import static io.nearmiss.gateway.cli.CommandOutput.messages;
import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.align.write.SequencePair;
import io.nearmiss.gateway.client.Genes;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Slips that would destroy a file or misread one. */
@Timeout(180)
class InputSafetyTest {
  private static final String GENE = Genes.FIRST.substring(0, 200);
  private static final String READ = "@r\n" + GENE + "\n+\n" + "I".repeat(200) + "\n";

  @TempDir Path folder;
  private Path reference;
  private Path reads;

  @BeforeEach
  void writeInputs() throws IOException {
    reference = file("ref.fa", ">gene\n" + GENE + "\n");
    reads = file("reads.fq", READ);
  }

  @Test
  void aWrappedRecordTooLongForTheHeapIsRefusedWithTheLimit() throws Exception {
    Path huge = file("huge.fa", ">huge\n" + ("ACGT".repeat(20) + "\n").repeat(1 << 20));
    Map<String, String> smallHeap = Map.of("_JAVA_OPTIONS", "-Xmx128m");
    try (var child = ChildJvm.start(folder, smallHeap, "locate", "-p", "GATTACA", huge)) {
      assertThat(child.awaitExit()).as(child.log()).isEqualTo(1);
      assertThat(child.log())
          .contains("huge.fa", "JAVA_OPTS=-Xmx")
          .containsPattern("longer than the limit of \\d+ letters");
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@r\nACGT\n+\nIIII\n",
        "\ufeff\n>a\nACGT\n",
        "@HD\tVN:1.6\nr\t4\t*\t0\t0\t*\t*\t0\t0\tA\t*\n",
        "LOCUS       pUC19\n"
      })
  void sequencesAreNotReplacedByResults(String content) throws IOException {
    Path plain = file("precious", content);
    Path packed = folder.resolve("precious.gz");
    try (var out = new GZIPOutputStream(Files.newOutputStream(packed))) {
      out.write(Files.readAllBytes(plain));
    }
    for (Path file : List.of(plain, packed)) {
      byte[] before = Files.readAllBytes(file);
      assertThat(messages(2, "map", "-r", reference, reads, "-o", file)).contains("would replace");
      assertThat(messages(2, "index", reference, "-o", file)).contains("would replace");
      assertThat(messages(2, "align", "ACGT", "ACGT", "-o", file)).contains("would replace");
      assertThat(file).hasBinaryContent(before);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"hits.tsv", "hits.sam", "hits.bam", "hits.paf.gz"})
  void earlierResultsAreReplaced(String name) {
    for (int round = 0; round < 2; round++) {
      assertThat(messages(0, "map", "-r", reference, reads, "-o", folder.resolve(name))).isEmpty();
    }
  }

  @Test
  void fastaReplacesOnlyFastaThatIsNoInput() throws IOException {
    Path other = file("other.fa", ">other\n" + Genes.SECOND + "\n");
    Path probes = file("probes.fa", ">earlier\nACGT\n");
    messages(0, "probes", "-r", reference, other, "-o", probes);
    assertThat(probes).content().startsWith(">other:0-25");
    assertThat(messages(2, "probes", "-r", reference, other, "-o", other)).contains("is an input");
    assertThat(messages(2, "probes", "-r", reference, other, "-o", reads, "--format", "fasta"))
        .contains("holds FASTQ");
    Path sheet = file("sheet.csv", "barcode,alias\nbarcode01,a\n");
    assertThat(
            messages(
                2,
                "watch",
                folder,
                "-r",
                reference,
                "--once",
                "--sample-sheet",
                sheet,
                "-o",
                sheet))
        .contains("is an input");
  }

  @Test
  void aCsvFileGetsCsvWithoutLiveFormulas() throws IOException {
    Path target = Files.writeString(folder.resolve("t.fa"), ">=1+1,x\nGATTACAGGCTTAACC\n");
    Path csv = folder.resolve("hits.csv");
    messages(0, "locate", "-k", 0, "-p", "GATTACA", target, "--with-file", "-o", csv);
    assertThat(Files.readAllLines(csv))
        .containsExactly(
            "\ufeffquery,query_start,query_end,strand,target,target_start,target_end,distance,cigar,file",
            "GATTACA,0,7,+,\"'=1+1,x\",0,7,0,7=," + target);
    messages(
        0, "amplicons", "-k", 0, "--forward", "GATTACA", "--reverse", "GGTTAAG", target, "-o", csv);
    assertThat(Files.readAllLines(csv).getLast()).startsWith("\"'=1+1,x\",0,16,");
  }

  @Test
  void ambiguityCodesInATargetAreGivenAsAReasonForNoProduct() throws IOException {
    Path target = Files.writeString(folder.resolve("t.fa"), ">consensus\nGAYTACAGGCTTAACC\n");
    assertThat(
            messages(
                0, "amplicons", "-k", 0, "--forward", "GAYTACA", "--reverse", "GGTTAAG", target))
        .contains("no product", "consensus holds ambiguity codes");
  }

  @Test
  void anExtensionThatGetsTheDefaultDrawsAWarning() {
    Path csv = folder.resolve("hits.xls");
    assertThat(messages(0, "map", "-r", reference, reads, "-o", csv))
        .contains("hits.xls gets TSV", "--format");
    assertThat(messages(0, "map", "-r", reference, reads, "-o", csv, "--format", "tsv")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "'1 ACGT', 1, remove the digits",
    "'ACGT\n# note', 1, after 4 letters; a comment",
    "'ACGT\n@r\nACGT\n+\nIIII', 1, separate files",
    "'ACGT\u200bACGT', 1, the byte 0xE2",
    "AC--GT, 0, holds gaps",
    "MKFLILLFNILCLFPVLAADNHGVGPQGAS, 0, looks like protein"
  })
  void fastaIsHeldToItsAlphabet(String letters, int status, String message) throws IOException {
    Path odd = file("odd.fasta", ">odd\n" + letters + "\n");
    assertThat(messages(status, "map", "-r", odd, reads))
        .contains("odd.fasta: record 1 (odd)", message);
    assertThat(messages(status, "map", "-r", reference, odd, "--format", "sam"))
        .containsOnlyOnce(message);
    assertThat(messages(status, "locate", "-p", "ACGTACGT", odd)).contains(message);
    assertThat(messages(status, "align", odd, reference)).contains(message);
    assertThat(messages(0, "locate", "-p", "ACGTACGT", odd, "--alphabet", "text")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "LOCUS       pUC19, GenBank",
    "C'A\032____, 2bit",
    "<!DOCTYPE html>, did a download fail",
    "##gff-version 3, GFF"
  })
  void otherFormatsAreNamed(String start, String name) throws IOException {
    assertThat(messages(1, "map", "-r", file("unknown", start + "\n"), reads)).contains(name);
  }

  @Test
  void rawSignalIsNamedAndKept() throws IOException {
    Path signal =
        Files.write(
            folder.resolve("signal"), "\213POD\r\n\032\n".getBytes(StandardCharsets.ISO_8859_1));
    assertThat(messages(1, "map", "-r", reference, signal)).contains("raw POD5 signal");
    assertThat(messages(2, "map", "-r", reference, reads, "-o", signal)).contains("would replace");
  }

  @Test
  void aTarArchiveIsNamed() throws IOException {
    Path tar =
        file("ref.tar", "ref.fa" + "\0".repeat(251) + "ustar\0" + "\0".repeat(249) + ">a\nACGT\n");
    assertThat(messages(1, "map", "-r", tar, reads)).contains("a tar archive");
  }

  @Test
  void referencesThatTheShellMadeReadsDrawAWarning() throws IOException {
    Path second = file("ref2.fa", ">two\n" + Genes.SECOND + "\n");
    assertThat(messages(0, "map", "-r", reference, second, reads))
        .contains("ref2.fa is searched against it");
    assertThat(messages(0, "map", "-r", reference, second)).doesNotContain("repeat -r");
    assertThat(
            messages(
                0,
                "map",
                "-r",
                reference,
                file("s1.fa", ">a\n" + GENE),
                file("s2.fa", ">b\n" + GENE)))
        .isEmpty();
  }

  @Test
  void aLocalAlignmentOnTheWrongStrandDrawsAWarning() {
    byte[] piece = GENE.substring(50, 110).getBytes(StandardCharsets.US_ASCII);
    String turned =
        new String(
            new SequencePair("a", piece, false, "b", piece).otherStrand().query(),
            StandardCharsets.US_ASCII);
    assertThat(messages(0, "align", "--mode", "local", turned, reference))
        .contains("but 120 on the other strand");
    assertThat(messages(0, "align", "--mode", "local", turned, reference, "--strand", "forward"))
        .isEmpty();
    assertThat(messages(0, "align", "--mode", "local", GENE.substring(50, 110), reference))
        .isEmpty();
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
