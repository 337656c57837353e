package io.nearmiss.core.engine.map;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.map.MapSearch.Bounds;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.index.IndexFile;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.search.SearchSpec.Report;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.SequenceBatch;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BestScoutTest {
  @ParameterizedTest
  @EnumSource(Metric.class)
  void theBestHitsAreTheOraclesAndWorseOnesAreSpared(Metric metric) {
    int spared = 0;
    for (int seed = 0; seed < 32; seed++) {
      var random = new Random(seed);
      int k = new int[] {0, 1, 2, 3, 4, 8, 15, 20}[seed % 8];
      int length = (k + 1) * (3 + random.nextInt(k > 5 ? 8 : 30));
      MapCase data = MapCase.random(random, 300 + random.nextInt(2500), 14, length, k);
      SearchSpec.Builder spec = SearchSpec.of(Mode.MAP).metric(metric).k(k);
      spec.set(Setting.REPORT, seed % 3 == 0 ? Report.ENDS : Report.SITES)
          .forwardOnly(seed % 5 == 0);
      HitBatch all = data.run(spec.build(), Backend.VECTOR, Bounds.DEFAULT);
      data.assertRight(spec.build(), all);

      HitBatch cut = data.run(spec.best(true).build(), Backend.VECTOR, Bounds.DEFAULT);
      HitBatch inRounds = data.run(spec.build(), Backend.SCALAR, new Bounds(7, 16, 1));

      MapCase.assertSame(best(cut), best(all));
      MapCase.assertSame(best(inRounds), best(all));
      spared += all.size() - cut.size();
    }
    assertThat(spared).isGreaterThan(100);
  }

  @ParameterizedTest
  @EnumSource(Metric.class)
  void manyGroupsOnAStridedIndex(Metric metric, @TempDir Path folder) {
    MapCase data = MapCase.random(new Random(1), 8000, 2500, 120, 4);
    SearchSpec.Builder spec = SearchSpec.of(Mode.MAP).metric(metric);
    HitBatch all = data.run(spec.build(), Backend.VECTOR, Bounds.DEFAULT);
    Path file = folder.resolve("r.nmi");
    try (var source = ReferenceSource.of(data.reference())) {
      IndexFile.write(source, 3, 1, file);
    }
    try (var source = ReferenceSource.of(List.of(file), _ -> {});
        var search = MapSearch.plan(spec.best(true).build(), source, Backend.VECTOR)) {
      MapCase.assertSame(best(Searches.run(search, data.reads())), best(all));
    }
  }

  @Test
  void aCloserMatchOverTheEdgeDoesNotHideTheBestHit() {
    var random = new Random(2);
    String read = Sequences.random(random, "ACGT", 90);
    String inside = "NNN" + read.substring(3);
    var targets = Sequences.batch(List.of(read.substring(1), read.substring(0, 89), inside));
    var data = new MapCase(targets, SequenceBatch.of("r", read));
    SearchSpec spec = SearchSpec.of(Mode.MAP).metric(Metric.HAMMING).k(3).best(true).build();

    HitBatch hits = data.run(spec, Backend.SCALAR, Bounds.DEFAULT);

    assertThat(hits.size()).isOne();
    data.assertRight(spec, hits);
  }

  @Test
  void aReadTooShortForKStaysWithoutHits() {
    String text = Sequences.random(new Random(3), "ACGT", 2000);
    var reads = Stream.of(15, 20).map(length -> text.substring(100, 100 + length)).toList();
    var data = new MapCase(SequenceBatch.of("t", text), Sequences.batch(reads));
    SearchSpec spec = SearchSpec.of(Mode.MAP).k(20).best(true).build();

    assertThat(data.run(spec, Backend.SCALAR, Bounds.DEFAULT).size()).isZero();
  }

  private static HitBatch best(HitBatch hits) {
    int[] least = new int[hits.size() == 0 ? 0 : hits.record(hits.size() - 1) + 1];
    Arrays.fill(least, Integer.MAX_VALUE);
    for (int hit = 0; hit < hits.size(); hit++) {
      least[hits.record(hit)] = Math.min(least[hits.record(hit)], hits.distance(hit));
    }
    var kept = new HitBatch.Builder();
    for (int hit = 0; hit < hits.size(); hit++) {
      if (hits.distance(hit) == least[hits.record(hit)]) {
        kept.addAll(hits, hit, hit + 1);
      }
    }
    return kept.take();
  }
}
