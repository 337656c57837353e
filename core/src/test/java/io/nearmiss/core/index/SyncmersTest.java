package io.nearmiss.core.index;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.sequence.Alphabet;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("kernel")
class SyncmersTest {
  private final Syncmers scalar = Syncmers.of(Backend.SCALAR);
  private final Syncmers vector = Syncmers.of(Backend.VECTOR);

  @Test
  void vectorsPickTheSameSeedsAndKeys() {
    var random = new Random(1);
    for (int places : new int[] {Syncmers.BLOCK, 0, 1, 63, 64, 65, 1000}) {
      String text = Sequences.random(random, "ACGT".repeat(20) + "N", places + Syncmers.LENGTH - 1);
      Map<Integer, Long> seeds = pick(scalar, text);
      assertThat(pick(vector, text)).isEqualTo(seeds);
      seeds.forEach(
          (at, key) ->
              assertThat(key == Syncmers.NO_KEY)
                  .isEqualTo(text.substring(at, at + Syncmers.LENGTH).contains("N")));
    }
  }

  @Test
  void bothStrandsHaveTheSameSeedsAndEachWindowHasOne() {
    var random = new Random(2);
    String text = Sequences.random(random, "ACGT", 2000) + Sequences.random(random, "AAAAT", 2000);
    TreeMap<Integer, Long> seeds = pick(scalar, text);
    Map<Integer, Long> mirrored = new TreeMap<>();
    pick(scalar, Sequences.reverseComplement(text))
        .forEach((at, key) -> mirrored.put(text.length() - Syncmers.LENGTH - at, key));
    assertThat(mirrored).isEqualTo(seeds);
    for (int at = 0; at + Syncmers.WINDOW <= text.length(); at++) {
      assertThat(seeds.subMap(at, at + Syncmers.WINDOW - Syncmers.LENGTH + 1)).isNotEmpty();
    }
  }

  private static TreeMap<Integer, Long> pick(Syncmers picker, String text) {
    Alphabet.DNA.encode(text.getBytes(US_ASCII), 0, text.length(), picker.codes);
    var seeds = new TreeMap<Integer, Long>();
    int count = picker.pick(text.length() - Syncmers.LENGTH + 1);
    for (int seed = 0; seed < count; seed++) {
      seeds.put(picker.offset(seed), picker.key(seed));
    }
    return seeds;
  }
}
