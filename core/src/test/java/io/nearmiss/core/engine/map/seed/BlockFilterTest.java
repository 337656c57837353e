package io.nearmiss.core.engine.map.seed;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.Reference;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** That the rule loses no hit is tested by whole searches. This holds the code to the rule. */
@Tag("kernel")
class BlockFilterTest {
  @ParameterizedTest
  @CsvSource({"SCALAR,true", "VECTOR,true", "SCALAR,false"})
  void keepsExactlyTheDiagonalsWithFewSpoiltBlocks(MapKernels kernels, boolean edits) {
    int kept = 0;
    int dropped = 0;
    for (int seed = 0; seed < 60; seed++) {
      var random = new Random(seed);
      int k = seed % 11;
      String read = Sequences.repetitiveDna(random, 8 * k + 1 + random.nextInt(150));
      var copies = new StringBuilder();
      for (int copy = 0; copy < 6; copy++) {
        copies.append(Sequences.mutate(random, read, random.nextInt(2 * k + 2), edits));
      }
      String text = copies + "C".repeat(40);
      int[] places = IntStream.rangeClosed(0, text.length() - read.length()).toArray();
      long[] expected =
          keys(Arrays.stream(places).filter(at -> spoilt(read, text, at, k, edits) <= k));
      long[] keys = keys(Arrays.stream(places));
      try (var source = ReferenceSource.of(SequenceBatch.of("t", text))) {
        SearchSpec spec = SearchSpec.of(Mode.MAP).k(k).build();
        var group = new QueryGroup(spec, SequenceBatch.of("q", read).letters(), 0, 1);
        BlockFilter filter = kernels.blocks(source.reference(Alphabet.DNA), edits, 1);
        int size = filter.keepLikely(group, keys, 0, keys.length);
        assertThat(Arrays.copyOf(keys, size)).isEqualTo(expected);
        kept += size;
        dropped += keys.length - size;
      }
    }
    assertThat(kept).isGreaterThan(100).isLessThan(dropped);
  }

  private static long[] keys(IntStream places) {
    return places.mapToLong(at -> CandidateKeys.key(0, Reference.GAP + at)).toArray();
  }

  private static long spoilt(String read, String text, int diagonal, int k, boolean edits) {
    String query = unknownAsA(read);
    String faced = unknownAsA(text.substring(diagonal, diagonal + read.length()));
    int drift = edits ? k : 0;
    int block = edits ? 4 : 1;
    return IntStream.range(0, Math.min(128, read.length() - 2 * drift) / block)
        .map(number -> drift + number * block)
        .filter(
            at ->
                IntStream.rangeClosed(at - drift, at + drift)
                    .noneMatch(other -> faced.regionMatches(at, query, other, block)))
        .count();
  }

  private static String unknownAsA(String letters) {
    return letters.toUpperCase(Locale.ROOT).replaceAll("[^CGT]", "A");
  }
}
