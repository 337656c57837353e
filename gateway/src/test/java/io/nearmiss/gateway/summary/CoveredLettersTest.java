package io.nearmiss.gateway.summary;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CoveredLettersTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 127, 900, 65_536, 300_000, 3_000_000})
  void agreesWithAPlainBitSetWheneverItIsAsked(int length) {
    var random = new Random(length);
    var covered = new CoveredLetters(length);
    var expected = new BitSet();
    for (int hit = 0; hit < 12_000; hit++) {
      int start = Math.clamp(random.nextInt(-20, length + 1), 0, length);
      int end = Math.min(length, start + random.nextInt(60));
      if (random.nextBoolean()) {
        covered.add(start, end);
      } else {
        var other = new CoveredLetters(length);
        other.add(start, end);
        covered.addAll(other);
      }
      expected.set(start, end);
      switch (random.nextInt(hit < 6000 ? 100 : 20_000)) {
        case 0 -> assertThat(covered.count()).isEqualTo(expected.cardinality());
        case 1 -> {
          byte[] packed = covered.pack();
          covered = new CoveredLetters(length);
          covered.restore(packed);
        }
        case 2 -> {
          var sum = new CoveredLetters(length);
          sum.addAll(covered);
          covered = sum;
        }
        default -> {}
      }
    }
    assertThat(covered.countWithin(length / 3, length))
        .isEqualTo(expected.get(length / 3, length).cardinality());
    assertThat(covered.count()).isEqualTo(expected.cardinality());
  }

  @Test
  void reachesTheEndOfTheLongestTarget() {
    var covered = new CoveredLetters(Integer.MAX_VALUE);
    covered.add(Integer.MAX_VALUE - 10, Integer.MAX_VALUE);
    covered.add(Integer.MAX_VALUE - 15, Integer.MAX_VALUE - 5);
    covered.add(0, 1);
    assertThat(covered.count()).isEqualTo(16);
  }
}
