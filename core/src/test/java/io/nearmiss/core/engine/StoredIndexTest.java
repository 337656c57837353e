package io.nearmiss.core.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.HitCodec;
import io.nearmiss.core.index.IndexFile;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.sequence.SequenceBatch;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The tables, which other tests hold against brute force, are the oracle here. */
class StoredIndexTest {
  private static final String IN_INDEX = "looked up in the index";

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @CsvSource({
    "HAMMING, 48, 3, 4", "EDIT, 48, 3, 4", "HAMMING, 24, 3, 1", "EDIT, 24, 3, 1", "EDIT, 25, 2, 3",
    "EDIT, 20, 1, 2", "HAMMING, 31, 0, 5", "EDIT, 31, 0, 5", "EDIT, 140, 7, 2", "HAMMING, 140, 7, 2"
  })
  void hitsAreTheSameBytes(Metric metric, int window, int k, int stride) {
    int hits = 0;
    for (int seed = 0; seed < Integer.getInteger("nearmiss.seeds", 4); seed++) {
      var random = new Random(31L * seed + window);
      String genome = Sequences.repetitiveDna(random, 5000);
      int cut = random.nextInt(genome.length());
      SequenceBatch targets =
          Sequences.batch(
              List.of(
                  genome.substring(0, cut),
                  "",
                  genome.substring(cut),
                  Sequences.piece(random, genome, window - 1)));
      // In repeats, short windows with edits have very many anchors.
      boolean crowded = metric == Metric.EDIT && window < 30;
      SequenceBatch reads = reads(random, genome, 20, crowded ? 120 : 450);
      SearchSpec spec = screen(metric).window(window).k(k).forwardOnly(seed % 4 == 3).build();
      try (var stored = stored(targets, stride)) {
        for (SearchSpec asked : List.of(spec, spec.stoppingAtFirstHit())) {
          try (Search<?> search = Planner.plan(asked, stored, Backend.AUTO, 0)) {
            HitBatch found = Searches.run(search, reads);
            assertThat(HitCodec.pack(found)).isEqualTo(fromTable(asked, targets, reads));
            assertThat(search.stats().plans()).anyMatch(plan -> plan.contains(IN_INDEX));
            hits += found.size();
          }
        }
      }
    }
    assertThat(hits).isGreaterThan(30);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(Metric.class)
  void aLongSearchChangesToATableAndKeepsItsHits(Metric metric) {
    var random = new Random(2);
    String genome = Sequences.random(random, "ACGT", 100_000);
    SequenceBatch targets = SequenceBatch.of("t", genome);
    SequenceBatch reads = reads(random, genome, 100, 400);
    SearchSpec spec = screen(metric).window(28).k(3).build();
    for (SearchSpec asked : List.of(spec, spec.stoppingAtFirstHit())) {
      byte[] expected = fromTable(asked, targets, reads);
      try (var stored = stored(targets, 4);
          Search<?> search = Planner.plan(asked, stored, Backend.AUTO, 0)) {
        for (int round = 0; round < 100 && search.stats().plans().size() < 2; round++) {
          assertThat(HitCodec.pack(Searches.run(search, reads))).isEqualTo(expected);
        }
        assertThat(search.stats().plans()).hasSizeGreaterThan(1);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Metric.class)
  void settingsThatTheIndexCannotServeFallBackWithANote(Metric metric) {
    var random = new Random(3);
    String genome = Sequences.repetitiveDna(random, 3000);
    SequenceBatch targets = SequenceBatch.of("t", genome);
    SequenceBatch reads = reads(random, genome, 10, 200);
    SearchSpec spec = screen(metric).build();
    try (var stored = stored(targets, 16);
        Search<?> search = Planner.plan(spec, stored, Backend.AUTO, 0)) {
      assertThat(HitCodec.pack(Searches.run(search, reads)))
          .isEqualTo(fromTable(spec, targets, reads));
    }
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("an index of stride 16 cannot look up windows of 48 bases with k = 3");
  }

  @ParameterizedTest
  @EnumSource(Metric.class)
  void aTableBuiltByThreeThreadsGivesTheSameBytes(Metric metric) {
    var random = new Random(4);
    String genome = Sequences.random(random, "ACGT", 3_300_000);
    SequenceBatch targets = SequenceBatch.of("t", genome);
    // Exact windows that abut, so that a k-mer lost between two threads' shares shows.
    List<String> windows = new ArrayList<>();
    for (int third = 1; third < 3; third++) {
      for (int at = third * 1_100_000 - 100; at < third * 1_100_000 + 100; at++) {
        windows.add(genome.substring(at, at + 11));
      }
    }
    SequenceBatch reads = Sequences.batch(windows);
    SearchSpec spec = screen(metric).window(11).k(0).build();
    try (var source = ReferenceSource.of(targets).threads(3);
        Search<?> search = Planner.plan(spec, source, Backend.AUTO)) {
      HitBatch hits = Searches.run(search, reads);
      assertThat(hits.size()).isGreaterThan(windows.size());
      assertThat(HitCodec.pack(hits)).isEqualTo(fromTable(spec, targets, reads));
    }
  }

  private ReferenceSource stored(SequenceBatch targets, int stride) {
    Path file = folder.resolve("r.nmi");
    try (var source = ReferenceSource.of(targets)) {
      IndexFile.write(source, stride, 1, file);
    }
    return ReferenceSource.of(List.of(file), warnings::add);
  }

  private static byte[] fromTable(SearchSpec spec, SequenceBatch targets, SequenceBatch reads) {
    try (var source = ReferenceSource.of(targets).threads(1);
        Search<?> search = Planner.plan(spec, source, Backend.AUTO)) {
      return HitCodec.pack(Searches.run(search, reads));
    }
  }

  private static SearchSpec.Builder screen(Metric metric) {
    return SearchSpec.of(Mode.SCREEN).metric(metric);
  }

  private static SequenceBatch reads(Random random, String genome, int count, int length) {
    List<String> reads = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String piece = Sequences.piece(random, genome, 1 + random.nextInt(length));
      String read =
          Sequences.mutate(random, piece, random.nextInt(1 + piece.length() / 6), i % 4 > 0);
      read = random.nextBoolean() ? read : Sequences.reverseComplement(read);
      reads.add(i % 3 == 0 ? read.toLowerCase(Locale.ROOT) : read);
    }
    return Sequences.batch(reads);
  }
}
