package io.nearmiss.core.call;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.oracle.Sequences;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Errors that most nanopore reads of a place share are no changes. */
class SystematicErrorsTest {
  private final Random random = new Random(1);
  private final String left = dna(300) + "ACTGCT";
  private final String right = "TCGTAC" + dna(300);

  /** The reads lack one or two letters of a homopolymer that a substitution has made. */
  @ParameterizedTest
  @CsvSource({"AAAGAA, AAAAA, AAAA", "GGGGGC, GGGGG, GGGG", "CAAAAA, AAAAA, AAAA"})
  void aShortenedHomopolymerBesideASubstitutionIsNoFrameshift(
      String target, String oneShort, String twoShort) {
    assertThat(noisy(target, 6, i -> i == 0 ? twoShort : oneShort).rows())
        .containsExactly("g UNRESOLVED");
  }

  @ParameterizedTest
  @CsvSource({"AAAGAA, AAAAA, 310delG", "GGGGGC, GGGGG, 312delC", "CAAAAA, AAAAA, 307delC"})
  void moreOrBetterReadsEstablishSuchAGap(String target, String read, String change) {
    assertThat(noisy(target, 30, _ -> read).rows()).containsExactly("g VARIANT " + change);
    assertThat(sample(target).shortReads(left + read + right, 12).rows())
        .containsExactly("g VARIANT " + change);
  }

  @ParameterizedTest
  @CsvSource({"CCAGG, CCGGG, 309A>G", "CCTGG, CCCGG, 309T>C"})
  void aDcmSiteNeedsNearlyAllNoisyReads(String site, String misread, String change) {
    assertThat(noisy(site, 6, _ -> misread).rows()).containsExactly("g UNRESOLVED");
    for (int share : new int[] {4, 6, 8}) {
      assertThat(noisy(site, 60, i -> i % 10 < share ? misread : site).rows())
          .containsExactly("g UNRESOLVED");
    }
    assertThat(noisy(site, 20, _ -> misread).rows()).containsExactly("g VARIANT " + change);
    assertThat(sample(site).shortReads(left + misread + right, 12).rows())
        .containsExactly("g VARIANT " + change);
    assertThat(noisy(misread, 6, _ -> site).rows()).singleElement().asString().contains("VARIANT");
  }

  @Test
  void aDcmSiteIsKnownByTheTargetEvenIfReadsMisreadItsNeighbourToo() {
    assertThat(noisy("CCTGG", 6, i -> i < 4 ? "CACGG" : "CCCGG").rows())
        .containsExactly("g UNRESOLVED");
  }

  private Sample noisy(String middle, int reads, IntFunction<String> readMiddle) {
    return sample(middle)
        .eachRead(
            reads,
            i ->
                Sequences.noisy(random, left.substring(0, 300), 0.08)
                    + left.substring(300)
                    + readMiddle.apply(i)
                    + right.substring(0, 6)
                    + Sequences.noisy(random, right.substring(6), 0.08));
  }

  private Sample sample(String middle) {
    return new Sample(random, "g", left + middle + right);
  }

  private String dna(int length) {
    return Sequences.random(random, "ACGT", length);
  }
}
