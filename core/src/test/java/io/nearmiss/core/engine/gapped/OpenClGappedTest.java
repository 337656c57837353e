package io.nearmiss.core.engine.gapped;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.backend.opencl.CpuFallback;
import io.nearmiss.core.backend.opencl.Oclgrind;
import io.nearmiss.core.backend.opencl.OpenClTests;
import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.HitCodec;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.SequenceBatch;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OpenClGappedTest {
  private static final SearchSpec DEFAULT = GappedSearchTest.gapped().build();

  @Test
  void noisyReadsWithRepeatsUnknownsAndEndsGetTheProcessorsHits() {
    OpenClTests.requireDevice();
    var random = new Random(1);
    for (SearchSpec spec :
        List.of(
            DEFAULT,
            GappedSearchTest.gapped().forwardOnly(true).set(Setting.FILTER, "scan").build(),
            GappedSearchTest.gapped().window(30).k(0).build(),
            GappedSearchTest.gapped().window(200).k(16).build(),
            SearchSpec.of(Mode.DETECT).build(),
            DEFAULT.stoppingAtFirstHit())) {
      String genome =
          Sequences.repetitiveDna(random, 3000) + Sequences.random(random, "ACGT", 9000);
      SequenceBatch targets =
          Sequences.batch(List.of(genome.substring(0, 2000), "", "ACGTN", genome.substring(2000)));
      List<String> reads = new ArrayList<>(List.of("", "ACG", genome.substring(0, 48)));
      for (int i = 0; i < 24; i++) {
        String piece =
            Sequences.piece(random, genome, 40 + random.nextInt(i % 2 == 0 ? 300 : 6000));
        String read = Sequences.mutate(random, piece, random.nextInt(1 + piece.length() / 8), true);
        read = random.nextBoolean() ? read : Sequences.reverseComplement(read);
        reads.add(i % 3 == 0 ? read.toLowerCase(Locale.ROOT) : read);
      }
      assertAsOnTheProcessor(spec, targets, Sequences.batch(reads));
    }
  }

  @Test
  void bucketsAndBatchesTooLongForOneLaunchLoseNothing() {
    OpenClTests.requireDevice();
    var random = new Random(2);
    String gene =
        Sequences.random(random, "ACGT", 100)
            + "A".repeat(20)
            + Sequences.random(random, "ACGT", 100);
    SequenceBatch targets =
        SequenceBatch.of(
            "a", "A".repeat(5000), "b", ("A".repeat(22) + "CGTC").repeat(150), "t", gene);
    String blank = "N".repeat(1 << 21);
    assertAsOnTheProcessor(
        DEFAULT,
        targets,
        Sequences.batch(
            List.of(gene.substring(80, 140), blank, gene.substring(3, 90) + gene.substring(94))));
  }

  @Test
  void moreHitsThanItsLaunchesHoldLoseNothing() {
    OpenClTests.requireDevice();
    var random = new Random(4);
    String unit = Sequences.random(random, "ACGT", 150);
    List<String> copies =
        Stream.generate(() -> Sequences.mutate(random, unit, 4, true)).limit(30).toList();
    SequenceBatch targets = Sequences.batch(copies);
    SequenceBatch reads =
        Sequences.batch(List.of(unit, unit.substring(70), "ACGT", unit + unit, copies.get(3)));
    // Room for one seed in a launch, and for about a dozen.
    for (long limit : new long[] {340_000, 4_000_000}) {
      assertThat(
              OpenClTests.withMaxAllocation(
                  limit, () -> GappedSearchTest.search(DEFAULT, targets, reads, Backend.OPENCL)))
          .usingRecursiveComparison()
          .isEqualTo(GappedSearchTest.search(DEFAULT, targets, reads, Backend.SCALAR));
    }
  }

  @Test
  void aFailingDeviceHandsItsWorkToTheProcessor() {
    OpenClTests.requireDevice();
    var random = new Random(3);
    String gene = Sequences.random(random, "ACGT", 600);
    SequenceBatch targets = SequenceBatch.of("t", gene);
    SequenceBatch reads =
        Sequences.batch(
            Stream.generate(() -> Sequences.mutate(random, gene, 20, true)).limit(30).toList());
    byte[] expected =
        HitCodec.pack(GappedSearchTest.search(DEFAULT, targets, reads, Backend.SCALAR));
    // Too small for the table, for the look-ups, and for an extension.
    for (long limit : new long[] {1000, 20_000, 100_000}) {
      try (var source = ReferenceSource.of(targets);
          Search<?> search =
              OpenClTests.withMaxAllocation(
                  limit, () -> Planner.plan(DEFAULT, source, Backend.OPENCL))) {
        assertThat(HitCodec.pack(Searches.run(search, reads))).isEqualTo(expected);
        assertThat(search.stats().plans()).contains(CpuFallback.NOTE);
      }
    }
  }

  @Test
  void oclgrindFindsNoFault(@TempDir Path folder) throws Exception {
    Oclgrind.assertClean(TinySearch.class, folder);
  }

  static final class TinySearch implements Runnable {
    @Override
    public void run() {
      String gene = Sequences.random(new Random(2), "ACGT", 120);
      String gapped = gene.substring(0, 60) + gene.substring(63);
      assertAsOnTheProcessor(
          DEFAULT,
          SequenceBatch.of("t", gene),
          SequenceBatch.of(
              "r",
              gapped,
              "s",
              Sequences.reverseComplement(
                  "TT" + gene.substring(0, 9) + "N" + gene.substring(9, 70))));
    }
  }

  private static void assertAsOnTheProcessor(
      SearchSpec spec, SequenceBatch targets, SequenceBatch reads) {
    HitBatch expected = GappedSearchTest.search(spec, targets, reads, Backend.SCALAR);
    HitBatch found = GappedSearchTest.search(spec, targets, reads, Backend.OPENCL);
    assertThat(found.fields()).as("%s", spec).isNotEmpty().isEqualTo(expected.fields());
    assertThat(found.cigars()).isEqualTo(expected.cigars());
  }
}
