package io.nearmiss.core.engine.map.seed;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RadixSortTest {
  @Test
  void agreesWithTheLibraryWhicheverBitsDiffer() {
    var sorter = new RadixSort();
    for (int seed = 0; seed < 64; seed++) {
      var random = new Random(seed);
      long mask = seed == 0 ? 0 : (random.nextLong() & random.nextLong() | 1L << 62) >>> seed % 40;
      long[] keys = random.longs(3000).map(key -> key & mask & Long.MAX_VALUE).toArray();
      int size = random.nextInt(keys.length);
      long[] expected = keys.clone();
      Arrays.sort(expected, 0, size);
      sorter.sort(keys, size);
      assertThat(keys).isEqualTo(expected);
    }
  }
}
