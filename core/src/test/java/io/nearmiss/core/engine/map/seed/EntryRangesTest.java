package io.nearmiss.core.engine.map.seed;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.index.NeighbourhoodIndex;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.SequenceBatch;
import java.lang.foreign.MemorySegment;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("kernel")
class EntryRangesTest {
  private static final int RANGES = 40;

  @ParameterizedTest
  @EnumSource(MapKernels.class)
  void narrowsToTheEntriesThatStartWithAPrefix(MapKernels kernels) {
    try (var source = ReferenceSource.of(SequenceBatch.of())) {
      for (int seed = 0; seed < 200; seed++) {
        var random = new Random(seed);
        int size = random.nextInt(seed % 2 == 0 ? 20 : 300);
        // Few distinct prefixes give long runs, among them those of the least and greatest words.
        long[] words =
            random
                .longs(size)
                .map(word -> (word >> random.nextInt(8)) ^ Long.MIN_VALUE)
                .sorted()
                .map(word -> word ^ Long.MIN_VALUE)
                .toArray();
        var stored = MemorySegment.ofArray(words);
        var positions = MemorySegment.ofArray(new int[size]);
        var index =
            new NeighbourhoodIndex(source.reference(Alphabet.DNA), 1, 1, stored, stored, positions);
        check(random, words, kernels.ranges(index, RANGES));
      }
    }
  }

  private static void check(Random random, long[] words, EntryRanges ranges) {
    int[][] expected = new int[RANGES][];
    for (int range = 0; range < RANGES; range++) {
      int from = random.nextInt(words.length + 1);
      int to = range % 3 == 0 ? words.length : random.nextInt(from, words.length + 1);
      long word = from < to && range % 4 > 0 ? words[random.nextInt(from, to)] : random.nextLong();
      long mask = NeighbourhoodIndex.prefixMask(range % 7 == 0 ? 32 : random.nextInt(4));
      ranges.froms[range] = from;
      ranges.tos[range] = to;
      ranges.leasts[range] = word & mask;
      ranges.mosts[range] = word | ~mask;
      expected[range] =
          IntStream.range(from, to).filter(i -> ((words[i] ^ word) & mask) == 0).toArray();
    }
    ranges.narrow(RANGES);
    for (int range = 0; range < RANGES; range++) {
      assertThat(ranges.tos[range] - ranges.froms[range]).isEqualTo(expected[range].length);
      assertThat(IntStream.range((int) ranges.froms[range], (int) ranges.tos[range]).toArray())
          .isEqualTo(expected[range]);
    }
  }
}
