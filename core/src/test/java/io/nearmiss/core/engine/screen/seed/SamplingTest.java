package io.nearmiss.core.engine.screen.seed;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.screen.Cases;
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
  void theQuickTestPassesAWholeTupleOfEveryGoodWindow() {
    var random = new Random(23);
    for (int round = 0; round < 300_000; round++) {
      int k = random.nextInt(8);
      int window = k + 1 + random.nextInt(63 - k);
      int letters = 1 + random.nextInt(window / (k + 1));
      int stride = Sampling.losslessStride(window, k, letters);
      long wrong = -1L << window;
      for (int i = 0, at = 0; i < k; i++) {
        // Mismatches come in clumps as often as alone.
        at = (at + 1 + random.nextInt(random.nextBoolean() ? window : 3)) % window;
        wrong |= 1L << at;
      }
      var test = QuickTest.of(window, k, letters, stride);
      boolean found = false;
      for (int start = random.nextInt(stride); start + letters <= window; start += stride) {
        long before = start >= 8 ? wrong >> (start - 8) : ~(~wrong << (8 - start));
        long around = (before & 0xff) | wrong >> (start + letters) << 8;
        found |= (wrong >> start & ((1L << letters) - 1)) == 0 && test.passes((int) around);
      }
      assertThat(found).as("m=%s k=%s l=%s %x", window, k, letters, wrong).isTrue();
    }
  }

  @Test
  void flankTestsAgreeWithCountingAndWithEachOther() {
    var random = new Random(17);
    for (int round = 0; round < 400; round++) {
      int rest = random.nextInt(50);
      int k = random.nextInt(6);
      int stride = 1 + random.nextInt(12);
      Flanks scalar = Flanks.of(rest + 8, k, 8, stride, Backend.SCALAR);
      Flanks vector = Flanks.of(rest + 8, k, 8, stride, Backend.VECTOR);
      long probe = random.nextLong();
      int[] inner = new int[Flanks.GROUP];
      int near = 0;
      for (int i = 0; i < inner.length; i++) {
        long differing = random.nextLong() & random.nextLong() & random.nextLong();
        inner[i] = Flanks.inner(probe ^ differing);
        near |= scalar.quick.passes((int) (differing | differing >>> 32) >>> 8) ? 1 << i : 0;
        boolean allowed =
            IntStream.rangeClosed(0, rest)
                .anyMatch(left -> mismatches(differing, 16 - left, 16 - left + rest) <= k);
        assertThat(scalar.allowWindow(inner[i], Flanks.outer(probe ^ differing), probe))
            .isEqualTo(allowed);
      }
      assertThat(scalar.near(inner, 0, Flanks.inner(probe))).isEqualTo(near);
      assertThat(vector.near(inner, 0, Flanks.inner(probe))).isEqualTo(near);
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
