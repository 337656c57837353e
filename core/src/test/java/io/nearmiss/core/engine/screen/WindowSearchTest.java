package io.nearmiss.core.engine.screen;

import static io.nearmiss.core.engine.screen.Cases.screen;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.engine.screen.seed.Sampling;
import io.nearmiss.core.engine.screen.seed.SharedKmerTable;
import io.nearmiss.core.engine.screen.seed.WorkSizes;
import io.nearmiss.core.engine.screen.verify.WindowCandidates;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Row;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Report;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("kernel")
class WindowSearchTest {
  private static final List<String> FILTERS =
      List.of("auto", "sampled", "tuple", "double", "multiple", "composition", "split", "scan");

  @ParameterizedTest
  @CsvSource({
    "1,0", "2,1", "5,1", "11,3", "12,0", "20,2", "25,2", "33,1", "48,3", "63,7", "64,2", "65,5",
    "100,30", "130,3"
  })
  void everyFilterGivesTheOraclesHitsInOrder(int window, int k) {
    var random = new Random(31L * window + k);
    int hits = 0;
    for (int round = 0; round < 6; round++) {
      SequenceBatch targets = Cases.targets(random, window < 12 ? 60 : 500);
      SequenceBatch reads = Cases.reads(random, targets, window);
      SearchSpec.Builder spec =
          screen(window, k)
              .set(Setting.REPORT, round % 3 == 2 ? Report.ENDS : Report.SITES)
              .forwardOnly(round % 5 == 4)
              .alphabet(round % 6 == 3 ? Alphabet.PROTEIN : Alphabet.DNA);
      List<Row> expected = Cases.expected(spec.build(), targets, reads);
      hits += expected.size();
      for (String filter : FILTERS) {
        Backend backend = round % 2 == 0 ? Backend.SCALAR : Backend.VECTOR;
        WorkSizes tight =
            new WorkSizes(
                8 + random.nextInt(40) + expected.size() / 20,
                20 + random.nextInt(200),
                20 + random.nextInt(200),
                random.nextBoolean() ? 0 : 1 << 20,
                1);
        Cases.check(
            spec.set(Setting.FILTER, filter).build(), targets, reads, backend, tight, expected);
      }
      Cases.check(
          spec.set(Setting.FILTER, "auto").build(),
          targets,
          reads,
          Backend.VECTOR,
          WorkSizes.withThreads(1),
          expected);
    }
    assertThat(hits).isPositive();
  }

  @ParameterizedTest
  @ValueSource(strings = {"blocks", "bit-vectors"})
  void anAbandonedScanEndsWithinAPieceOfTheTarget(String algorithm) {
    String genome = Sequences.repetitiveDna(new Random(9), 300_000);
    SearchSpec spec = screen(20, 2).set(Setting.ALGORITHM, algorithm).build();
    try (var source = ReferenceSource.of(SequenceBatch.of("genome", genome));
        var search = Planner.plan(spec, source, Backend.SCALAR);
        var filter = search.newFilter()) {
      filter.open(SequenceBatch.of("read", genome.substring(0, 60)), 0);
      var asked = new AtomicInteger();
      assertThat(filter.next(() -> asked.incrementAndGet() > 2)).isNull();
      // The whole scan has ten pieces, and asks after each.
      assertThat(asked.get()).isLessThan(8);
    }
  }

  @Test
  void bothScannersGiveTheOraclesHits() {
    var random = new Random(5);
    for (int round = 0; round < 10; round++) {
      SequenceBatch targets = Cases.targets(random, 400);
      SequenceBatch reads = Cases.reads(random, targets, 20);
      for (String algorithm : List.of("blocks", "bit-vectors")) {
        SearchSpec spec = screen(20, 2).set(Setting.ALGORITHM, algorithm).build();
        List<Row> expected = Cases.expected(spec, targets, reads);
        Cases.check(
            spec, targets, reads, Backend.SCALAR, new WorkSizes(50, 90, 70, 0, 1), expected);
      }
    }
  }

  /** Mismatches evenly spread leave the fewest whole tuples, at every phase of the sampling. */
  @ParameterizedTest
  @CsvSource({"48,3", "20,2", "25,2", "100,3"})
  void findsLoneWindowsWithExactlyKMismatches(int window, int k) {
    var random = new Random(window);
    String target = Sequences.random(random, "ACGT", 30_000);
    var read = new StringBuilder();
    for (int i = 0; i < 300; i++) {
      char[] piece = Sequences.piece(random, target, window).toCharArray();
      for (int piecesLeft = 1; piecesLeft <= k; piecesLeft++) {
        piece[piecesLeft * window / (k + 1) + random.nextInt(5) - 2] = 'N';
      }
      String letters = new String(piece);
      read.append(i % 2 == 0 ? letters : Sequences.reverseComplement(letters));
      read.append("N".repeat(k + 1 + random.nextInt(9)));
    }
    SequenceBatch targets = SequenceBatch.of("t", target);
    SequenceBatch reads = SequenceBatch.of("r", read.toString());
    List<Row> scanned =
        Searches.rows(run(screen(window, k).set(Setting.FILTER, "scan"), targets, reads));
    assertThat(scanned).hasSizeGreaterThanOrEqualTo(300);
    for (long smallReference : new long[] {0, 1 << 20}) {
      var limits = new WorkSizes(1 << 12, 1 << 11, 1 << 12, smallReference, 1);
      Cases.check(screen(window, k).build(), targets, reads, Backend.VECTOR, limits, scanned);
    }
  }

  @Test
  void caseAndUracilMatterOnlyWhereTheAlphabetSaysSo() {
    String letters = "ACGTTGCAAGCTTAGGCTAACGT";
    SequenceBatch target = SequenceBatch.of("t", letters);
    SequenceBatch lower = SequenceBatch.of("q", letters.toLowerCase(Locale.ROOT));
    SequenceBatch rna = SequenceBatch.of("q", letters.replace('T', 'u'));
    SearchSpec.Builder spec = screen(20, 0).set(Setting.FILTER, "sampled");
    assertThat(run(spec, target, rna).cigar(0)).isEqualTo("23=");
    assertThat(run(spec.alphabet(Alphabet.PROTEIN), target, lower).cigar(0)).isEqualTo("23=");
    assertThat(run(spec.alphabet(Alphabet.TEXT), target, lower).size()).isZero();
    assertThat(run(spec, lower, lower).cigar(0)).isEqualTo("23=");
  }

  @Test
  void aRunLongerThanItsPartIsOneHit() {
    var random = new Random(7);
    String target = Sequences.random(random, "ACGT", 40_000);
    var read = new StringBuilder(Sequences.reverseComplement(target));
    read.setCharAt(10_000, 'N');
    SequenceBatch targets = SequenceBatch.of("t", target);
    SequenceBatch reads = SequenceBatch.of("empty", "", "r", read.toString());
    var whole = new Row(1, 0, true, 0, 40_000, 0, 40_000, 1);
    var limits = new WorkSizes(64, 3000, 1000, 1 << 20, 1);
    Cases.check(screen(48, 3).build(), targets, reads, Backend.AUTO, limits, List.of(whole));
    assertThat(run(screen(48, 3), targets, reads).cigar(0)).isEqualTo("29999=1X10000=");
  }

  @Test
  void homopolymersComeInBoundedPiecesAndFallBackToAScan() {
    SequenceBatch polyA = SequenceBatch.of("a", "A".repeat(20_000));
    SequenceBatch read = SequenceBatch.of("a", "A".repeat(500));
    var limits = new WorkSizes(1000, 1 << 20, 1 << 16, 1 << 20, 1);
    try (var source = ReferenceSource.of(polyA);
        var search =
            new WindowSearch(
                screen(48, 3).build(),
                source.reference(Alphabet.DNA),
                Optional.empty(),
                Backend.AUTO,
                limits);
        var filter = search.newFilter();
        var verifier = search.newVerifier()) {
      int total = 0;
      filter.open(read, 0);
      for (WindowCandidates chunk = filter.next(); chunk != null; chunk = filter.next()) {
        assertThat(chunk.cells()).hasSizeLessThanOrEqualTo(2000);
        for (HitBatch hits = verifier.verify(chunk); hits != null; hits = verifier.more()) {
          assertThat(hits.sizeInBytes()).isLessThan(5000);
          total += hits.size();
        }
      }
      assertThat(total).as("one run a diagonal").isEqualTo((20_000 - 48) + (500 - 48) + 1);
      assertThat(search.stats().plans()).anyMatch(plan -> plan.contains("too many candidates"));
    }
  }

  @Test
  void longHitsInARepeatReachFarBeyondTheirPart() {
    var random = new Random(8);
    String repeat = Sequences.random(random, "ACGT", 171).repeat(30);
    SequenceBatch targets = SequenceBatch.of("t", Sequences.mutate(random, repeat, 20, false));
    String read = Sequences.mutate(random, repeat, 20, false);
    SequenceBatch reads = SequenceBatch.of("f", read, "r", Sequences.reverseComplement(read));
    List<Row> whole =
        Searches.rows(run(screen(48, 3).set(Setting.FILTER, "sampled"), targets, reads));
    assertThat(whole).anyMatch(row -> row.queryEnd() - row.queryStart() > 4000);
    for (String filter : List.of("sampled", "scan")) {
      SearchSpec spec = screen(48, 3).set(Setting.FILTER, filter).build();
      Cases.check(
          spec, targets, reads, Backend.SCALAR, new WorkSizes(500, 300, 999, 1 << 20, 1), whole);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {100_000, 1000})
  void probesSortedByBucketLoseNothing(int candidates) {
    var random = new Random(9);
    String target = Sequences.random(random, "ACGT", 20_000) + Sequences.repetitiveDna(random, 900);
    SequenceBatch targets = SequenceBatch.of("t", target);
    // More than one block of samples, with palindromes, Ns and the target's end.
    String read = Sequences.mutate(random, target.substring(16_000), 400, true);
    SequenceBatch reads = SequenceBatch.of("r", read);
    SearchSpec.Builder settings = screen(14, 2);
    List<Row> scanned = Searches.rows(run(settings.set(Setting.FILTER, "scan"), targets, reads));
    SearchSpec spec = settings.set(Setting.FILTER, "sampled").build();
    assertThat(
            Sampling.quickest(
                spec, target.length(), SharedKmerTable.TYPICAL_QUERY_LETTERS, Long.MAX_VALUE))
        .get()
        .matches(sampling -> sampling.repaysSorting(read.length()));
    var limits = new WorkSizes(candidates, 1 << 20, 1 << 16, 1 << 20, 1);
    Cases.check(spec, targets, reads, Backend.AUTO, limits, scanned);
  }

  @Test
  void aLargeReferenceIsStreamedUntilItsTablePays() {
    var random = new Random(11);
    SequenceBatch targets = SequenceBatch.of("t", Sequences.random(random, "ACGT", 100_000));
    var limits = new WorkSizes(1000, 1000, 1000, 0, 1);
    SearchSpec spec = screen(48, 3).build();
    SequenceBatch few = SequenceBatch.of("r", Sequences.random(random, "ACGT", 1000));
    SequenceBatch many = SequenceBatch.of("r", Sequences.random(random, "ACGT", 100_000));
    assertThat(Cases.check(spec, targets, few, Backend.AUTO, limits, List.of()).plans())
        .singleElement()
        .asString()
        .contains("streamed");
    assertThat(Cases.check(spec, targets, many, Backend.AUTO, limits, List.of()).plans())
        .anyMatch(plan -> plan.contains("reference stride"));
  }

  @Test
  void thePlannerScansOnlyWhereNoFilterHelps() {
    assertThat(WindowSearch.scans(screen(48, 3).build(), 5_000_000, Backend.AUTO)).isFalse();
    assertThat(WindowSearch.scans(screen(20, 2).build(), 5_000_000, Backend.AUTO)).isFalse();
    assertThat(WindowSearch.scans(screen(100, 30).build(), 5_000_000, Backend.AUTO)).isTrue();
    assertThat(WindowSearch.scans(screen(3, 2).build(), 1L << 33, Backend.AUTO)).isTrue();
  }

  @Test
  void candidatesInRandomSequencesAreAsExpected() {
    var random = new Random(13);
    SequenceBatch targets = SequenceBatch.of("t", Sequences.random(random, "ACGT", 100_000));
    SequenceBatch reads = SequenceBatch.of("r", Sequences.random(random, "ACGT", 10_000));
    List<Row> hits = Searches.rows(run(screen(25, 2), targets, reads));
    long[] counts = new long[3];
    List<String> filters = List.of("tuple", "double", "split");
    for (int i = 0; i < counts.length; i++) {
      SearchSpec spec = screen(25, 2).set(Setting.FILTER, filters.get(i)).build();
      SearchStats stats =
          Cases.check(spec, targets, reads, Backend.AUTO, WorkSizes.withThreads(1), hits);
      counts[i] = stats.candidates.sum();
      assertThat(counts[i] / stats.expectedCandidates.sum()).isBetween(0.7, 1.3);
    }
    assertThat(counts[0]).as("the paper's bound on the gain").isGreaterThan(40 * counts[1]);
  }

  @Test
  void emptyInputsHaveNoHits() {
    SequenceBatch some = SequenceBatch.of("s", "ACGTACGTAC");
    for (String filter : FILTERS) {
      for (SequenceBatch none : List.of(SequenceBatch.of(), SequenceBatch.of("e", ""))) {
        assertThat(run(screen(4, 1).set(Setting.FILTER, filter), some, none).size()).isZero();
        assertThat(run(screen(4, 1).set(Setting.FILTER, filter), none, some).size()).isZero();
      }
    }
  }

  @Test
  void refusesWhatItCannotServe() {
    assertRefused(
        screen(48, 3).set(Setting.FILTER, "offset"),
        "no filter offset; choose auto, sampled, tuple");
    assertRefused(screen(48, 3).set(Setting.ALGORITHM, "myers"), "no algorithm myers");
    assertRefused(
        screen(48, 3).set(Setting.ALGORITHM, "blocks").set(Setting.FILTER, "double"),
        "takes no filter");
    assertRefused(screen(48, 3).set(Setting.FILTER, "composition:13"), "is from 1 to 12");
    assertRefused(screen(48, 3).set(Setting.FILTER, "multiple:x"), "is from 1 to 8");
    assertRefused(screen(1_000_001, 3), "at most 1000000");
  }

  private static void assertRefused(SearchSpec.Builder spec, String message) {
    assertThatThrownBy(() -> WindowSearch.check(spec.build()))
        .isInstanceOf(BadSettingException.class)
        .hasMessageContaining(message);
  }

  private static HitBatch run(SearchSpec.Builder spec, SequenceBatch targets, SequenceBatch reads) {
    try (var source = ReferenceSource.of(targets);
        var search = Planner.plan(spec.build(), source, Backend.AUTO)) {
      return Searches.run(search, reads);
    }
  }
}
