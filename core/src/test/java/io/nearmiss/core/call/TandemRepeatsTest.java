package io.nearmiss.core.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.oracle.Sequences;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A short read that ends within a repeat fits any number of copies, and is evidence of none. */
class TandemRepeatsTest {
  private static final int SITE = 300;

  private final Random random = new Random(1);
  private final String single = dna(800);
  private final String left = dna(450);
  private final String right = dna(450);

  @ParameterizedTest
  @ValueSource(ints = {18, 25, 33, 40, 70})
  void aCopyThatAllMoleculesGainOrLoseIsNotMixed(int size) {
    assertThat(sample(single).pairs(locus(doubled(size)), 100).only())
        .matches(call -> isVariant(call, "dup"));
    assertThat(sample(doubled(size)).pairs(locus(single), 100).only())
        .matches(call -> isVariant(call, "del"));
  }

  /** Reads that end soon after the junction align straight on, with a few small changes. */
  @ParameterizedTest
  @ValueSource(ints = {40, 55, 70})
  void aLostCopyIsOneChangeThoughWhatFollowsResemblesIt(int size) {
    String copy = dna(size);
    String before = single.substring(0, SITE);
    String after = copy.substring(0, 3) + copy.substring(5, 15) + single.substring(SITE);
    Call call =
        sample(before + copy + copy + after).pairs(locus(before + copy + after), 100).only();
    assertThat(call).matches(each -> isVariant(each, "del"));
    assertThat(call.consensus()).isEqualToIgnoringCase(before + copy + after);
  }

  @ParameterizedTest
  @ValueSource(ints = {-20, -8, 8, 20})
  void aSubstitutionBesideADeletionIsKept(int distance) {
    var allele = new StringBuilder(single).delete(SITE, SITE + 70);
    allele.setCharAt(SITE + distance, allele.charAt(SITE + distance) == 'A' ? 'C' : 'A');
    assertThat(sample(single).pairs(locus(allele.toString()), 100).only().consensus())
        .isEqualToIgnoringCase(allele);
  }

  @Test
  void depthDoesNotMakeALongDuplicationMixed() {
    assertThat(sample(single).pairs(locus(doubled(200)), 600).only())
        .matches(call -> isVariant(call, "dup"));
  }

  @ParameterizedTest
  @ValueSource(ints = {30, 60, 90, 200})
  void aMinorityWithADuplicationHasItsShare(int size) {
    Call call = sample(single).pairs(locus(single), 240).pairs(locus(doubled(size)), 60).only();
    assertThat(call.changes()).isEmpty();
    assertThat(call.mixed()).hasSize(1);
    assertThat(call.mixed().getFirst().share()).isCloseTo(20, within(7.0));
  }

  /** Nearly a tenth of all shotgun reads over a base end beside it. */
  @Test
  void readsThatEndByChanceAreNotTheEndOfAnAmplicon() {
    String deleted = single.substring(0, SITE) + single.substring(SITE + 60);
    Call call = sample(single).pairs(locus(single), 470).pairs(locus(deleted), 35).only();
    assertThat(call.mixed()).singleElement().matches(change -> change.bases().contains("del"));
  }

  private static boolean isVariant(Call call, String form) {
    return call.status() == Call.Status.VARIANT
        && call.changes().size() == 1
        && call.changes().getFirst().bases().contains(form);
  }

  private String doubled(int size) {
    return single.substring(0, SITE + size) + single.substring(SITE);
  }

  private Sample sample(String target) {
    return new Sample(random, "g", target);
  }

  private String locus(String allele) {
    return left + allele + right;
  }

  private String dna(int length) {
    return Sequences.random(random, "ACGT", length);
  }
}
