package io.nearmiss.core.window;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.search.Backend;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SamplingTest {
  @Test
  void stridesAreLosslessAtEveryPhase() {
    for (int window = 1; window <= 70; window++) {
      for (int k = 0; k < Math.min(window, 7); k++) {
        for (int letters = 1; letters <= window / (k + 1); letters++) {
          int stride = Sampling.losslessStride(window, k, letters);
          assertThat(stride).isPositive();
          for (int phase = 0; phase < stride; phase++) {
            assertThat(mismatchesToSpoilAll(window, letters, stride, phase)).isGreaterThan(k);
          }
        }
      }
    }
    assertThat(Sampling.losslessStride(48, 3, 10)).isEqualTo(5);
    assertThat(Sampling.losslessStride(48, 3, 13)).isZero();
  }

  @Test
  void aHumanGenomeGetsATableThatFitsItsRoom() {
    long human = 3_100_000_000L;
    Sampling way =
        Sampling.quickest(Cases.screen(48, 3).build(), human, 1L << 30, 4_000_000_000L)
            .orElseThrow();
    assertThat(way.tableBytes(human)).isLessThanOrEqualTo(4_000_000_000L);
    assertThat(Sampling.quickest(Cases.screen(48, 3).build(), human, 1L << 30, 1000)).isEmpty();
  }

  @Test
  void flankTestsAgreeWithCountingAndWithEachOther() {
    var random = new Random(17);
    for (int round = 0; round < 400; round++) {
      int rest = random.nextInt(50);
      int k = random.nextInt(6);
      long probe = random.nextLong();
      long[] entries = new long[64 + Flanks.OVERREAD];
      for (int i = 0; i < entries.length; i++) {
        entries[i] = probe ^ (random.nextLong() & random.nextLong() & random.nextLong());
      }
      int count = 1 + random.nextInt(64);
      Flanks scalar = Flanks.of(rest + 8, k, 8, Backend.SCALAR);
      long near = scalar.near(entries, 0, count, probe);
      assertThat(Flanks.of(rest + 8, k, 8, Backend.VECTOR).near(entries, 0, count, probe))
          .isEqualTo(near);
      for (int i = 0; i < count; i++) {
        long differing = entries[i] ^ probe;
        boolean allowed =
            IntStream.rangeClosed(0, rest)
                .anyMatch(left -> mismatches(differing, 16 - left, 16 - left + rest) <= k);
        assertThat(scalar.allowWindow(entries[i], probe)).isEqualTo(allowed);
        assertThat(!allowed || ((near >> i) & 1) == 1).isTrue();
      }
    }
  }

  private static long mismatches(long differing, int from, int to) {
    return IntStream.range(Math.max(0, from), Math.min(32, to))
        .filter(i -> ((differing >> i) & 0x100000001L) != 0)
        .count();
  }

  /** Greedily: a mismatch does most harm at the last letter of the first tuple still whole. */
  private static int mismatchesToSpoilAll(int window, int letters, int stride, int phase) {
    int mismatches = 0;
    int last = -1;
    for (int start = phase; start + letters <= window; start += stride) {
      if (start > last) {
        last = start + letters - 1;
        mismatches++;
      }
    }
    return mismatches;
  }
}
