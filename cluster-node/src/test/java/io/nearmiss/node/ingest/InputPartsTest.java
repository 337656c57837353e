package io.nearmiss.node.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import akka.util.ByteString;
import io.nearmiss.core.io.read.InputLimits;
import io.nearmiss.core.io.read.SequenceReader;
import io.nearmiss.core.io.write.Bgzf;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.SequenceBatch;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** An input's parts, each parsed by itself, hold what one parser finds in the whole. */
class InputPartsTest {
  private static final int READS = 400;

  enum Form {
    PLAIN,
    CRLF,
    GZIP,
    BGZF;

    byte[] of(String text) throws IOException {
      byte[] plain = (this == CRLF ? text.replace("\n", "\r\n") : text).getBytes(UTF_8);
      var out = new ByteArrayOutputStream();
      switch (this) {
        case PLAIN, CRLF -> out.write(plain);
        case GZIP -> {
          try (var gzip = new GZIPOutputStream(out)) {
            gzip.write(plain);
          }
        }
        case BGZF -> {
          for (int at = 0; at < plain.length; at += 999) {
            out.write(
                Bgzf.compress(Arrays.copyOfRange(plain, at, Math.min(plain.length, at + 999))));
          }
          out.write(Bgzf.endMarker());
        }
      }
      return out.toByteArray();
    }
  }

  @ParameterizedTest
  @EnumSource(Form.class)
  void partsHoldTheRecordsAndJoinIntoTheirFingerprint(Form form) throws IOException {
    for (int seed = 0; seed < 10; seed++) {
      boolean paired = seed % 2 == 1;
      byte[] input = form.of(fastq(seed));
      RawSource source = cut(input, paired, InputLimits.DEFAULT);
      Position reached = Position.START;
      int parts = 0;
      for (byte[] part; (part = nextPart(source)).length > 0; parts++) {
        assertThat(source.isFitForParts()).isTrue();
        reached = advance(reached, part);
        assertThat(paired && reached.reads() % 2 == 1).isFalse();
      }
      assertThat(parts).isGreaterThan(10);
      assertThat(reached).isEqualTo(endOf(input));
    }
  }

  @ParameterizedTest
  @EnumSource(Form.class)
  void whatFollowsDroppedPartsIsParsedAsTheRestOfTheWhole(Form form) throws IOException {
    byte[] whole = form.of(fastq(1));
    for (byte[] input :
        List.of(
            form.of(fastq(1) + "@bad\nACGT\n+\nIIIII\n"),
            Arrays.copyOf(whole, whole.length - 5),
            Arrays.copyOf(whole, whole.length - Bgzf.endMarker().length))) {
      RawSource source = cut(input, false, InputLimits.DEFAULT);
      Position reached = Position.START;
      for (int part = 0; part < 3; part++) {
        reached = advance(reached, nextPart(source));
        source.dropPart(reached);
      }
      nextPart(source);
      List<String> all =
          namesAndFault(
              new RawSource(new ByteArrayInputStream(input), "in", InputLimits.DEFAULT, 0, null));
      assertThat(all.getLast()).startsWith("in: ");
      assertThat(source.start()).isEqualTo(reached);
      assertThat(namesAndFault(source)).isEqualTo(all.subList((int) reached.reads(), all.size()));
    }
  }

  @ParameterizedTest
  @EnumSource(Form.class)
  void theLimitOnAnInputCountsItsDroppedParts(Form form) throws IOException {
    String text = fastq(2);
    var limits = new InputLimits(1000, text.length() - 1);
    RawSource source = cut(form.of(text), false, limits);
    source.dropPart(advance(Position.START, nextPart(source)));
    while (source.isFitForParts()) {
      assertThat(source.keepNext()).isNotNull();
    }
    assertThat(namesAndFault(source).getLast()).contains("the input, decompressed,");
  }

  @Test
  void otherFormatsAreLeftWholeForOneParser() throws IOException {
    for (String text : List.of(">a\nACGT\n", "@CO\tx\na\t4\t*\t0\t0\t*\t*\t0\t0\tACGT\tIIII\n")) {
      try (var source =
          new RawSource(
              new ByteArrayInputStream(Form.GZIP.of(text)), "in", InputLimits.DEFAULT, 0, null)) {
        assertThat(source.keepInParts(new RawSource.Cutting(1, 1, false))).isFalse();
        assertThat(namesAndFault(source)).containsExactly("a");
      }
    }
  }

  /** Qualities often start as a header or a separator does, and some headers as SAM's do. */
  private static String fastq(int seed) {
    var random = new Random(seed);
    var text = new StringBuilder();
    for (int read = 0; read < READS; read++) {
      int length = 5 + random.nextInt(60);
      text.append(read / 2 % 7 == 3 ? "@CO\tx\n" : "@r%d/%d x\n".formatted(read / 2, 1 + read % 2));
      random.ints(length, 0, 4).forEach(base -> text.append("ACGT".charAt(base)));
      text.append("\n+\n");
      random.ints(length, 0, 3).forEach(quality -> text.append("@+I".charAt(quality)));
      text.append('\n');
    }
    return text.toString();
  }

  private static RawSource cut(byte[] input, boolean paired, InputLimits limits) {
    var slow =
        new ByteArrayInputStream(input) {
          @Override
          public synchronized int read(byte[] output, int offset, int length) {
            return super.read(output, offset, Math.min(length, 1500));
          }
        };
    var source = new RawSource(slow, "in", limits, 0, null);
    assertThat(source.keepInParts(new RawSource.Cutting(300, 1000, paired))).isTrue();
    return source;
  }

  @Test
  void keptBytesOutlastTheReuseOfDroppedOnesAndNoneFollowTheClosing() throws IOException {
    byte[] bytes = new byte[700_000];
    new Random(1).nextBytes(bytes);
    var kept = new KeptBytes();
    for (int from : new int[] {0, 1}) {
      kept.add(ByteString.fromArray(bytes, from, bytes.length - from));
      kept.add(ByteString.emptyByteString());
    }
    kept.dropPart();
    ByteString rest = kept.poll();
    new KeptBytes().add(ByteString.fromArray(new byte[2 * bytes.length]));
    for (ByteString more; (more = kept.poll()).nonEmpty(); ) {
      rest = rest.concat(more);
    }
    assertThat(rest.toArray()).isEqualTo(Arrays.copyOfRange(bytes, 1, bytes.length));
    kept.close();
    assertThatThrownBy(kept::poll).hasMessage("the input was closed");
  }

  private static byte[] nextPart(RawSource source) throws IOException {
    var part = new ByteArrayOutputStream();
    for (ByteString chunk; (chunk = source.keepNext()) != null && chunk.nonEmpty(); ) {
      part.write(chunk.toArray());
    }
    return part.toByteArray();
  }

  private static Position advance(Position from, byte[] part) {
    var marks = new RecordMarks();
    long reads = from.reads();
    try (var reader = SequenceReader.open(new ByteArrayInputStream(part), "part")) {
      for (SequenceBatch batch; (batch = reader.next(500)) != null; reads += batch.size()) {
        for (int record = 0; record < batch.size(); record++) {
          marks.add(new Fingerprint().mark(batch, record), batch.length(record), true);
        }
      }
    }
    return RecordMarks.advance(from, reads, 0, marks.take());
  }

  private static Position endOf(byte[] input) {
    try (var reader = SequenceReader.open(new ByteArrayInputStream(input), "in")) {
      return Repeats.endOf(reader);
    }
  }

  private static List<String> namesAndFault(ReadSource source) {
    List<String> found = new ArrayList<>();
    try (source) {
      for (SequenceBatch batch; (batch = source.next(500)) != null; ) {
        IntStream.range(0, batch.size()).mapToObj(batch::name).forEach(found::add);
      }
    } catch (BadInputException e) {
      found.add(e.getMessage());
    }
    return found;
  }
}
