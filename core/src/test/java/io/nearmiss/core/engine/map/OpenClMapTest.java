package io.nearmiss.core.engine.map;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.backend.opencl.CpuFallback;
import io.nearmiss.core.backend.opencl.Oclgrind;
import io.nearmiss.core.backend.opencl.OpenClTests;
import io.nearmiss.core.engine.map.MapSearch.Bounds;
import io.nearmiss.core.engine.map.verify.VerifyKernel;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.index.IndexFile;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.SequenceBatch;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OpenClMapTest {
  private static final List<SearchSpec> SPECS =
      List.of(
          SearchSpec.of(Mode.MAP).metric(Metric.HAMMING).k(3).build(),
          SearchSpec.of(Mode.MAP).k(4).build(),
          SearchSpec.of(Mode.MAP).k(7).set(Setting.FILTER, "mflbpr").build());

  @Test
  void shardedDataAndAFullResultBufferLoseNothing() {
    OpenClTests.requireDevice();
    MapCase data = MapCase.random(new Random(1), 400_000, 60, 100, 4);
    for (SearchSpec spec : SPECS) {
      // The text takes 150 KB and the neighbourhoods 3.2 MB, so this splits the second.
      OpenClTests.assertNoFallback(
          OpenClTests.withMaxAllocation(700_000, () -> compare(data, spec)));
    }
  }

  @Test
  void theDevicesOwnLookUpsGiveTheProcessorsHitsFromAsManyCandidates() {
    OpenClTests.requireDevice();
    var random = new Random(7);
    for (int trial = 0; trial < 21; trial++) {
      boolean edits = trial % 3 > 0;
      int k = List.of(0, 1, 2, 4, 7, 15, 18).get(trial % 7);
      List<String> filters =
          edits ? List.of("auto", "bpr", "mflbpr", "offset") : List.of("auto", "offset");
      SearchSpec spec =
          SearchSpec.of(Mode.MAP)
              .metric(edits ? Metric.EDIT : Metric.HAMMING)
              .k(k)
              .set(Setting.FILTER, filters.get(random.nextInt(filters.size())))
              .forwardOnly(trial % 5 == 0)
              .build();
      MapCase data = MapCase.random(random, 2000 + random.nextInt(20_000), 30, 30 + 14 * k, k);
      // Small rounds split a group, and some are too small for a single query.
      int round = trial % 2 == 0 ? Bounds.DEFAULT.round() : 16 + random.nextInt(500);
      // The block filter is off, since it counts a place once for each piece that finds it.
      var bounds =
          new Bounds(trial % 2 == 0 ? Bounds.DEFAULT.chunk() : 50, round, Integer.MAX_VALUE);
      try (var source = ReferenceSource.of(data.reference());
          var plain = new MapSearch(spec, source, Backend.SCALAR, bounds);
          var search = new MapSearch(spec, source, Backend.OPENCL, bounds)) {
        MapCase.assertSame(Searches.run(search, data.reads()), Searches.run(plain, data.reads()));
        OpenClTests.assertNoFallback(search.stats());
        assertThat(search.stats().plans()).contains(MapSearch.SEEDS_ON_DEVICE);
        if (k <= VerifyKernel.MAX_EDITS) {
          assertThat(search.stats().candidates.sum())
              .as("%s", spec)
              .isEqualTo(plain.stats().candidates.sum());
        }
      }
    }
  }

  @Test
  void aStridedIndexIsLookedUpAtEveryShift(@TempDir Path folder) {
    OpenClTests.requireDevice();
    MapCase data = MapCase.random(new Random(8), 30_000, 60, 150, 4);
    Path file = folder.resolve("r.nmi");
    try (var plain = ReferenceSource.of(data.reference())) {
      IndexFile.write(plain, 3, 1, file);
    }
    for (SearchSpec spec : SPECS) {
      try (var source = ReferenceSource.of(List.of(file), _ -> {});
          var search = new MapSearch(spec, source, Backend.OPENCL, Bounds.DEFAULT)) {
        MapCase.assertSame(
            Searches.run(search, data.reads()), data.run(spec, Backend.SCALAR, Bounds.DEFAULT));
        OpenClTests.assertNoFallback(search.stats());
      }
    }
  }

  @Test
  void matchesAcrossTheSeamsOfTheText() {
    OpenClTests.requireDevice();
    var random = new Random(2);
    String text = Sequences.random(random, "ACGT", 60_000);
    // 8 KB holds 341 blocks of text, of which 25 overlap the next shard.
    int seam = (341 - 25) * 64 - 64;
    List<String> reads =
        IntStream.range(0, 40)
            .mapToObj(i -> text.substring(seam - 110 + 3 * i, seam - 10 + 3 * i))
            .toList();
    var data = new MapCase(SequenceBatch.of("t", text), Sequences.batch(reads));
    for (SearchSpec spec : SPECS.subList(0, 2)) {
      OpenClTests.assertNoFallback(OpenClTests.withMaxAllocation(8192, () -> compare(data, spec)));
    }
  }

  @Test
  void aFailingDeviceHandsItsWorkToTheProcessor() {
    OpenClTests.requireDevice();
    MapCase data = MapCase.random(new Random(3), 3000, 200, 100, 4);
    SearchStats stats = OpenClTests.withMaxAllocation(2048, () -> compare(data, SPECS.get(1)));
    assertThat(stats.plans()).contains(CpuFallback.NOTE);
  }

  @Test
  void anIndexThatDoesNotFitIsNotUploaded() {
    long before = OpenClTests.bytesOnDevice();
    MapCase data = MapCase.random(new Random(5), 30_000, 20, 100, 4);
    try (var source = ReferenceSource.of(data.reference());
        var search =
            OpenClTests.withRoomFor(
                100_000,
                () -> new MapSearch(SPECS.get(1), source, Backend.OPENCL, Bounds.DEFAULT))) {
      assertThat(OpenClTests.bytesOnDevice()).isEqualTo(before);
      assertThat(search.stats().plans()).contains(CpuFallback.NOTE);
      data.assertRight(SPECS.get(1), Searches.run(search, data.reads()));
    }
  }

  @Test
  void searchesShareOneCopyOfAnIndexUntilTheLastIsClosed() {
    long before = OpenClTests.bytesOnDevice();
    MapCase data = MapCase.random(new Random(6), 9000, 20, 100, 4);
    try (var source = ReferenceSource.of(data.reference())) {
      var first = new MapSearch(SPECS.get(0), source, Backend.OPENCL, Bounds.DEFAULT);
      long withOne = OpenClTests.bytesOnDevice();
      try (var second = new MapSearch(SPECS.get(1), source, Backend.OPENCL, Bounds.DEFAULT)) {
        assertThat(OpenClTests.bytesOnDevice()).isEqualTo(withOne).isGreaterThan(before);
        first.close();
        first.close();
        data.assertRight(SPECS.get(1), Searches.run(second, data.reads()));
        OpenClTests.assertNoFallback(second.stats());
      }
      assertThat(OpenClTests.bytesOnDevice()).isEqualTo(before);
    }
  }

  @Test
  void kernelsAreCleanUnderOclgrind(@TempDir Path folder) throws Exception {
    Oclgrind.assertClean(SmallSearches.class, folder);
  }

  static final class SmallSearches implements Runnable {
    @Override
    public void run() {
      MapCase data = MapCase.random(new Random(4), 9000, 4, 90, 3);
      SPECS.forEach(spec -> OpenClTests.assertNoFallback(compare(data, spec)));
      for (SearchSpec spec : SPECS.subList(0, 2)) {
        OpenClTests.assertNoFallback(
            OpenClTests.withMaxAllocation(65_536, () -> compare(data, spec)));
      }
    }
  }

  private static SearchStats compare(MapCase data, SearchSpec spec) {
    HitBatch expected = data.run(spec, Backend.SCALAR, Bounds.DEFAULT);
    assertThat(expected.size()).isPositive();
    try (var source = ReferenceSource.of(data.reference());
        var search = new MapSearch(spec, source, Backend.OPENCL, Bounds.DEFAULT)) {
      MapCase.assertSame(Searches.run(search, data.reads()), expected);
      assertThat(search.stats().plans()).anyMatch(plan -> plan.contains("OpenCL kernels"));
      return search.stats();
    }
  }
}
