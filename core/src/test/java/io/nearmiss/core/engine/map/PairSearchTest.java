package io.nearmiss.core.engine.map;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Oracle;
import io.nearmiss.core.oracle.PairOracle;
import io.nearmiss.core.oracle.Row;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.rank.ReadGrouper;
import io.nearmiss.core.search.FragmentRule.Orientation;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.search.SearchSpec.Report;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.search.Stages;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PairSearchTest {
  private static final MapSearch.Bounds SMALL = new MapSearch.Bounds(7, 64, 1);

  @ParameterizedTest
  @EnumSource(Orientation.class)
  void rowsAreThoseOfTheOracle(Orientation orientation) {
    var random = new Random(orientation.name().hashCode());
    long paired = 0;
    long alone = 0;
    for (int round = 0; round < 40; round++) {
      int most = 30 + random.nextInt(round % 4 == 0 ? 3000 : 150);
      int least = random.nextBoolean() ? 0 : random.nextInt(most);
      SearchSpec spec =
          paired(orientation, least, most)
              .metric(round % 3 == 0 ? Metric.HAMMING : Metric.EDIT)
              .k(random.nextInt(round % 10 == 9 ? 18 : 5))
              .set(Setting.REPORT, round % 7 == 6 ? Report.ENDS : Report.SITES)
              .set(Setting.FILTER, round % 8 == 5 ? "scan" : SearchSpec.AUTO)
              .best(random.nextInt(3) == 0)
              .maxHits(random.nextInt(5) == 0 ? 3 : 0)
              .build();
      MapCase data = fragments(random, orientation, least, most, 25 + random.nextInt(60));
      HitBatch found = run(data, spec, round % 2 == 0 ? SMALL : MapSearch.Bounds.DEFAULT);
      List<Row> own = Oracle.hits(spec, data.reference(), data.reads());
      List<PairOracle.MateRow> expected = PairOracle.rows(spec, data.reads().size(), own);
      assertThat(PairOracle.rows(found)).as("round %d, %s", round, spec).isEqualTo(expected);
      paired += expected.stream().filter(row -> row.pair() > 0).count();
      alone += expected.stream().filter(row -> row.pair() == 0).count();
    }
    assertThat(List.of(paired, alone)).allMatch(count -> count > 300);
  }

  @Test
  void aUniqueMateSparesTheSearchOfARepetitiveOne() {
    var random = new Random(1);
    String repeat = Sequences.random(random, "ACGT", 60);
    var text = new StringBuilder();
    for (int copy = 0; copy < 300; copy++) {
      text.append(Sequences.random(random, "ACGT", 500)).append(repeat);
    }
    var reads =
        Sequences.batch(List.of(text.substring(5700, 5760), Sequences.reverseComplement(repeat)));
    try (var source = ReferenceSource.of(Sequences.batch(List.of(text.toString())));
        var search =
            MapSearch.plan(paired(Orientation.FR, 0, 500).k(2).build(), source, Backend.SCALAR)) {
      assertThat(Searches.rows(Searches.run(search, reads)))
          .extracting(Row::targetStart)
          .containsExactly(5700, 6100);
      assertThat(search.stats().candidates.sum()).isLessThan(10);
    }
  }

  @Test
  void aShoulderThatCrossesTheEdgeOfAWindowIsNoHit() {
    String unique = Sequences.random(new Random(4), "ACGT", 40);
    String mate = "C" + "A".repeat(20);
    // After the exact match, which is too near, the distance stays at 1 to the end of the As.
    var data =
        new MapCase(
            Sequences.batch(List.of(unique + mate + "A".repeat(200) + "G".repeat(50))),
            Sequences.batch(List.of(unique, Sequences.reverseComplement(mate))));
    SearchSpec spec = paired(Orientation.FR, 150, 500).k(1).build();
    assertThat(PairOracle.rows(run(data, spec, SMALL)))
        .isEqualTo(PairOracle.rows(spec, 2, Oracle.hits(spec, data.reference(), data.reads())))
        .map(row -> row.hit().targetEnd() + " in pair " + row.pair())
        .containsExactly("40 in pair 0", "61 in pair 0");
  }

  @Test
  void aFragmentWithVeryManyPairsComesInPiecesOfWholePairs() {
    SearchSpec spec = paired(Orientation.FR, 0, 100).metric(Metric.HAMMING).k(0).build();
    var reads = Sequences.batch(List.of("A".repeat(20), "T".repeat(20)));
    var data = new MapCase(Sequences.batch(List.of("A".repeat(1000))), reads);
    List<Results> pieces = pieces(data, spec, MapSearch.Bounds.DEFAULT);
    // A span of s letters fits 1001 - s times.
    assertThat(pieces.stream().mapToInt(piece -> piece.hits().size()).sum())
        .isEqualTo(2 * IntStream.rangeClosed(20, 100).map(span -> 1001 - span).sum());
    assertThat(pieces).hasSizeGreaterThan(2).allMatch(piece -> piece.hits().size() % 2 == 0);
  }

  @Test
  void eachMateOfTheBestPairHasItsOwnMappingQuality() {
    var random = new Random(2);
    String unique = Sequences.random(random, "ACGT", 40);
    String twice = Sequences.random(random, "ACGT", 40);
    String worse = (twice.charAt(0) == 'A' ? "C" : "A") + twice.substring(1);
    var data =
        new MapCase(
            Sequences.batch(List.of(unique + worse + twice)),
            Sequences.batch(List.of(unique, Sequences.reverseComplement(twice))));
    HitBatch hits =
        run(data, paired(Orientation.FR, 0, 500).metric(Metric.HAMMING).k(2).build(), SMALL);
    assertThat(
            IntStream.range(0, hits.size())
                .mapToObj(i -> hits.role(i) + " " + hits.mappingQuality(i)))
        .containsExactly("SECONDARY 0", "SECONDARY 0", "PRIMARY 60", "PRIMARY 20");
  }

  @Test
  void stoppingAtTheFirstHitFindsExactlyTheReadsWithHits() {
    var random = new Random(3);
    int matched = 0;
    for (int round = 0; round < 60; round++) {
      boolean mates = round % 3 == 0;
      SearchSpec spec =
          SearchSpec.of(Mode.MAP)
              .set(Setting.PAIRED, mates)
              .forwardOnly(!mates && round % 4 == 1)
              .metric(random.nextBoolean() ? Metric.HAMMING : Metric.EDIT)
              .k(random.nextInt(round % 10 == 9 ? 18 : 5))
              .build();
      MapCase data = MapCase.random(random, 1200, 20, 70, 8);
      List<Integer> expected =
          Oracle.hits(spec, data.reference(), data.reads()).stream()
              .map(row -> mates ? row.record() & ~1 : row.record())
              .distinct()
              .toList();
      assertThat(Searches.rows(run(data, spec.stoppingAtFirstHit(), SMALL)))
          .as("round %d, %s", round, spec)
          .extracting(Row::record)
          .isEqualTo(expected);
      matched += expected.size();
    }
    assertThat(matched).isBetween(200, 900);
  }

  private static SearchSpec.Builder paired(Orientation orientation, int least, int most) {
    return SearchSpec.of(Mode.MAP)
        .set(Setting.PAIRED, true)
        .set(Setting.ORIENTATION, orientation)
        .set(Setting.MIN_FRAGMENT, least)
        .set(Setting.MAX_FRAGMENT, most);
  }

  /** Fragments of lengths around the bounds, from two targets that share their repeats. */
  private static MapCase fragments(
      Random random, Orientation orientation, int least, int most, int longest) {
    String tandem = Sequences.random(random, "ACGT", 1 + random.nextInt(3));
    String text =
        Sequences.repetitiveDna(random, 600)
            + Sequences.mutate(random, tandem.repeat(90), 4, true)
            + Sequences.repetitiveDna(random, 300)
            + tandem.repeat(50)
            + Sequences.repetitiveDna(random, 200);
    int cut = random.nextInt(text.length());
    List<String> reads = new ArrayList<>();
    for (int i = 0; i < 10; i++) {
      int[] lengths = {least, most, longest, random.nextInt(most)};
      String fragment =
          Sequences.piece(random, text, Math.max(1, lengths[i % 4] + random.nextInt(5) - 2));
      fragment = random.nextBoolean() ? fragment : Sequences.reverseComplement(fragment);
      String left = fragment.substring(0, Math.min(fragment.length(), longest - random.nextInt(8)));
      String right =
          fragment.substring(Math.max(0, fragment.length() - longest + random.nextInt(8)));
      left = orientation == Orientation.RF ? Sequences.reverseComplement(left) : left;
      right = orientation == Orientation.FR ? Sequences.reverseComplement(right) : right;
      reads.add(Sequences.mutate(random, left, random.nextInt(3), random.nextBoolean()));
      reads.add(Sequences.mutate(random, right, random.nextInt(3), random.nextBoolean()));
    }
    return new MapCase(
        Sequences.batch(List.of(text.substring(0, cut), "", text.substring(cut))),
        Sequences.batch(reads));
  }

  private static HitBatch run(MapCase data, SearchSpec spec, MapSearch.Bounds bounds) {
    var all = new HitBatch.Builder();
    pieces(data, spec, bounds).forEach(piece -> all.addAll(piece.hits(), 0, piece.hits().size()));
    return all.take();
  }

  private static List<Results> pieces(MapCase data, SearchSpec spec, MapSearch.Bounds bounds) {
    List<Results> pieces = new ArrayList<>();
    try (var source = ReferenceSource.of(data.reference());
        var search = new MapSearch(spec, source, Backend.SCALAR, bounds).asAsked();
        var stages = new Stages<>(search);
        var grouper = new ReadGrouper(spec, data.reads())) {
      stages.run(data.reads(), grouper::add);
      grouper.finish();
      Stream.generate(grouper::poll).takeWhile(Objects::nonNull).forEach(pieces::add);
    }
    return pieces;
  }
}
