package io.nearmiss.core.io.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import htsjdk.samtools.SAMFileHeader;
import htsjdk.samtools.SAMFileWriterFactory;
import htsjdk.samtools.SAMRecord;
import io.nearmiss.core.io.read.ReadForms.Codec;
import io.nearmiss.core.io.read.ReadForms.Read;
import io.nearmiss.core.oracle.Sequences;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class SequenceReaderTest {
  private final Random random = new Random(1);
  private final List<Read> reads = ReadForms.reads(random, 60);
  private final List<Read> bare = reads.stream().map(Read::withoutQualities).toList();

  @Test
  void resavedTextGivesTheSameRecordsHoweverItIsCut() {
    Map<String, UnaryOperator<String>> forms =
        Map.of(
            "clean", text -> text,
            "CRLF", text -> text.replace("\n", "\r\n"),
            "CR", text -> text.replace("\n", "\r"),
            "no final newline", String::stripTrailing,
            "blank lines", text -> "\n \n" + text.replace("\n", "\n\n"),
            "trailing blanks", text -> text.replace("\n", " \t\n"),
            "byte-order marks", text -> "\ufeff" + text.replaceAll("(?m)^(.read/9)", "\ufeff$1"),
            "DOS end of file", text -> text + "\u001a");
    forms.forEach(
        (name, form) -> {
          assertReads(name, form.apply(ReadForms.fastq(reads)).getBytes(UTF_8), reads);
          assertReads(name, form.apply(ReadForms.wrappedFastq(reads)).getBytes(UTF_8), reads);
          assertReads(name, form.apply(ReadForms.fasta(reads)).getBytes(UTF_8), bare);
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void wideEncodingsAreReadByTheirMarkAndRefusedWithoutOne(Charset charset) {
    byte[] bytes = ("\ufeff" + ReadForms.fastq(reads)).getBytes(charset);
    assertReads(charset.name(), bytes, reads);
    assertReads(charset.name(), Codec.GZIP.compress(bytes), reads);
    for (String text : List.of(ReadForms.fastq(reads), ReadForms.fasta(reads))) {
      assertThatThrownBy(() -> ReadForms.read(text.getBytes(charset)))
          .hasMessageContaining("without a byte-order mark");
    }
  }

  @ParameterizedTest
  @EnumSource
  void archivesMayHaveManyMembersThatEndAnywhere(Codec codec) throws IOException {
    String text = ReadForms.fastq(reads);
    var joined = new ByteArrayOutputStream();
    for (String part :
        List.of(text.substring(0, 2), "", text.substring(2, 999), text.substring(999))) {
      joined.write(codec.compress(part.getBytes(UTF_8)));
    }
    assertReads(codec.name(), joined.toByteArray(), reads);
  }

  @ParameterizedTest
  @EnumSource(names = {"GZIP", "BGZF"})
  void largeFilesAreKnownByContent(Codec codec, @TempDir Path folder) throws IOException {
    List<Read> many = ReadForms.reads(random, 5000);
    Path file =
        Files.write(folder.resolve("x.bam"), codec.compress(ReadForms.fastq(many).getBytes(UTF_8)));
    assertThat(ReadForms.readAll(SequenceReader.open(file), 50_000)).isEqualTo(many);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void samAndBamGiveEachReadOnceAsSequenced(boolean binary) {
    assertReads("binary " + binary, ReadForms.samOrBam(reads, binary), reads);
  }

  @Test
  void samNeedsNoHeader() {
    assertThat(ReadForms.read("r\t4\t*\t0\t0\t*\t*\t0\t0\tACGT\t*\tSM:Z:a b\tch:i:7\n"))
        .containsExactly(new Read("r", "SM:Z:a b\tch:i:7", "ACGT", ""));
  }

  @Test
  void bamArraysKeepTheirSign() {
    var header = new SAMFileHeader();
    var record = new SAMRecord(header);
    record.setReadName("r");
    record.setReadUnmappedFlag(true);
    record.setUnsignedArrayAttribute("ML", new byte[] {1, -1});
    record.setAttribute("mv", new byte[] {1, -1});
    var bytes = new ByteArrayOutputStream();
    try (var writer = new SAMFileWriterFactory().makeBAMWriter(header, true, bytes)) {
      writer.addAlignment(record);
    }
    assertThat(ReadForms.read(bytes.toByteArray()).getFirst().description().split("\t"))
        .containsExactlyInAnyOrder("ML:B:C,1,255", "mv:B:c,1,-1");
  }

  @Test
  void fastaKeepsCaseAndDropsBlanksAndComments() {
    assertThat(ReadForms.read(";old\n> a\tb c\nac gT\u00a0u\n;note\n \tNN-*\n>empty\n>last"))
        .containsExactly(
            new Read("a", "b c", "acgTuNN-*", ""),
            new Read("empty", "", "", ""),
            new Read("last", "", "", ""));
  }

  @Test
  void latinHeadersBecomeUtf8AndNamesStayWhole() {
    String name = "é" + "n".repeat(5000);
    String text = ">" + name + " café\nAC\n";
    assertThat(ReadForms.read(text.getBytes(ISO_8859_1)))
        .isEqualTo(ReadForms.read(text))
        .containsExactly(new Read(name, "café", "AC", ""));
  }

  @Test
  void aLineMayHoldMegabases() {
    String letters = Sequences.random(random, "ACGT", 1009).repeat(9000);
    var read = new Read("long", "", letters, "I".repeat(letters.length()));
    var after = new Read("b", "", "AC", "");
    for (String tail : List.of("", " ".repeat(2_500_000))) {
      String fasta = ">long\n" + letters + tail + "\n>b\nAC\n";
      assertThat(ReadForms.read(fasta).equals(List.of(read.withoutQualities(), after))).isTrue();
    }
    assertThat(ReadForms.read(ReadForms.fastq(List.of(read))).equals(List.of(read))).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {-2, -1, 0, 1})
  void whereAChunkEndsInALongLineMakesNoDifference(int shift) {
    String start = Sequences.random(random, "ACGT", 1024).repeat(1280).substring(3 + 2 + shift);
    for (String blank : List.of(" ", "\u00a0", "\r\n", "\n;note\n")) {
      assertThat(
              ReadForms.read(">a\n" + start + "CG" + blank + "TT")
                  .getFirst()
                  .letters()
                  .equals(start + "CGTT"))
          .isTrue();
    }
    assertThatThrownBy(() -> ReadForms.read(">a\n" + start + "CG>b\nTT"))
        .hasMessageContaining("holds '>'");
  }

  @Test
  void emptyInputsHaveNoRecords() {
    assertThat(ReadForms.read("")).isEmpty();
    assertThat(ReadForms.read("\ufeff\r\n")).isEmpty();
    assertThat(ReadForms.read(Codec.GZIP.compress(new byte[0]))).isEmpty();
  }

  @Test
  void emptyReadsStillCloseABatch(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("empty.fa"), ">r\n".repeat(100_000));
    try (var reader = SequenceReader.open(file)) {
      assertThat(reader.next(1000).size()).isBetween(1, 10_000);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aStalledSourceYieldsItsWholeRecords(boolean gzip) throws IOException {
    Pipe pipe = Pipe.open();
    OutputStream raw = Channels.newOutputStream(pipe.sink());
    OutputStream out = gzip ? new GZIPOutputStream(raw, true) : raw;
    try (var reader = SequenceReader.open(Channels.newInputStream(pipe.source()), "pipe")) {
      out.write("@a\nAC\n+\nII\n@b\nGG\n+\nI".getBytes(UTF_8));
      out.flush();
      assertThat(reader.next(1000).letters().bytes()).asString(UTF_8).isEqualTo("AC");
      out.write("#\n".getBytes(UTF_8));
      out.flush();
      assertThat(reader.next(1000).qualities().text(0)).isEqualTo("I#");
      out.close();
      assertThat(reader.next(1000)).isNull();
    }
  }

  private void assertReads(String form, byte[] bytes, List<Read> expected) {
    for (int most : new int[] {3, 500, 1 << 20}) {
      var reader = SequenceReader.open(ReadForms.trickle(bytes, new Random(most), most), "in");
      assertThat(ReadForms.readAll(reader, 1 + random.nextInt(2000))).as(form).isEqualTo(expected);
    }
  }
}
