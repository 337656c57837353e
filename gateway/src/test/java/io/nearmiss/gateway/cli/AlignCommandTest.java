package io.nearmiss.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlignCommandTest {
  @TempDir Path folder;

  @Test
  void printsAReadableAlignment() {
    assertThat(CommandOutput.of("align", "HEAGAWGHEE", "PAWHEDE", "--mode=local", "--gap=4"))
        .isEqualTo(
            """
            A against B: score 26, identity 4/6 (66.6%), mismatches 1, gap letters 1

            query   4 AWGHEE 10
                      || ||:
            target  1 AW-HED 6
            """);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "kitten sitting|A 0 6 + B 0 7 3 1X3=1X1=1D",
        "ACGT AGT --costs 9,2,7|A 0 4 + B 0 3 2 1=1I2=",
        "GATAA CAGATAAGAGAA --mode infix|A 0 5 + B 2 7 0 5=",
        "GGTTATC CAGATAAGAGAA --mode local --strand both|A 2 7 - B 2 7 10 5=",
        "AGCGA CAGATAGAG --mode lcs|A 0 5 + B 0 9 4 1D2=3D1I2=1D",
        "ACGTTTCA ACGCA --match 1 --mismatch -4 --gap-open 3 --gap-extend 1|A 0 8 + B 0 5 0 3=3I2=",
        "AAA CCC --mode local|A 0 0 + B 0 0 0 *",
        "ab aB --alphabet text|A 0 2 + B 0 2 1 1=1X"
      })
  void printsRows(String arguments, String row) {
    String out = CommandOutput.of((Object[]) ("align --format cigar " + arguments).split(" "));
    assertThat(out.replace('\t', ' ').lines().skip(1)).containsExactly(row);
  }

  @Test
  void alignsEveryPairOrRecordsInStep() throws IOException {
    Path a = Files.writeString(folder.resolve("a.fa"), ">a\"1\nACGT\n>a2\nAC\n");
    Path b = Files.writeString(folder.resolve("b.fa"), ">b1\nACGT\n>b2\nA\n");
    assertThat(CommandOutput.of("align", a, b, "--score-only").lines())
        .containsExactly(
            "a\"1 against b1: distance 0",
            "a\"1 against b2: distance 3",
            "a2 against b1: distance 2",
            "a2 against b2: distance 1");
    Path json = folder.resolve("out.json");
    CommandOutput.of("align", a, b, "--paired", "-o", json);
    assertThat(Files.readAllLines(json))
        .satisfiesExactly(
            first ->
                assertThat(first).startsWith("{\"query\":\"a\\\"1\"").contains("\"distance\":0"),
            second ->
                assertThat(second).endsWith("\"alignedQuery\":\"AC\",\"alignedTarget\":\"A-\"}"));
    assertThat(CommandOutput.messages(1, "align", a.toString(), "ACGT", "--paired"))
        .contains("more records");
  }

  @Test
  void theFilesNamePicksFormatAndCompression() throws IOException {
    Path file = folder.resolve("out.tsv.gz");
    CommandOutput.of("align", "ACGT", "AGT", "-o", file);
    try (var in = new GZIPInputStream(Files.newInputStream(file))) {
      assertThat(in).hasContent(CommandOutput.of("align", "ACGT", "AGT", "--format=cigar"));
    }
  }

  @Test
  void announcesThatTheListWasCut() {
    assertThat(CommandOutput.messages(0, "align", "ACGA", "ATGCTA", "--all", "--limit=1"))
        .contains("more than 1 optimal alignments");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2|A C --costs 1,1|three whole numbers",
        "2|A C --costs 1,1,1 --match 2|either costs",
        "2|A C --match 2000000|from 0 to 1000000",
        "2|A C --mode lcs --match 3|lcs",
        "2|A C --algorithm diag|myers-miller",
        "2|A C --algorithm hirschberg --match 2|affine",
        "2|A C --all --algorithm bit-vector|whole table",
        "2|W W --strand both|only DNA",
        "1|absent.fa C|absent.fa",
        "1|A C --matrix absent.mat|BLOSUM62"
      })
  void saysWhatIsWrong(int status, String arguments, String words) {
    assertThat(CommandOutput.messages(status, (Object[]) ("align " + arguments).split(" ")))
        .contains(words);
  }
}
