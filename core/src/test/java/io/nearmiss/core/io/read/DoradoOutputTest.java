package io.nearmiss.core.io.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import htsjdk.samtools.SAMFileHeader;
import htsjdk.samtools.SAMFileWriterFactory;
import htsjdk.samtools.SAMReadGroupRecord;
import htsjdk.samtools.SAMRecord;
import htsjdk.samtools.SAMSequenceRecord;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DoradoOutputTest {
  private static final String GENOME = "ACGTTGCAGGATCCATTAGC";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"sam", "bam", "cram"})
  void givesReadsTagsAndReadGroups(String format) throws IOException {
    try (var reader = SequenceReader.open(write(format, false))) {
      SequenceBatch batch = reader.next(1000);
      assertThat(batch.size()).isEqualTo(3);
      assertThat(batch.letters().text(2)).isEqualTo(GENOME);
      assertThat(batch.qualities().text(2)).isEqualTo("5".repeat(GENOME.length()));
      assertThat(batch.descriptions().text(0)).contains("RG:Z:g", "ML:B:C,200,10");

      SequenceBatch molecules = DuplexParents.dropFrom(batch);
      assertThat(molecules.names().text(0) + molecules.names().text(1)).isEqualTo("r1r2");
      assertThat(molecules.readGroups()).containsExactly("@RG\tID:g\tal:ward 3");
      assertThat(molecules.letters().totalLength()).isEqualTo(2 * GENOME.length());
      assertThat(reader.next(1000)).isNull();
    }
  }

  @Test
  void aCramFileCutAnywhereIsCutOff() throws IOException {
    byte[] whole = Files.readAllBytes(write("cram", false));
    for (int cut = 4; cut < whole.length; cut++) {
      Path part = Files.write(folder.resolve("part"), Arrays.copyOf(whole, cut));
      assertThatThrownBy(() -> readAll(part), "cut at %d", cut)
          .as("cut at %d", cut)
          .isInstanceOf(TruncatedInputException.class);
    }
  }

  @Test
  void aCramFileThatNeedsItsReferenceSaysSo() throws IOException {
    Path aligned = write("cram", true);
    assertThatThrownBy(() -> readAll(aligned))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("needs its reference (chr)");
  }

  @ParameterizedTest
  @CsvSource({
    "'dx:i:-1', true",
    "'ch=1 dx:i:-1 x=2', true",
    "'qs:f:9\tdx:i:-1', true",
    "'dx:i:-12', false",
    "'dx:i:1', false",
    "'CO:Z:not dx:i:-1\tdx:i:0', false",
    "'', false"
  })
  void knowsAParentByItsWholeTag(String description, boolean parent) {
    ByteRows row = SequenceBatch.of(description, "").names();
    assertThat(DuplexParents.isParent(new SequenceBatch(row, row, row, row, null, row), 0))
        .isEqualTo(parent);
  }

  private static void readAll(Path file) {
    try (var reader = SequenceReader.open(file)) {
      while (reader.next(1000) != null) {}
    }
  }

  private Path write(String format, boolean aligned) throws IOException {
    var header = new SAMFileHeader();
    header.addSequence(new SAMSequenceRecord("chr", GENOME.length()));
    var group = new SAMReadGroupRecord("g");
    group.setAttribute("al", "ward 3");
    header.addReadGroup(group);
    Path genome = Files.writeString(folder.resolve("g.fa"), ">chr\n" + GENOME + "\n");
    Files.writeString(folder.resolve("g.fa.fai"), "chr\t20\t5\t20\t21\n");
    Path file = folder.resolve("calls." + format);
    try (var out = new SAMFileWriterFactory().makeWriter(header, true, file, genome)) {
      for (int i = 0; i < 3; i++) {
        var read = new SAMRecord(header);
        read.setReadName("r" + i);
        read.setReadString(GENOME);
        read.setBaseQualityString("5".repeat(GENOME.length()));
        read.setAttribute("RG", "g");
        read.setAttribute("dx", i - 1);
        read.setUnsignedArrayAttribute("ML", new byte[] {(byte) 200, 10});
        read.setReadUnmappedFlag(!aligned);
        if (aligned) {
          read.setReferenceName("chr");
          read.setAlignmentStart(1);
          read.setCigarString("20M");
        }
        out.addAlignment(read);
      }
    }
    return file;
  }
}
