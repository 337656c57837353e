package io.nearmiss.core.io.read;

import static htsjdk.samtools.util.BlockCompressedStreamConstants.EMPTY_GZIP_BLOCK;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nearmiss.core.io.read.ReadForms.Codec;
import io.nearmiss.core.io.read.ReadForms.Read;
import io.nearmiss.core.sequence.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(180)
class BrokenInputTest {
  private final Random random = new Random(2);
  private final List<Read> reads = ReadForms.reads(random, 6);

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '"',
      textBlock =
          """
          @a|AC|+|II|@b|ACG|+|II|@c|A|+|I| => record 2 (b): 2 qualities for 3 letters
          @a|AC|+|I|@long|A|+|I| => record 1 (a): 1 qualities for 2 letters
          @a|AC|+|III| => record 1 (a): 3 qualities for 2 letters
          @a|AC|+b|II| => record 1 (a): the '+' line names another record
          @a|AC|@b|AC|+|II| => record 1 (a): the next header comes before
          @a|AC|+|II|+|II| => record 2: the header starts with '+'
          @a|A C|+|III| => record 1 (a): the sequence holds a space
          @a|ACG|+|I I| => record 1 (a): the qualities hold a space
          @a|AC|+|I\177| => record 1 (a): the qualities hold the byte 0x7F
          >a|AC|>|AC| => record 2: the header has no name
          >a|AC>b|AC| => record 1 (a): the sequence holds '>'
          >a|A\1C| => record 1 (a): the sequence holds the byte 0x01
          >a\33b|AC| => record 1: the name holds the byte 0x1B
          ;note|AC| => record 1: letters come before the first
          ACGT| => record 1: not FASTA, FASTQ, SAM or BAM
          PK\3\4x => record 1: this is a zip archive
          @HD\tVN:1|r\t4\t*| => record 1: 3 tab-separated fields
          @HD\tVN:1|r\tx\t*\t0\t0\t*\t*\t0\t0\tA\tI| => record 1: the FLAG field
          r\t4\t*\t0\t0\t*\t*\t0\t0\tAC\tI| => record 1 (r): 1 qualities for 2 letters
          """)
  void aFaultNamesInputRecordAndCause(String lines, String message) {
    assertThatThrownBy(() -> ReadForms.read(lines.replace('|', '\n')))
        .isExactlyInstanceOf(BadInputException.class)
        .hasMessageStartingWith("in: " + message);
  }

  @Test
  void fastqCutAnywhereInsideARecordIsTruncated() {
    String record = "@second x\nACGT\n+second x\nIIII";
    for (int length = 1; length < record.length(); length++) {
      byte[] bytes = ("@a\nAC\n+\nII\n" + record.substring(0, length)).getBytes(UTF_8);
      try (var reader = SequenceReader.open(new ByteArrayInputStream(bytes), "in")) {
        assertThat(reader.next(1000).size()).isOne();
        assertThatThrownBy(() -> reader.next(1000))
            .isInstanceOf(TruncatedInputException.class)
            .hasMessageStartingWith("in: record 2");
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void anArchiveCutAnywhereIsTruncated(Codec codec) {
    assertEveryCutIsTruncated(codec.compress(ReadForms.fasta(reads).getBytes(UTF_8)));
  }

  @Test
  void onlyWholeIlluminaReadsMayLackTheBgzfEndMarker() {
    String illumina = "@M1:7:000-A1B2C:1:1101:155:13 1:N:0:ACGT+TT\nACGT\n+\nIIII\n";
    assertThat(ReadForms.read(withoutEndMarker(illumina.repeat(3000)))).hasSize(3000);
    assertThatThrownBy(() -> ReadForms.read(withoutEndMarker(illumina + "@next\nAC")))
        .isInstanceOf(TruncatedInputException.class);
    assertThatThrownBy(() -> ReadForms.read(withoutEndMarker(ReadForms.fastq(reads))))
        .isInstanceOf(TruncatedInputException.class)
        .hasMessageEndingWith("end marker is missing");
  }

  @Test
  void bamCutAnywhereIsTruncated() {
    assertEveryCutIsTruncated(ReadForms.samOrBam(reads, true));
  }

  @ParameterizedTest
  @EnumSource
  void aDamagedArchiveNeverGivesOtherRecords(Codec codec) {
    byte[] whole = codec.compress(ReadForms.fastq(reads).getBytes(UTF_8));
    int refused = 0;
    for (int trial = 0; trial < 150; trial++) {
      byte[] damaged = whole.clone();
      damaged[random.nextInt(whole.length)] ^= (byte) (1 << random.nextInt(8));
      try {
        assertThat(ReadForms.read(damaged)).isEqualTo(reads);
      } catch (BadInputException e) {
        assertThat(e).hasMessageStartingWith("in: record ");
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(100);
  }

  @Test
  void fuzzedInputGivesTheSameOutcomeHoweverItIsCut() throws IOException {
    byte[] bam;
    try (var plain = new DecodedStream(new ByteArrayInputStream(ReadForms.samOrBam(reads, true)))) {
      bam = plain.readAllBytes();
    }
    List<byte[]> seeds =
        List.of(
            ReadForms.fastq(reads).getBytes(UTF_8),
            ReadForms.wrappedFastq(reads).getBytes(UTF_8),
            ReadForms.fasta(reads).getBytes(UTF_8),
            ReadForms.samOrBam(reads, false),
            bam);
    for (int trial = 0; trial < 2000; trial++) {
      byte[] bytes = mutate(seeds.get(trial % seeds.size()));
      // Small pieces keep the fast paths out, so this holds them against the general ones.
      assertThat(outcome(new ByteArrayInputStream(bytes)))
          .as("trial %d", trial)
          .isEqualTo(outcome(ReadForms.trickle(bytes, new Random(trial), 200)));
    }
  }

  @Test
  void limitsStopAnEndlessInput() {
    var limits = new InputLimits(1000, Long.MAX_VALUE);
    assertTooLarge(">a\n", "ACGT\n", limits, "record 1 (a): the sequence is longer");
    assertTooLarge(">a\n", "ACGT", limits, "record 1 (a): the sequence is longer");
    assertTooLarge("@a\n", "ACGT", limits, "record 1 (a): a line is longer");
    assertTooLarge(">a ", "text", InputLimits.DEFAULT, "record 1: the header is longer");
    assertTooLarge(">" + "n".repeat(70_000) + "\n", "A", limits, "record 1: the name is longer");
    assertTooLarge("", "\n", new InputLimits(1000, 1 << 20), "record 1: the input, decompressed");
  }

  @Test
  void aFailingSourceIsNotTakenForDamagedData() {
    var failure = new IllegalStateException("the upload was dropped");
    byte[] start = Arrays.copyOf(Codec.GZIP.compress(ReadForms.fastq(reads).getBytes(UTF_8)), 40);
    InputStream failing =
        new BulkInputStream() {
          @Override
          public int read(byte[] output, int offset, int length) {
            throw failure;
          }
        };
    var input = new SequenceInputStream(new ByteArrayInputStream(start), failing);
    assertThatThrownBy(() -> ReadForms.readAll(SequenceReader.open(input, "in"), 1000))
        .isSameAs(failure);
  }

  @Test
  void unusablePathsAreNamed(@TempDir Path folder) {
    assertThatThrownBy(() -> SequenceReader.open(folder)).hasMessageContaining("is a folder");
    assertThatThrownBy(() -> SequenceReader.open(folder.resolve("x")))
        .hasMessageEndingWith("x: no such file");
  }

  private static byte[] withoutEndMarker(String text) {
    byte[] whole = Codec.BGZF.compress(text.getBytes(UTF_8));
    return Arrays.copyOf(whole, whole.length - EMPTY_GZIP_BLOCK.length);
  }

  private static void assertEveryCutIsTruncated(byte[] whole) {
    for (int length = 6; length < whole.length; length++) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> ReadForms.read(cut), "cut at %d of %d", length, whole.length)
          .isInstanceOf(TruncatedInputException.class);
    }
  }

  private static void assertTooLarge(String start, String unit, InputLimits limits, String cause) {
    byte[] block = unit.repeat(10_000).getBytes(UTF_8);
    InputStream endless =
        new BulkInputStream() {
          @Override
          public int read(byte[] output, int offset, int length) {
            System.arraycopy(block, 0, output, offset, Math.min(length, block.length));
            return Math.min(length, block.length);
          }
        };
    var input = new SequenceInputStream(new ByteArrayInputStream(start.getBytes(UTF_8)), endless);
    assertThatThrownBy(() -> ReadForms.readAll(SequenceReader.open(input, "in", limits), 1000))
        .isInstanceOf(InputTooLargeException.class)
        .hasMessageStartingWith("in: " + cause);
  }

  private byte[] mutate(byte[] seed) {
    byte[] telling = {'\n', '\r', '\t', ' ', '@', '+', '>', ';', '*', 0, 0x1a, 127, -1, -128};
    byte[] bytes = seed.clone();
    for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
      int at = random.nextInt(bytes.length);
      switch (random.nextInt(4)) {
        case 0 -> bytes[at] = (byte) random.nextInt();
        case 1 -> {
          int gap = random.nextInt(Math.min(120, bytes.length - at));
          System.arraycopy(bytes, at + gap, bytes, at, bytes.length - at - gap);
          bytes = Arrays.copyOf(bytes, bytes.length - gap);
        }
        default -> bytes[at] = telling[random.nextInt(telling.length)];
      }
    }
    return bytes;
  }

  /** The records or the message. Any other exception fails the test. */
  private static Object outcome(InputStream input) {
    try {
      return ReadForms.readAll(SequenceReader.open(input, "in"), 300);
    } catch (BadInputException e) {
      assertThat(e).hasMessageStartingWith("in: record ");
      return e.getMessage();
    }
  }
}
