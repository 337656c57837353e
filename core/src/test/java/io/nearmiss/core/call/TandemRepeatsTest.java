package io.nearmiss.core.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.oracle.Sequences;
import java.util.List;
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
    assertThat(only(sample(single).pairs(locus(doubled(size)), 100)))
        .matches(call -> isVariant(call, "dup"));
    assertThat(only(sample(doubled(size)).pairs(locus(single), 100)))
        .matches(call -> isVariant(call, "del"));
  }

  @Test
  void depthDoesNotMakeALongDuplicationMixed() {
    assertThat(only(sample(single).pairs(locus(doubled(200)), 600)))
        .matches(call -> isVariant(call, "dup"));
  }

  @ParameterizedTest
  @ValueSource(ints = {30, 60, 90, 200})
  void aMinorityWithADuplicationHasItsShare(int size) {
    Call call = only(sample(single).pairs(locus(single), 240).pairs(locus(doubled(size)), 60));
    assertThat(call.changes()).isEmpty();
    assertThat(call.mixed()).hasSize(1);
    assertThat(call.mixed().getFirst().share()).isCloseTo(20, within(7.0));
  }

  /** Nearly a tenth of all shotgun reads over a base end beside it. */
  @Test
  void readsThatEndByChanceAreNotTheEndOfAnAmplicon() {
    String deleted = single.substring(0, SITE) + single.substring(SITE + 60);
    Call call = only(sample(single).pairs(locus(single), 470).pairs(locus(deleted), 35));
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

  private static Call only(Sample sample) {
    List<Call> calls = sample.calls();
    assertThat(calls).hasSize(1);
    return calls.getFirst();
  }

  private String locus(String allele) {
    return left + allele + right;
  }

  private String dna(int length) {
    return Sequences.random(random, "ACGT", length);
  }
}
