package io.nearmiss.core.engine.deplete;

import static io.nearmiss.core.oracle.Sequences.mutate;
import static io.nearmiss.core.oracle.Sequences.noisy;
import static io.nearmiss.core.oracle.Sequences.piece;
import static io.nearmiss.core.oracle.Sequences.random;
import static io.nearmiss.core.oracle.Sequences.repetitiveDna;
import static io.nearmiss.core.oracle.Sequences.reverseComplement;
import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.index.HostIndex;
import io.nearmiss.core.index.HostLookup;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.SearchStats;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.lang.foreign.Arena;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HostSearchTest {
  private static final String AT_RICH = "AAAATTTTCG";

  /** The guarantee alone, since coverage would hide most of its faults. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void theGuaranteeAgreesWithTheEditTable(int seed) {
    var random = new Random(seed);
    List<String> host =
        List.of(repetitiveDna(random, 900), "", random(random, "AAAAAT", 300), "AC".repeat(90));
    List<String> reads = new ArrayList<>();
    while (reads.size() < 400) {
      String source = piece(random, host.get(random.nextInt(4)), 60 + random.nextInt(300));
      String read = mutate(random, source, source.length() / 50 + random.nextInt(2), true);
      if (read.length() >= 60) {
        reads.add(random.nextBoolean() ? read : reverseComplement(read));
      }
    }
    List<Boolean> expected = reads.stream().map(read -> alignsWithin2PerCent(read, host)).toList();
    assertThat(expected).contains(true, false);
    assertThat(guaranteed(host, reads, Guarantee.MOST_STEPS)).isEqualTo(expected);
    List<Boolean> hurried = guaranteed(host, reads, 20);
    int[] sequences = sequences(host, reads);
    for (int read = 0; read < reads.size(); read++) {
      if (expected.get(read)) {
        assertThat(hurried.get(read)).as(reads.get(read)).isTrue();
        assertThat(sequences[read]).as(reads.get(read)).isNotNegative();
      }
    }
  }

  @Test
  void theGuaranteeHoldsForEvenlySpreadEditsAndForOneLongGap() {
    var random = new Random(5);
    String host = random(random, "ACGT", 20_000);
    List<String> reads = new ArrayList<>();
    for (int length = 30; length < 1000; length++) {
      char[] read = piece(random, host, length).toCharArray();
      int edits = length < 60 ? 0 : length / 50;
      for (int edit = 1; edit <= edits; edit++) {
        read[edit * length / (edits + 1)] = 'N';
      }
      reads.add(new String(read).toLowerCase(Locale.ROOT));
    }
    reads.add(host.substring(0, 5000) + host.substring(5200, 10_200));
    reads.add(host.substring(10_200, 19_990) + "C".repeat(200) + host.substring(19_990));
    assertThat(guaranteed(List.of(host), reads, Guarantee.MOST_STEPS)).containsOnly(true);
  }

  @Test
  void noisyAndUntrimmedReadsGoToTheirOwnSequence() {
    var random = new Random(6);
    String one = random(random, "ACGT", 30_000);
    List<String> host = List.of(one, noisy(random, one, 0.1));
    List<String> reads = new ArrayList<>();
    for (int read = 0; read < 200; read++) {
      String source = host.get(read % 2);
      String letters =
          read < 100
              ? noisy(random, piece(random, source, 1000 + random.nextInt(5000)), 0.08)
              : piece(random, source, 70) + random(random, "ACGT", 80);
      reads.add(random.nextBoolean() ? letters : reverseComplement(letters));
    }
    int[] sequences = sequences(host, reads);
    assertThat(sequences).doesNotContain(-1);
    // An error may make a seed of the other copy, which then aligns too.
    assertThat(IntStream.range(0, 200).filter(read -> sequences[read] != read % 2))
        .hasSizeLessThan(5);
  }

  /** Exact seeds alone would leave about 70 of each thousand. */
  @Test
  void shortReadsGoAt92PerCentAccuracy() {
    var random = new Random(9);
    String host = random(random, "ACGT", 100_000);
    List<String> reads = new ArrayList<>();
    while (reads.size() < 2000) {
      String read = noisy(random, piece(random, host, 150), 0.08);
      reads.add(random.nextBoolean() ? read : reverseComplement(read));
    }
    assertThat(kept(host, reads)).isLessThan(5);
  }

  @Test
  void onlyMeasuredGoodQualitiesSpareAShortReadTheSecondSearch() {
    var random = new Random(10);
    String host = random(random, "ACGT", 150);
    // No 19 bases in a row are the host's.
    String read = host.replaceAll("(.{15}).", "$1");
    assertThat(removes(host, read, "", false)).isTrue();
    assertThat(removes(host, read, "I", false)).isTrue();
    assertThat(removes(host, read, "+5,", false)).isTrue();
    assertThat(removes(host, read, "FF:", false)).isFalse();
    assertThat(removes(host, read, "", true)).isFalse();
  }

  @Test
  void aNoisyReadThatIsAllSimpleRepeatGoesIfAllOfItAligns() {
    var random = new Random(11);
    String repeat = "GAAA".repeat(15) + "GA".repeat(20) + "GGAA".repeat(15);
    String host = random(random, "ACGT", 500) + repeat + random(random, "ACGT", 500);
    List<String> reads = Stream.generate(() -> noisy(random, repeat, 0.05)).limit(20).toList();
    assertThat(kept(host, reads)).isLessThan(3);
  }

  @Test
  void chanceSeedsDoNotHideTheHostsPartOfARead() {
    var random = new Random(8);
    String host = random(random, "ACGT", 50_000);
    var read = new StringBuilder();
    while (read.length() < 12_000) {
      read.append(piece(random, host, 24)).append(random(random, "ACGT", 100));
    }
    String foreign = read.toString();
    String joined = foreign + noisy(random, piece(random, host, 6000), 0.08);
    assertThat(sequences(List.of(host), List.of(foreign, joined))).containsExactly(-1, 0);
  }

  @Test
  void aSimpleRepeatOrASmallShareCondemnsNoRead() {
    var random = new Random(7);
    List<String> repeats =
        Stream.of("A", "AT", "AAT", "TTAGGG").map(unit -> unit.repeat(90 / unit.length())).toList();
    String unique = random(random, "ACGT", 5000);
    String host = unique + String.join(random(random, AT_RICH, 500), repeats);
    List<String> reads = new ArrayList<>(List.of("", "ACGT", "N".repeat(200)));
    for (int read = 0; read < 100; read++) {
      reads.add(random(random, AT_RICH, 30) + repeats.get(read % 4) + random(random, AT_RICH, 30));
      reads.add(random(random, AT_RICH, 2000) + piece(random, unique, 300));
    }
    assertThat(sequences(List.of(host), reads)).containsOnly(-1);
  }

  private static long kept(String host, List<String> reads) {
    return IntStream.of(sequences(List.of(host), reads)).filter(sequence -> sequence < 0).count();
  }

  private static boolean removes(String host, String read, String qualityUnit, boolean accurate) {
    SequenceBatch bare = Sequences.batch(List.of(read));
    var qualities = new ByteRows.Builder();
    qualities
        .append(
            qualityUnit.isEmpty()
                ? ""
                : qualityUnit.repeat(read.length()).substring(0, read.length()))
        .endRow();
    var batch =
        new SequenceBatch(
            bare.names(),
            bare.descriptions(),
            bare.letters(),
            qualities.take(),
            null,
            bare.separators());
    return with(List.of(host), index -> Searches.run(new HostSearch(index, accurate), batch)).size()
        > 0;
  }

  /** Each read's sequence of the host, or -1. */
  private static int[] sequences(List<String> host, List<String> reads) {
    HitBatch hits =
        with(host, index -> Searches.run(new HostSearch(index, false), Sequences.batch(reads)));
    int[] sequences = new int[reads.size()];
    Arrays.fill(sequences, -1);
    for (int hit = 0; hit < hits.size(); hit++) {
      sequences[hits.record(hit)] = hits.sequence(hit);
    }
    return sequences;
  }

  private static List<Boolean> guaranteed(List<String> host, List<String> reads, long mostSteps) {
    return with(
        host,
        index -> {
          Seeds seeds = Seeds.of(Sequences.batch(reads), new HostLookup(index), new SearchStats());
          var placement = new Placement(index.reference());
          var guarantee = new Guarantee(index, placement, mostSteps);
          List<Boolean> found = new ArrayList<>();
          for (int read = 0; read < reads.size(); read++) {
            placement.load(seeds.reads().letters(), read);
            found.add(guarantee.place(seeds, read) >= 0);
          }
          return found;
        });
  }

  private static <T> T with(List<String> host, Function<HostIndex, T> use) {
    try (var source = ReferenceSource.of(Sequences.batch(host));
        Arena arena = Arena.ofShared()) {
      return use.apply(HostIndex.of(source, arena));
    }
  }

  private static boolean alignsWithin2PerCent(String read, List<String> host) {
    return Stream.of(read, reverseComplement(read))
        .flatMap(strand -> host.stream().map(text -> leastEdits(strand, text)))
        .anyMatch(edits -> 50 * edits <= read.length());
  }

  private static int leastEdits(String read, String text) {
    int[] row = new int[text.length() + 1];
    for (char letter : read.toCharArray()) {
      int diagonal = row[0]++;
      for (int j = 1; j < row.length; j++) {
        int paired = diagonal + (letter == text.charAt(j - 1) && letter != 'N' ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(paired, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return IntStream.of(row).min().orElseThrow();
  }
}
