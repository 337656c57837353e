package io.nearmiss.core.engine.gapped;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nearmiss.core.align.AlignAlgorithm;
import io.nearmiss.core.align.Aligner;
import io.nearmiss.core.align.extend.Steps;
import io.nearmiss.core.align.scoring.AlignMode;
import io.nearmiss.core.align.scoring.AlignSpec;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.backend.opencl.OpenClTests;
import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.engine.gapped.seed.Lookups;
import io.nearmiss.core.engine.gapped.seed.SeedPlan;
import io.nearmiss.core.engine.gapped.seed.SeedTable;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.HitCodec;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Row;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.rank.ReadGrouper;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.search.Verifier;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("kernel")
public class GappedSearchTest {
  private final Random random = new Random(12);

  @ParameterizedTest
  @CsvSource({
    "48, 3", "24, 2", "25, 1", "20, 5", "12, 3", "9, 2", "40, 10", "31, 0", "3, 0", "64, 7"
  })
  void hitsAreCompleteAndSound(int window, int k) {
    int anchors = 0;
    for (int seed = 0; seed < Integer.getInteger("nearmiss.seeds", 5); seed++) {
      var source = new Random(31L * seed + window);
      String genome = Sequences.repetitiveDna(source, 400);
      int cut = source.nextInt(genome.length());
      SequenceBatch targets =
          Sequences.batch(
              List.of(
                  genome.substring(0, cut),
                  genome.substring(cut),
                  Sequences.piece(source, genome, window - 1)));
      SequenceBatch reads = reads(source, genome, 4, 160);
      SearchSpec spec = gapped().window(window).k(k).forwardOnly(seed % 5 == 4).build();
      anchors +=
          GappedRules.check(spec, targets, reads, search(spec, targets, reads, Backend.VECTOR));
    }
    assertThat(anchors).isGreaterThan(50);
  }

  @ParameterizedTest
  @ValueSource(strings = {"A", "CA", "GAT", "ACGGTCAT"})
  void repeatsThatFillLongBucketsLoseNoAnchor(String unit) {
    var genome = new StringBuilder();
    while (genome.length() < 660 * unit.length()) {
      genome
          .append(unit.repeat((10 + random.nextInt(40)) / unit.length() + 1))
          .append(Sequences.random(random, "ACGT", 4));
    }
    SequenceBatch targets = SequenceBatch.of("t", genome.toString());
    String read = unit.repeat(90 / unit.length());
    SequenceBatch reads = Sequences.batch(List.of(read, read, Sequences.noisy(random, read, 0.05)));
    SearchSpec spec = gapped().window(32).k(2).forwardOnly(true).build();
    assertThat(
            GappedRules.check(spec, targets, reads, search(spec, targets, reads, Backend.VECTOR)))
        .isPositive();
  }

  @Test
  void everyWayGivesTheSameBytes() {
    OpenClTests.requireDevice();
    String genome = Sequences.repetitiveDna(random, 5000);
    SequenceBatch targets = SequenceBatch.of("t", genome);
    SequenceBatch reads = reads(random, genome, 6, 3500);
    SearchSpec spec = gapped().build();
    byte[] expected = HitCodec.pack(search(spec, targets, reads, Backend.SCALAR));
    assertThat(expected).hasSizeGreaterThan(1000);
    for (Backend backend : List.of(Backend.VECTOR, Backend.OPENCL)) {
      assertThat(HitCodec.pack(search(spec, targets, reads, backend)))
          .as("%s", backend)
          .isEqualTo(expected);
    }
    assertThat(
            HitCodec.pack(
                search(
                    gapped().set(Setting.FILTER, "scan").build(), targets, reads, Backend.VECTOR)))
        .isEqualTo(expected);
    try (var source = ReferenceSource.of(targets);
        var forgetful = keepingNoCigars(spec, source)) {
      assertThat(HitCodec.pack(Searches.run(forgetful, reads))).isEqualTo(expected);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 0.05, 0.1, 0.14})
  void aNoisyCopyOfAGeneIsOneHitWithTheBestScore(double errors) {
    var plain =
        new Aligner(
            new AlignSpec(AlignMode.LOCAL, Steps.SCORING), AlignAlgorithm.AUTO, Backend.SCALAR);
    for (int i = 0; i < 4; i++) {
      String gene = dna(1400);
      String read = dna(100) + Sequences.noisy(random, gene, errors) + dna(100);
      HitBatch hits = search(gene, read);
      assertThat(hits.size()).isOne();
      assertThat((long) hits.score(0))
          .isEqualTo(plain.score(read.getBytes(US_ASCII), gene.getBytes(US_ASCII)).value());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {12, 25, 40, 70, 150, 400})
  void aHitCrossesALongGapOrAStretchOfNoise(int length) {
    String left = dna(600);
    String middle = dna(length);
    String right = dna(600);
    for (HitBatch hits :
        List.of(
            search(left + middle + right, left + right),
            search(left + right, left + middle + right),
            search(left + middle + right, left + Sequences.noisy(random, middle, 0.4) + right))) {
      assertThat(hits.size()).isOne();
      assertThat(hits.matches(0)).isGreaterThanOrEqualTo(1200);
      assertThat(hits.score(0)).isGreaterThanOrEqualTo(2400 - 4 - 2 * length);
    }
  }

  @Test
  void aGapOfAnyLengthIsOneRun() {
    for (int length = 1; length < 130; length++) {
      String left = dna(200);
      String right = dna(200);
      String longer = left + dna(length) + right;
      assertThat(search(longer, left + right).cigar(0)).matches("\\d+=" + length + "D\\d+=");
      assertThat(search(left + right, longer).cigar(0)).matches("\\d+=" + length + "I\\d+=");
    }
  }

  @Test
  void copiesAndChimerasAreHitsOfTheirOwn() {
    String gene = dna(500);
    HitBatch hits = search(gene, gene + gene + Sequences.reverseComplement(gene));
    assertThat(Searches.rows(hits))
        .containsExactly(
            new Row(0, 0, false, 0, 500, 0, 500, 0),
            new Row(0, 0, false, 500, 1000, 0, 500, 0),
            new Row(0, 0, true, 1000, 1500, 0, 500, 0));
  }

  @Test
  void bestKeepsTheTopScoresOfEachStretch() {
    String one = dna(400);
    String other = dna(200);
    String sibling =
        one.substring(0, 200)
            + Sequences.reverseComplement(one.substring(200, 203))
            + "A"
            + one.substring(203);
    SequenceBatch reads = SequenceBatch.of("r", one + dna(50) + other);
    SearchSpec spec = gapped().best(true).build();
    try (var grouper = new ReadGrouper(spec, reads)) {
      grouper.add(
          search(spec, Sequences.batch(List.of(sibling, one, other, one)), reads, Backend.VECTOR));
      grouper.finish();
      HitBatch best = grouper.poll().hits();
      assertThat(
              IntStream.range(0, best.size())
                  .mapToObj(
                      hit ->
                          best.sequence(hit)
                              + " "
                              + best.role(hit)
                              + " "
                              + best.mappingQuality(hit)))
          .containsExactly("1 PRIMARY 0", "3 SECONDARY 0", "2 SUPPLEMENTARY 30");
    }
  }

  @Test
  void shortcutsLoseNoRead() {
    String genome = Sequences.repetitiveDna(random, 3000);
    SequenceBatch targets =
        Sequences.batch(
            IntStream.range(0, 50)
                .mapToObj(_ -> Sequences.mutate(random, genome, 60, true))
                .toList());
    SequenceBatch reads = reads(random, genome, 80, 70);
    List<Integer> expected = readsHit(search(gapped().build(), targets, reads, Backend.VECTOR));
    assertThat(expected).hasSizeBetween(10, 75);
    SearchSpec first = gapped().build().stoppingAtFirstHit();
    assertThat(readsHit(search(first, targets, reads, Backend.VECTOR))).isEqualTo(expected);
    // Calls also take distant hits, which hold no anchor.
    assertThat(readsHit(search(SearchSpec.of(Mode.DETECT).build(), targets, reads, Backend.VECTOR)))
        .containsAll(expected);
  }

  @Test
  void anAbandonedReadStopsTheVerifier() {
    SequenceBatch gene = SequenceBatch.of("g", dna(500));
    try (var source = ReferenceSource.of(gene);
        var search = keepingNoCigars(gapped().build(), source);
        Filter<Lookups> filter = search.newFilter();
        Verifier<Lookups> verifier = search.newVerifier()) {
      var abandoned = new AtomicBoolean();
      filter.open(gene, 0);
      Lookups lookups = filter.next(abandoned::get);
      abandoned.set(true);
      assertThatThrownBy(() -> verifier.verify(lookups)).isInstanceOf(CancellationException.class);
    }
  }

  @Test
  void settingsThatCannotBeServedAreRefused() {
    for (SearchSpec.Builder spec :
        List.of(
            gapped().k(13),
            gapped().window(1001),
            gapped().alphabet(Alphabet.PROTEIN),
            gapped().set(Setting.FILTER, "double"),
            gapped().set(Setting.ALGORITHM, "blocks"),
            gapped().set(Setting.REPORT, SearchSpec.Report.ENDS))) {
      assertThatThrownBy(() -> GappedSearch.check(spec.build()))
          .isInstanceOf(BadSettingException.class)
          .hasMessageStartingWith("gapped hits ");
    }
    assertThat(SearchSpec.ofComparison().metric(SearchSpec.Metric.EDIT).build())
        .isEqualTo(gapped().window(48).k(3).build());
  }

  public static SearchSpec.Builder gapped() {
    return SearchSpec.of(Mode.SCREEN).metric(SearchSpec.Metric.EDIT);
  }

  static HitBatch search(
      SearchSpec spec, SequenceBatch targets, SequenceBatch reads, Backend backend) {
    try (var source = ReferenceSource.of(targets);
        Search<?> search = Planner.plan(spec, source, backend)) {
      HitBatch hits = Searches.run(search, reads);
      OpenClTests.assertNoFallback(search.stats());
      return hits;
    }
  }

  private static HitBatch search(String target, String read) {
    return search(
        gapped().build(),
        SequenceBatch.of("t", target),
        SequenceBatch.of("r", read),
        Backend.VECTOR);
  }

  private static List<Integer> readsHit(HitBatch hits) {
    return Searches.rows(hits).stream().map(Row::record).distinct().toList();
  }

  private static SequenceBatch reads(Random random, String genome, int count, int length) {
    List<String> reads = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String piece = Sequences.piece(random, genome, length / 2 + random.nextInt(length / 2));
      String read =
          Sequences.random(random, "ACGT", random.nextInt(3))
              + Sequences.mutate(random, piece, random.nextInt(1 + piece.length() / 6), true);
      read = random.nextBoolean() ? read : Sequences.reverseComplement(read);
      reads.add(i % 3 == 0 ? read.toLowerCase(Locale.ROOT) : read);
    }
    return Sequences.batch(reads);
  }

  private String dna(int length) {
    return Sequences.random(random, "ACGT", length);
  }

  private static GappedSearch keepingNoCigars(SearchSpec spec, ReferenceSource source) {
    var table = new SeedTable(source.reference(Alphabet.DNA), SeedPlan.of(spec), true, 1);
    return new GappedSearch(spec, table, Backend.VECTOR, 0, new SearchStats());
  }
}
