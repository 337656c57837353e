package io.nearmiss.core.engine.map;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.map.MapSearch.Bounds;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.index.IndexFile;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Row;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.search.SearchSpec.Report;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.SequenceBatch;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("kernel")
class MapSearchTest {
  private static final Bounds TINY = new Bounds(7, 16, 1);

  private static SearchSpec.Builder map(Metric metric) {
    return SearchSpec.of(Mode.MAP).metric(metric);
  }

  @Test
  void reportsTheDocumentedExample() {
    var example =
        new MapCase(SequenceBatch.of("t", "CAGATAAGAGAA"), SequenceBatch.of("q", "GATAA"));
    SearchSpec.Builder spec = map(Metric.EDIT).k(1).forwardOnly(true);
    HitBatch sites = example.run(spec.build(), Backend.SCALAR, Bounds.DEFAULT);
    assertThat(Searches.rows(sites))
        .containsExactly(new Row(0, 0, false, 0, 5, 2, 7, 0), new Row(0, 0, false, 0, 5, 7, 12, 1));
    assertThat(sites.cigar(1)).isEqualTo("2=1X2=");
    HitBatch ends =
        example.run(spec.set(Setting.REPORT, Report.ENDS).build(), Backend.SCALAR, Bounds.DEFAULT);
    assertThat(Searches.rows(ends)).extracting(Row::targetEnd).containsExactly(6, 7, 8, 12);
  }

  @ParameterizedTest
  @EnumSource(Metric.class)
  void everyFilterBackendAndChunkSizeGivesTheOraclesHits(Metric metric) {
    List<String> filters =
        metric == Metric.EDIT
            ? List.of("auto", "bpr", "mflbpr", "offset", "scan")
            : List.of("auto", "offset", "scan");
    int hits = 0;
    for (int seed = 0; seed < 18; seed++) {
      var random = new Random(seed);
      int k = new int[] {0, 1, 2, 3, 4, 5, 8, 15, 16}[seed % 9];
      int length = (k + 1) * (5 + random.nextInt(k > 5 ? 10 : 45));
      MapCase data = MapCase.random(random, 300 + random.nextInt(3000), 14, length, k);
      SearchSpec.Builder spec =
          map(metric).k(k).set(Setting.REPORT, seed % 2 == 1 ? Report.ENDS : Report.SITES);
      HitBatch expected = data.run(spec.build(), Backend.VECTOR, Bounds.DEFAULT);
      data.assertRight(spec.build(), expected);
      hits += expected.size();
      MapCase.assertSame(data.run(spec.build(), Backend.VECTOR, TINY), expected);
      for (String filter : filters) {
        MapCase.assertSame(
            data.run(spec.set(Setting.FILTER, filter).build(), Backend.SCALAR, TINY), expected);
      }
    }
    assertThat(hits).isGreaterThan(1000);
  }

  @ParameterizedTest
  @CsvSource({"EDIT,auto", "EDIT,mflbpr", "HAMMING,auto"})
  void crowdsOfNearCopiesFillTheVectors(Metric metric, String filter) {
    for (int seed = 0; seed < 8; seed++) {
      var random = new Random(seed);
      int k = 1 + seed % 5;
      String unit = Sequences.random(random, "ACGT", (k + 1) * (7 + 2 * seed));
      var text = new StringBuilder();
      for (int copy = 0; copy < 150; copy++) {
        text.append(Sequences.mutate(random, unit, random.nextInt(k + 3), copy % 2 == 0));
      }
      var data =
          new MapCase(
              SequenceBatch.of("t", text.toString()),
              Sequences.batch(List.of(unit, Sequences.mutate(random, unit, 1, true))));
      SearchSpec spec = map(metric).k(k).set(Setting.FILTER, filter).build();
      data.assertRight(spec, data.run(spec, Backend.VECTOR, Bounds.DEFAULT));
    }
  }

  @ParameterizedTest
  @EnumSource(Metric.class)
  void stridedIndexesLoseNothing(Metric metric, @TempDir Path folder) {
    for (int stride : new int[] {2, 3, 4, 7, 16, 64}) {
      MapCase data = MapCase.random(new Random(stride), 4000, 20, 120, 4);
      SearchSpec spec = map(metric).build();
      Path file = folder.resolve(stride + ".nmi");
      try (var source = ReferenceSource.of(data.reference())) {
        IndexFile.write(source, stride, 2, file);
      }
      try (var source = ReferenceSource.of(List.of(file), _ -> {});
          var search = MapSearch.plan(spec, source, Backend.VECTOR)) {
        data.assertRight(spec, Searches.run(search, data.reads()));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"EDIT,0.04", "EDIT,0.1", "EDIT,0.25", "HAMMING,0.1"})
  void longReadsWithManyErrors(Metric metric, double rate) {
    var random = new Random(5);
    String text = Sequences.repetitiveDna(random, 3000);
    int edits = (int) (rate * 1300);
    List<String> reads =
        List.of(
            Sequences.mutate(random, text.substring(0, 1400), edits, metric == Metric.EDIT),
            Sequences.mutate(random, text.substring(1600), edits / 2, metric == Metric.EDIT),
            Sequences.random(random, "ACGT", 700));
    var data = new MapCase(SequenceBatch.of("t", text), Sequences.batch(reads));
    SearchSpec spec = map(metric).errorRate(rate).build();
    HitBatch hits = data.run(spec, Backend.VECTOR, Bounds.DEFAULT);
    assertThat(hits.size()).isPositive();
    data.assertRight(spec, hits);
  }

  @ParameterizedTest
  @EnumSource(Metric.class)
  void aReadWithMoreHitsThanFitInAChunk(Metric metric) {
    var data =
        new MapCase(
            SequenceBatch.of("t", "A".repeat(60_000)), SequenceBatch.of("q", "A".repeat(50)));
    HitBatch hits = data.run(map(metric).build(), Backend.VECTOR, Bounds.DEFAULT);
    assertThat(hits.size()).isEqualTo(60_000 - 50 + 1);
    assertThat(hits.targetEnd(hits.size() - 1)).isEqualTo(60_000);
  }

  @ParameterizedTest
  @CsvSource({"EDIT,PROTEIN", "HAMMING,PROTEIN", "EDIT,TEXT", "HAMMING,TEXT"})
  void otherAlphabetsAreScanned(Metric metric, Alphabet alphabet) {
    var random = new Random(9);
    String text = Sequences.random(random, "ANWwn", 900);
    List<String> reads = List.of(text.substring(0, 9), text.substring(810), "WWNAW", "N", "");
    var data = new MapCase(Sequences.batch(List.of(text, "WNA")), Sequences.batch(reads));
    SearchSpec spec = map(metric).k(2).alphabet(alphabet).build();
    data.assertRight(spec, data.run(spec, Backend.AUTO, TINY));
  }

  @Test
  void referencesWithoutAKnownBaseGiveNoHits() {
    for (SequenceBatch reference :
        List.of(SequenceBatch.of(), SequenceBatch.of("n", "N".repeat(99)))) {
      var data = new MapCase(reference, SequenceBatch.of("q", "A".repeat(60), "short", "AC"));
      assertThat(data.run(map(Metric.EDIT).k(1).build(), Backend.AUTO, TINY).size()).isZero();
    }
  }

  @Test
  void refusesFiltersThatCannotServe() {
    var data = new MapCase(SequenceBatch.of("t", "ACGT"), SequenceBatch.of());
    assertThatThrownBy(
            () ->
                data.run(
                    map(Metric.HAMMING).set(Setting.FILTER, "bpr").build(), Backend.AUTO, TINY))
        .isInstanceOf(BadSettingException.class)
        .hasMessageContaining("needs the edit metric");
    assertThatThrownBy(
            () -> data.run(map(Metric.EDIT).set(Setting.FILTER, "x").build(), Backend.AUTO, TINY))
        .hasMessageContaining("it has auto, neighbourhood");
  }
}
