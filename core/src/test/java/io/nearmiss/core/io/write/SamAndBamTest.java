package io.nearmiss.core.io.write;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import htsjdk.samtools.SAMRecord;
import htsjdk.samtools.SamInputResource;
import htsjdk.samtools.SamReaderFactory;
import htsjdk.samtools.ValidationStringency;
import htsjdk.samtools.util.SequenceUtil;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.rank.Ranking;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Real searches, read back by htsjdk with its strict checks. */
class SamAndBamTest {
  private final Random random = new Random(5);

  @ParameterizedTest
  @EnumSource(names = {"MAP", "SCREEN"})
  void eachReadHasOnePrimaryLineThatRestoresIt(Mode mode) throws IOException {
    String genome = Sequences.repetitiveDna(random, 40_000);
    List<String> letters = new ArrayList<>(List.of(""));
    for (int i = 0; i < 200; i++) {
      String piece = Sequences.piece(random, genome, 60 + random.nextInt(40));
      String read = Sequences.mutate(random, piece, random.nextInt(6), true);
      letters.add(random.nextBoolean() ? read : Sequences.reverseComplement(read));
    }
    SequenceBatch reads = withQualities(Sequences.batch(letters));
    List<SAMRecord> lines = bothFormats(SearchSpec.of(mode).k(3).build(), genome, reads);

    List<SAMRecord> primaries =
        lines.stream().filter(line -> !line.isSecondaryOrSupplementary()).toList();
    assertThat(primaries).hasSize(reads.size()).hasSizeLessThan(lines.size());
    for (int i = 1; i < reads.size(); i++) {
      SAMRecord line = primaries.get(i);
      String original = Sequences.reverseComplement(Sequences.reverseComplement(letters.get(i)));
      if (!line.getReadUnmappedFlag() && original.matches("[ACGT]+")) {
        assertThat(line.getIntegerAttribute("NM"))
            .isEqualTo(SequenceUtil.calculateSamNmTag(line, genome.getBytes(US_ASCII)));
      }
      if (line.getReadNegativeStrandFlag()) {
        line.reverseComplement(true);
      }
      assertThat(line.getReadString()).isEqualToIgnoringCase(original);
      assertThat(line.getBaseQualityString()).isEqualTo(reads.qualities().text(i));
    }
  }

  @Test
  void aCigarOfMoreThan65535RunsSurvivesBam() throws IOException {
    String genome = Sequences.random(random, "ACGT", 700_000);
    char[] read = genome.toCharArray();
    for (int i = 10; i < read.length; i += 20) {
      read[i] = 'N';
    }
    SearchSpec spec = SearchSpec.of(Mode.SCREEN).build();
    List<SAMRecord> lines = bothFormats(spec, genome, SequenceBatch.of("r", new String(read)));
    assertThat(lines.getFirst().getCigar().numCigarElements()).isEqualTo(70_001);
  }

  private static List<SAMRecord> bothFormats(SearchSpec spec, String genome, SequenceBatch reads)
      throws IOException {
    try (var source = ReferenceSource.of(SequenceBatch.of("genome", genome));
        Search<?> search = Planner.plan(spec, source, Backend.SCALAR)) {
      Results results =
          Ranking.rank(
              spec, new Results(reads, Searches.run(search, reads), 0, reads.size(), false, 0));
      List<SAMRecord> sam = parse(OutputFormat.SAM.encoder(spec, search.catalog()), results);
      List<SAMRecord> bam = parse(OutputFormat.BAM.encoder(spec, search.catalog()), results);
      assertThat(bam.stream().map(SAMRecord::getSAMString))
          .isEqualTo(sam.stream().map(SAMRecord::getSAMString).toList());
      return bam;
    }
  }

  private static List<SAMRecord> parse(HitEncoder encoder, Results results) throws IOException {
    byte[] file =
        new ByteSink()
            .append(encoder.header())
            .append(encoder.encode(results))
            .append(encoder.footer())
            .take();
    try (var reader =
        SamReaderFactory.makeDefault()
            .validationStringency(ValidationStringency.STRICT)
            .open(SamInputResource.of(new ByteArrayInputStream(file)))) {
      return reader.iterator().toList();
    }
  }

  private SequenceBatch withQualities(SequenceBatch batch) {
    byte[] qualities = Sequences.random(random, "!5I~", batch.totalLetters()).getBytes(US_ASCII);
    return new SequenceBatch(
        batch.names(),
        batch.descriptions(),
        batch.letters(),
        new ByteRows(qualities, batch.letters().offsets()),
        null,
        batch.separators());
  }
}
