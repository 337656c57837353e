package io.nearmiss.core.engine.indexed;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.index.IndexFile;
import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.search.SearchStats;
import java.lang.foreign.Arena;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class WindowFinderTest {
  @TempDir Path folder;

  /** The reference is large enough for seeds to be longer than pieces, as a genome's are. */
  @ParameterizedTest
  @CsvSource({
    "HAMMING, 48, 3, 4", "EDIT, 48, 3, 4", "HAMMING, 30, 3, 4", "EDIT, 32, 3, 4", "EDIT, 32, 3, 1",
    "HAMMING, 28, 2, 1", "EDIT, 26, 2, 2", "EDIT, 22, 1, 3", "EDIT, 44, 5, 5", "EDIT, 20, 0, 4",
    "EDIT, 150, 2, 4", "HAMMING, 21, 3, 4"
  })
  void aLoneWindowWithKErrorsIsFoundInPlace(Metric metric, int window, int k, int stride) {
    var random = new Random(window + k);
    String target = Sequences.random(random, "ACGT", 70_000 * stride);
    SearchSpec spec = SearchSpec.of(Mode.SCREEN).metric(metric).window(window).k(k).build();
    try (Arena arena = Arena.ofShared()) {
      NeighbourhoodIndex index = index(List.of(target), stride, arena);
      List<WindowIndex> ways = everyWay(spec, index);
      var strand = new PackedStrand();
      for (WindowIndex way : ways) {
        PieceLookup lookup = way.newLookup();
        WindowCheck check = way.newCheck();
        for (int round = 0; round < 12_000 / ways.size(); round++) {
          int from = random.nextInt(target.length() - 2 * window);
          String before = "N".repeat(random.nextInt(12));
          String read = before + spoiled(random, target, from, spec);
          boolean reverse = random.nextBoolean();
          byte[] letters = (reverse ? Sequences.reverseComplement(read) : read).getBytes(US_ASCII);
          strand.load(letters, 0, letters.length, reverse);
          long diagonal = index.reference().start(0) + from - before.length();
          PieceLookup.Sink untilInPlace =
              (start, position) ->
                  Math.abs(position - start - diagonal) > k
                      || !check.passesThrough(strand, start, position);
          assertThat(lookup.search(strand, 0, letters.length, untilInPlace))
              .as(() -> read + " is missed by " + way.description())
              .isFalse();
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "HAMMING, 24, 3, 2",
    "EDIT, 24, 3, 2",
    "EDIT, 16, 2, 1",
    "EDIT, 12, 0, 3",
    "EDIT, 80, 4, 4",
    "HAMMING, 70, 1, 7",
    "HAMMING, 4, 0, 2"
  })
  void readsMatchAsThePlainMatrixSays(Metric metric, int window, int k, int stride) {
    var random = new Random(window);
    String genome = Sequences.repetitiveDna(random, window < 8 ? 40 : 900);
    int cut = genome.length() / 3;
    List<String> targets = List.of(genome.substring(0, cut), "", genome.substring(cut));
    SearchSpec spec = SearchSpec.of(Mode.SCREEN).metric(metric).window(window).k(k).build();
    List<String> reads = new ArrayList<>();
    for (int i = 0; i < 150; i++) {
      String from = i % 5 == 0 ? genome : targets.get(2 * (i % 2));
      String piece = Sequences.piece(random, from, window - 1 + random.nextInt(8));
      String read = Sequences.mutate(random, piece, random.nextInt(2 * k + 2), spec.isGapped());
      reads.add(random.nextBoolean() ? read : Sequences.reverseComplement(read));
    }
    List<String> expected = reads.stream().filter(read -> matches(read, targets, spec)).toList();
    assertThat(expected).hasSizeBetween(10, 140);
    try (Arena arena = Arena.ofShared()) {
      for (WindowIndex way : everyWay(spec, index(targets, stride, arena))) {
        var finder = new WindowFinder(way, true, new SearchStats());
        assertThat(reads)
            .filteredOn(
                read -> finder.hasWindow(("AC" + read).getBytes(US_ASCII), 2, 2 + read.length()))
            .as(way.description())
            .isEqualTo(expected);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Metric.class)
  void aWindowWhoseSeedsAreAllFrequentIsFound(Metric metric) {
    var random = new Random(5);
    String unit = Sequences.random(random, "ACGT", 48);
    SearchSpec spec = SearchSpec.of(Mode.SCREEN).metric(metric).build();
    try (Arena arena = Arena.ofShared()) {
      NeighbourhoodIndex index = index(List.of((unit + "N").repeat(400)), 4, arena);
      var finder =
          new WindowFinder(WindowIndex.of(spec, index, 1).orElseThrow(), true, new SearchStats());
      for (String strand : List.of(unit, Sequences.reverseComplement(unit))) {
        assertThat(finder.hasWindow(("NNN" + strand).getBytes(US_ASCII), 0, 48)).isTrue();
        assertThat(finder.hasWindow(("NNNN" + strand).getBytes(US_ASCII), 0, 48)).isFalse();
      }
    }
  }

  private NeighbourhoodIndex index(List<String> targets, int stride, Arena arena) {
    Path file = folder.resolve("r.nmi");
    try (var source = ReferenceSource.of(Sequences.batch(targets))) {
      IndexFile.write(source, stride, 1, file);
    }
    return IndexFile.open(file, arena);
  }

  /** Every lossless choice of pieces, with prefix bits and without. */
  private static List<WindowIndex> everyWay(SearchSpec spec, NeighbourhoodIndex index) {
    List<WindowIndex> ways = new ArrayList<>();
    for (int period = index.stride(); period <= spec.window(); period += index.stride()) {
      for (int piece = period; piece <= spec.window(); piece += period) {
        WindowPieces pieces = WindowPieces.of(spec, index, period, piece).orElse(null);
        if (pieces != null) {
          ways.add(new WindowIndex(spec, index, pieces, 1, Long.MAX_VALUE));
          if (PrefixBits.apply(index, pieces)) {
            ways.add(new WindowIndex(spec, index, pieces, 3, 0));
          }
        }
      }
    }
    assertThat(ways).isNotEmpty();
    return ways;
  }

  /** One window with k errors. Half of them are spread evenly, where they spoil the most pieces. */
  private static String spoiled(Random random, String target, int from, SearchSpec spec) {
    int k = spec.maxErrors(0);
    int step = 1 + random.nextInt(spec.window() / (k + 1) + 2);
    boolean evenly = random.nextBoolean();
    int favourite = random.nextInt(3);
    var read = new StringBuilder(target.substring(from, from + spec.window() + k));
    for (int error = 0; error < k; error++) {
      int place = evenly ? (error + 1) * step + random.nextInt(3) : random.nextInt(spec.window());
      int at = Math.min(place, spec.window() - 1);
      char letter = "ACGTACGTN".charAt(random.nextInt(9));
      switch (!spec.isGapped() ? 0 : random.nextBoolean() ? favourite : random.nextInt(3)) {
        case 0 -> read.setCharAt(at, letter);
        case 1 -> read.insert(at, letter);
        default -> read.deleteCharAt(at);
      }
    }
    return read.substring(0, spec.window());
  }

  private static boolean matches(String read, List<String> targets, SearchSpec spec) {
    for (String strand : List.of(read, Sequences.reverseComplement(read))) {
      for (int start = 0; start + spec.window() <= strand.length(); start++) {
        String window = strand.substring(start, start + spec.window());
        if (targets.stream()
            .anyMatch(target -> distance(window, target, spec.isGapped()) <= spec.maxErrors(0))) {
          return true;
        }
      }
    }
    return false;
  }

  /** The least distance to any stretch of the target. */
  private static int distance(String window, String target, boolean gapped) {
    int gap = gapped ? 1 : window.length();
    int[] row = new int[target.length() + 1];
    for (int i = 0; i < window.length(); i++) {
      int diagonal = row[0];
      row[0] += gap;
      for (int j = 1; j < row.length; j++) {
        boolean equal = window.charAt(i) == target.charAt(j - 1) && window.charAt(i) != 'N';
        int paired = diagonal + (equal ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(paired, Math.min(row[j], row[j - 1]) + gap);
      }
    }
    return Arrays.stream(row).min().orElseThrow();
  }
}
