package io.nearmiss.gateway.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.gateway.call.Panels;
import io.nearmiss.gateway.store.InputRow;
import io.nearmiss.gateway.store.RunStore;
import io.nearmiss.gateway.summary.Alerts;
import io.nearmiss.gateway.summary.Figures;
import io.nearmiss.gateway.summary.Summary;
import io.nearmiss.gateway.summary.SummaryBudget;
import io.nearmiss.node.cluster.Protocol;
import io.nearmiss.node.ingest.BlockDigest;
import io.nearmiss.node.ingest.Commit;
import io.nearmiss.node.ingest.Commits;
import io.nearmiss.node.ingest.Counts;
import io.nearmiss.node.ingest.HitBlock;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * However results are cut into pieces, and wherever a crash falls, and however little memory the
 * summary has, and whoever sums up a block, the same is stored.
 */
class CommitsTest {
  private static final int READS = 12;
  private static final int LENGTH = 60;
  private static final Catalog CATALOG =
      new Catalog(
          SequenceBatch.of("t0", "", "t1", "", "t2", "").names(), new int[] {300, 90, 6000});

  private record Hit(
      int read, int target, boolean reverse, int queryStart, int start, int length, int distance) {}

  private record Stored(
      List<Hit> hits, List<Summary.Target> targets, Counts counts, long fingerprint) {}

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(names = {"MAP", "SCREEN"})
  void cutsAndCrashesChangeNothing(Mode mode) {
    for (int seed = 0; seed < 12; seed++) {
      var random = new Random(seed);
      List<Hit> hits = randomHits(random);
      Stored whole = store(folder.resolve(seed + "whole"), mode, hits, null);
      assertThat(store(folder.resolve(seed + "cut"), mode, hits, random))
          .as("seed %d", seed)
          .isEqualTo(whole);

      assertThat(whole.hits()).isEqualTo(hits);
      long readsWithHits = hits.stream().map(Hit::read).distinct().count();
      assertThat(whole.counts())
          .isEqualTo(new Counts(READS, READS * LENGTH, hits.size(), readsWithHits, 0, 0, 0));
      long hitTargets = hits.stream().map(Hit::target).distinct().count();
      for (Summary.Target target : whole.targets().subList(0, (int) hitTargets)) {
        assertThat(target.samples().values().stream().mapToLong(Figures::hits).sum())
            .isEqualTo(target.figures().hits());
        checkFigures(mode, hits, Integer.parseInt(target.name().substring(1)), target.figures());
      }
    }
  }

  private static void checkFigures(Mode mode, List<Hit> all, int target, Figures figures) {
    List<Hit> hits = all.stream().filter(hit -> hit.target() == target).toList();
    var covered = new BitSet();
    hits.forEach(hit -> covered.set(hit.start(), hit.start() + hit.length()));
    double letters = hits.stream().mapToInt(Hit::length).sum();
    assertThat(figures.hits()).isEqualTo(hits.size());
    assertThat(figures.reads()).isEqualTo(hits.stream().map(Hit::read).distinct().count());
    assertThat(figures.breadth())
        .isEqualTo((double) covered.cardinality() / CATALOG.length(target));
    assertThat(figures.depth()).isEqualTo(letters / CATALOG.length(target));
    assertThat(figures.identity())
        .isEqualTo((letters - hits.stream().mapToInt(Hit::distance).sum()) / letters);
    if (mode == Mode.MAP) {
      long best =
          hits.stream()
              .filter(
                  hit ->
                      all.stream()
                          .noneMatch(o -> o.read() == hit.read() && o.distance() < hit.distance()))
              .map(Hit::read)
              .distinct()
              .count();
      assertThat(figures.bestReads()).isEqualTo(best);
    }
  }

  private static List<Hit> randomHits(Random random) {
    List<Hit> hits = new ArrayList<>();
    for (int read = 0; read < READS; read++) {
      for (int left = Math.max(0, random.nextInt(10) - 3); left > 0; left--) {
        int target = random.nextInt(CATALOG.size());
        int length = 10 + random.nextInt(30);
        int start = random.nextInt(CATALOG.length(target) - length + 1);
        int queryStart = random.nextInt(LENGTH - length + 1);
        hits.add(
            new Hit(
                read, target, random.nextBoolean(), queryStart, start, length, random.nextInt(3)));
      }
    }
    return hits;
  }

  /** Without a source of chance, in one piece; with one, in many, crashing between commits. */
  private static Stored store(Path run, Mode mode, List<Hit> hits, Random chance) {
    RunStore.create(run, new RunStore.Definition("{}", "", Instant.EPOCH), CATALOG);
    try (var store = new RunStore(run, 0)) {
      while (true) {
        InputRow input =
            store.inputs().put("reads", InputRow.Source.UPLOAD, InputRow.State.READING, null);
        // From room for no cell, when every target is saved at once, to room for all.
        var budget = new SummaryBudget(chance == null ? 1 << 30 : chance.nextInt(30_000));
        var summary =
            new Summary(
                SearchSpec.of(mode).build(),
                CATALOG,
                store,
                new Alerts(List.of(), store),
                budget,
                () -> {
                  throw new AssertionError("a run without rules needs no genes");
                });
        summary.load(() -> {});
        int first = (int) input.position().reads();
        if (first == READS) {
          Counts counts =
              store.hits().samples().values().stream().reduce(Counts.ZERO, Counts::plus);
          return new Stored(
              storedHits(store), describe(summary), counts, input.position().fingerprint());
        }
        var commits =
            new Commits(
                SearchSpec.of(mode).build(),
                (batch, i) -> "s" + batch.name(i).length(),
                input.position());
        List<Results> pieces = pieces(hits, first, chance);
        for (int from = 0; from < pieces.size() && (chance == null || chance.nextInt(5) > 0); ) {
          int to = Math.min(pieces.size(), from + (chance == null ? 1 : 1 + chance.nextInt(2)));
          pieces.subList(from, to).forEach(commits::add);
          Commit made = commits.take();
          Commit commit = chance != null && chance.nextBoolean() ? asFromNode(mode, made) : made;
          store.hits().append(input.id(), commit).ifPresent(header -> summary.add(header, commit));
          if (chance != null && chance.nextInt(3) == 0) {
            summary.checkpoint();
          }
          from = to;
        }
      }
    }
  }

  private static Commit asFromNode(Mode mode, Commit commit) {
    HitBlock block = commit.block();
    if (block == null) {
      return commit;
    }
    byte[] packed = commit.packedBlock();
    BlockDigest digest =
        new NodeEvidence(new Panels(Backend.SCALAR))
            .digest(SearchSpec.of(mode).build(), null, CATALOG, block, packed.length);
    assertThat(digest == null).isEqualTo(block.resumed());
    return new Protocol.Increment(
            0, packed, digest, commit.bySample(), commit.position(), null, new byte[0], List.of())
        .toCommit(commit.position());
  }

  /** The ranked targets of the whole run, and then those of each sample. */
  private static List<Summary.Target> describe(Summary summary) {
    List<Summary.Target> targets = new ArrayList<>();
    for (String sample : Arrays.asList(null, "s1", "s2")) {
      for (int target : summary.rank(sample, _ -> true, 9).targets()) {
        targets.add(summary.describe(target, sample));
      }
    }
    return targets;
  }

  private static List<Results> pieces(List<Hit> hits, int first, Random chance) {
    String[] records =
        IntStream.range(first, READS)
            .boxed()
            .flatMap(i -> List.of("" + i, "A".repeat(LENGTH)).stream())
            .toArray(String[]::new);
    SequenceBatch batch = SequenceBatch.of(records);
    List<Results> pieces = new ArrayList<>();
    var piece = new HitBatch.Builder();
    int begun = 0;
    for (int record = 0; record < batch.size(); record++) {
      for (Hit hit : hits) {
        if (hit.read() == first + record) {
          Cigar cigar =
              new Cigar()
                  .add(Cigar.MATCH, hit.length() - hit.distance())
                  .add(Cigar.MISMATCH, hit.distance());
          piece.add(
              record,
              hit.target(),
              hit.reverse(),
              hit.queryStart(),
              hit.queryStart() + hit.length(),
              hit.start(),
              hit.start() + hit.length(),
              hit.distance(),
              cigar);
          if (chance != null && chance.nextInt(3) == 0) {
            pieces.add(new Results(batch, piece.take(), begun, record, false, 0));
            begun = record;
          }
        }
      }
      if (record == batch.size() - 1 || (chance != null && chance.nextInt(3) == 0)) {
        pieces.add(new Results(batch, piece.take(), begun, record + 1, false, 0));
        begun = record + 1;
      }
    }
    return pieces;
  }

  private static List<Hit> storedHits(RunStore store) {
    List<Hit> all = new ArrayList<>();
    for (var header : store.hits().from(1)) {
      assertThat(header.firstSeq()).isEqualTo(all.size() + 1);
      HitBlock block = store.hits().block(header);
      HitBatch hits = block.hits();
      for (int i = 0; i < hits.size(); i++) {
        int read = Integer.parseInt(block.names().text(hits.record(i)));
        int length = hits.targetEnd(i) - hits.targetStart(i);
        all.add(
            new Hit(
                read,
                hits.sequence(i),
                hits.reverse(i),
                hits.queryStart(i),
                hits.targetStart(i),
                length,
                hits.distance(i)));
      }
    }
    return all;
  }
}
