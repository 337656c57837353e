package io.nearmiss.core.io.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.io.read.ReadForms.Codec;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.sequence.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The plain stream is the oracle, for the reads and for the faults. */
class GzipFileTest {
  private static final int MOST_BYTES = 1 << 20;
  private static final byte[] SMALL = fasta(1, 10);
  private static final byte[] MEDIUM = fasta(2, 600);

  @TempDir Path folder;

  @Test
  void everyLayoutGivesTheSameReads() throws IOException {
    byte[] small = Codec.GZIP.compress(SMALL);
    byte[] medium = Codec.GZIP.compress(MEDIUM);
    byte[] blocks = Codec.BGZF.compress(MEDIUM);
    byte[] large = Codec.GZIP.compress(joined(MEDIUM, MEDIUM, MEDIUM));
    for (byte[] layout :
        List.of(
            small,
            blocks,
            joined(blocks, blocks, blocks, medium, small, medium),
            joined(small, large, small),
            joined(Codec.GZIP.compress(new byte[0]), small, new byte[100], small, new byte[30]),
            stored(joined(small, small, small)),
            Codec.GZIP.compress(blocks))) {
      assertThat(sameOutcome(layout)).contains(" reads ");
    }
  }

  @Test
  void cutsAndDamageGiveTheSameFaults() throws IOException {
    var random = new Random(3);
    byte[] small = Codec.GZIP.compress(SMALL);
    byte[] blocks = Codec.BGZF.compress(MEDIUM);
    assertThat(sameOutcome(Arrays.copyOf(blocks, blocks.length - 28))).contains("marker");
    assertThat(sameOutcome(joined(small, SMALL))).contains("other data");
    for (byte[] whole : List.of(joined(small, small, small), blocks)) {
      for (int trial = 0; trial < 20; trial++) {
        int at = trial < 8 ? whole.length - 1 - trial : random.nextInt(whole.length);
        assertThat(sameOutcome(Arrays.copyOf(whole, at))).doesNotContain(" reads ");
        byte[] changed = whole.clone();
        changed[at] ^= 4;
        sameOutcome(changed);
      }
    }
  }

  @Test
  void soundMembersNeedNoStream() throws IOException {
    byte[] packed = joined(Codec.BGZF.compress(MEDIUM), Codec.GZIP.compress(MEDIUM));
    var plain = new ByteArrayOutputStream();
    try (var file = FileChannel.open(Files.write(folder.resolve("in"), packed))) {
      var members = new GzipMembers(file, MOST_BYTES);
      for (GzipMembers.Run run; (run = members.next()) != null; ) {
        byte[] part = new byte[run.size() + run.packedSize()];
        assertThat(run.inflate(file, part)).isTrue();
        plain.write(part, 0, run.size());
      }
    }
    assertThat(plain.toByteArray()).isEqualTo(joined(MEDIUM, MEDIUM));
  }

  private String sameOutcome(byte[] bytes) throws IOException {
    Path file = Files.write(folder.resolve("in"), bytes);
    String expected = outcome(SequenceReader.open(file));
    for (Inflaters inflaters :
        List.of(
            new Inflaters(ForkJoinPool.commonPool(), 3, MOST_BYTES),
            new Inflaters(_ -> {}, 1, MOST_BYTES))) {
      assertThat(outcome(SequenceReader.open(file, inflaters))).isEqualTo(expected);
    }
    return expected;
  }

  /** How many records come out of damaged data depends on the size of the buffers. */
  private static String outcome(SequenceReader reader) {
    try {
      List<ReadForms.Read> reads = ReadForms.readAll(reader, 10_000);
      return reads.size() + " reads " + reads.hashCode();
    } catch (BadInputException e) {
      String message = String.valueOf(e.getMessage());
      return Stream.of("marker", "cut off", "other data")
          .filter(message::contains)
          .findAny()
          .orElse("damaged");
    }
  }

  /** Uncompressed, so that the headers of the content look like those of members. */
  private static byte[] stored(byte[] content) throws IOException {
    var packed = new ByteArrayOutputStream();
    try (var gzip =
        new GZIPOutputStream(packed) {
          {
            def.setLevel(0);
          }
        }) {
      gzip.write(content);
    }
    return packed.toByteArray();
  }

  private static byte[] joined(byte[]... parts) {
    var whole = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(whole::writeBytes);
    return whole.toByteArray();
  }

  private static byte[] fasta(int seed, int count) {
    var random = new Random(seed);
    List<String> records = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      records.add(">r" + i + "\n" + Sequences.random(random, "ACGT", 1000) + "\n");
    }
    return String.join("", records).getBytes(UTF_8);
  }
}
