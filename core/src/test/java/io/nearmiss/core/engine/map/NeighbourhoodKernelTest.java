package io.nearmiss.core.engine.map;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.engine.map.seed.NeighbourhoodKernel;
import io.nearmiss.core.engine.map.seed.ScalarNeighbourhoodKernel;
import io.nearmiss.core.engine.map.seed.SeedHits;
import io.nearmiss.core.engine.map.seed.VectorNeighbourhoodKernel;
import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.SequenceBatch;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The tests must be exact, not merely lossless: a lax one would hide as slowness. */
@Tag("kernel")
class NeighbourhoodKernelTest {
  @Test
  void tranFigureThreeAnchored() {
    // GGAC holds the factor AC, which the printed algorithm accepts; no prefix of it is close.
    assertThat(
            survivors(
                false,
                "ATC",
                List.of("ATCG", "GGAC", "AGCG", "AGTC"),
                SeedHits.test(SeedHits.MFLBPR, 1, 0, 3)))
        .containsExactly(0, 2, 3);
  }

  @Test
  void noBitLeaksBetweenSlices() {
    assertThat(
            survivors(
                false,
                "AA",
                List.of("AAA", "CCA", "AAA", "CCA"),
                SeedHits.test(SeedHits.MFLBPR, 1, 0, 2)))
        .containsExactly(0, 2);
  }

  @ParameterizedTest
  @ValueSource(ints = {SeedHits.MISMATCHES, SeedHits.ONE_EDIT, SeedHits.BPR, SeedHits.MFLBPR})
  void bothKernelsPassExactlyTheWordsWithinTheBudget(int kind) {
    for (int seed = 0; seed < 150; seed++) {
      var random = new Random(seed);
      int budget = kind == SeedHits.ONE_EDIT ? 1 : 1 + random.nextInt(SeedHits.MAX_BUDGET);
      int skip = random.nextInt(16);
      int room = kind >= SeedHits.BPR ? SeedHits.SLICE_LETTERS : 32 - skip;
      int letters = budget + 1 + random.nextInt(room - 2 * budget);
      String shared = Sequences.random(random, "ACGT", skip);
      String rest = Sequences.random(random, seed % 2 == 0 ? "ACGT" : "AAAT", 40);
      List<String> words =
          IntStream.range(0, 1 + random.nextInt(100))
              .mapToObj(
                  _ -> Sequences.mutate(random, rest, random.nextInt(8), true).replace('N', 'C'))
              .toList();
      long[] expected =
          LongStream.range(0, words.size())
              .filter(i -> distance(rest.substring(0, letters), words.get((int) i), kind) <= budget)
              .toArray();
      List<String> stored = words.stream().map(word -> shared + word).toList();
      int test = SeedHits.test(kind, budget, skip, skip + letters);
      assertThat(survivors(false, shared + rest, stored, test)).isEqualTo(expected);
      assertThat(survivors(true, shared + rest, stored, test)).isEqualTo(expected);
    }
  }

  /** The least distance between the pattern and a prefix of the word. */
  private static int distance(String pattern, String word, int kind) {
    int gap = kind == SeedHits.MISMATCHES ? 99 : 1;
    int[] row = IntStream.rangeClosed(0, word.length()).map(j -> j * gap).toArray();
    for (char letter : pattern.toCharArray()) {
      int[] above = row.clone();
      row[0] += gap;
      for (int j = 1; j < row.length; j++) {
        int paired = above[j - 1] + (letter == word.charAt(j - 1) ? 0 : 1);
        row[j] = Math.min(paired, Math.min(above[j], row[j - 1]) + gap);
      }
    }
    return Arrays.stream(row).min().orElseThrow();
  }

  private static long[] survivors(boolean vectors, String pattern, List<String> words, int test) {
    try (var source = ReferenceSource.of(SequenceBatch.of())) {
      long[] run = words.stream().mapToLong(NeighbourhoodKernelTest::word).toArray();
      // Vectors need entries after the run, which must not be reported although they match.
      long[] all = Arrays.copyOf(run, run.length + (run.length % 5 == 0 ? 0 : 32));
      Arrays.fill(all, run.length, all.length, word(pattern));
      var stored = MemorySegment.ofArray(all);
      var index =
          new NeighbourhoodIndex(source.reference(Alphabet.DNA), 1, 1, stored, stored, stored);
      var probes = new SeedHits();
      probes.add(0, words.size(), word(pattern), test, 0);
      long[] found = new long[words.size() + NeighbourhoodKernel.OVERRUN];
      var kernel =
          vectors ? new VectorNeighbourhoodKernel(index) : new ScalarNeighbourhoodKernel(index);
      return Arrays.stream(found, 0, kernel.sift(probes, 0, 1, found)).sorted().toArray();
    }
  }

  private static long word(String letters) {
    long word = 0;
    for (int i = 0; i < Math.min(32, letters.length()); i++) {
      word |= (long) "ACGT".indexOf(letters.charAt(i)) << 62 - 2 * i;
    }
    return word;
  }
}
