package io.nearmiss.core.io.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.SequenceBatch;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MateReaderTest {
  @Test
  void fragmentsAreWholeHoweverTheBatchesFall() {
    for (int letters = 1; letters < 14; letters++) {
      assertThat(drain(two(">a/1\nA\n>b\nCCC\n>c/1\nGG\n", ">a/2\nTTTT\n>b\nT\n>c/2\n\n"), letters))
          .containsExactly("a/1 A", "a/2 TTTT", "b CCC", "b T", "c/1 GG", "c/2 ");
      assertThat(drain(one(">a/1\nA\n>a/2\nTT\n>b/2\nCCC\n>b/1\nT\n>c\nG\n>c\nA\n"), letters))
          .containsExactly("a/1 A", "a/2 TT", "b/1 T", "b/2 CCC", "c G", "c A");
    }
  }

  @Test
  void samFlagsSayWhichMateIsFirst() {
    String line = "a\t%d\t*\t0\t0\t*\t*\t0\t0\t%s\t*\n";
    assertThat(
            drain(one("@HD\tVN:1.6\n" + line.formatted(141, "CC") + line.formatted(77, "AA")), 100))
        .containsExactly("a AA", "a CC");
    assertThatThrownBy(() -> drain(one("@HD\tVN:1.6\n" + line.formatted(77, "AA").repeat(2)), 100))
        .hasMessageContaining("samtools collate");
  }

  @Test
  void faultsNameTheRecordAndComeAfterTheFragmentsBeforeThem() {
    assertFault(
        two(">a\nA\n>b\nA\n", ">a\nA\n>c\nA\n"),
        "the mates are out of step: R1: record 2 (b) stands beside R2: record 2 (c)");
    assertFault(
        two(">a\nA\n", ">a\nA\n>c\nA\n"),
        "R2: record 2 (c) has no mate, since R1 ends after 1 records");
    assertFault(
        one(">a\nA\n>a\nA\n>b\nA\n>c\nA\n"),
        "both: record 3 (b) is followed by c, which is not its mate");
    assertFault(
        one(">SRR1.1.1\nA\n>SRR1.1.2\nA\n>SRR1.1\nA\n>SRR1.2\nA\n"),
        "both: record 3 (SRR1.1) is followed by SRR1.2, which is not its mate");
    assertFault(one(">a\nA\n>a\nA\n>b\nA\n"), "both: record 3 (b) is the last, and has no mate");
  }

  @ParameterizedTest
  @CsvSource({
    "x_S1_L001_R1_001.fastq.gz, 1, x_S1_L001_R2_001.fastq.gz",
    "SRR1_2.fq, 2, SRR1_1.fq",
    "R1.fq.gz, 1, R2.fq.gz",
    "run_R1/a.R2.fa, 2, run_R1/a.R1.fa",
    "a_R1_val_1.fq.gz, 1, a_R2_val_2.fq.gz",
    "a_2_val_2.fq.gz, 2, a_1_val_1.fq.gz",
    "b_1P.fq.gz, 1, b_2P.fq.gz",
    "b_1U.fq.gz, 0, b_1U.fq.gz",
    "c_1_trimmed.fq, 1, c_2_trimmed.fq",
    "patient_1.trimmed_R2.fq, 2, patient_1.trimmed_R1.fq",
    "out_forward_paired.fq, 1, out_reverse_paired.fq",
    "patient_1_liver.fq, 0, patient_1_liver.fq",
    "sample_11.fq, 0, sample_11.fq",
    "PAR1.fq, 0, PAR1.fq"
  })
  void filesAreKnownByName(String name, int mate, String partner) {
    assertThat(List.of(MateFiles.mate(name), MateFiles.partner(name)))
        .containsExactly(mate, partner);
  }

  private static void assertFault(MateReader reader, String message) {
    assertThat(reader.next(100)).extracting(SequenceBatch::size).isEqualTo(2);
    assertThatThrownBy(() -> reader.next(100))
        .isInstanceOf(BadInputException.class)
        .hasMessage(message);
  }

  private static MateReader one(String text) {
    return MateReader.interleaved(records(text), "both");
  }

  private static MateReader two(String firsts, String seconds) {
    return MateReader.ofTwo(records(firsts), "R1", records(seconds), "R2");
  }

  private static MateReader.Records records(String text) {
    return SequenceReader.open(
            new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), "text")
        ::next;
  }

  private static List<String> drain(MateReader reader, int letters) {
    List<String> records = new ArrayList<>();
    for (SequenceBatch batch; (batch = reader.next(letters)) != null; ) {
      assertThat(batch.size()).isEven();
      for (int record = 0; record < batch.size(); record++) {
        records.add(batch.name(record) + " " + batch.letters().text(record));
      }
    }
    return records;
  }
}
