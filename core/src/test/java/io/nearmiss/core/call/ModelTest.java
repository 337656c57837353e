package io.nearmiss.core.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.call.evidence.FamilyEvidence;
import io.nearmiss.core.call.evidence.FamilyEvidence.Kept;
import io.nearmiss.core.call.evidence.Reservoir;
import io.nearmiss.core.call.evidence.Segment;
import io.nearmiss.core.call.model.Edit;
import io.nearmiss.core.call.model.Mixture;
import io.nearmiss.core.engine.gapped.seed.CodonSeeds;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.sequence.Bases;
import io.nearmiss.core.sequence.SequenceBatch;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The model's parts, each beside a plain way to the same answer. */
class ModelTest {
  private final Random random = new Random(5);

  @Test
  void thinningKeepsTheFirstSegmentsOfEveryBaseInAnyOrder() {
    List<Segment> all = new ArrayList<>();
    for (int n = 0; n < 600; n++) {
      int start = n % 10 == 0 ? random.nextInt(250) : random.nextInt(40);
      var hit = new Alignment(100, 0, 50, start, start + 50, new int[] {50 << 4 | Cigar.MATCH});
      all.add(
          new Segment(
              random.nextLong(1L << 62), 0, n, 0, false, hit, 0, 50, 50, true, "", new byte[25]));
    }
    Set<Segment> wanted = new HashSet<>();
    for (int base : IntStream.range(0, 300).toArray()) {
      all.stream()
          .filter(each -> each.start() <= base && base < each.end())
          .sorted(Comparator.comparingLong(Segment::molecule))
          .limit(20)
          .forEach(wanted::add);
    }
    for (int round = 0; round < 3; round++) {
      Collections.shuffle(all, random);
      var reservoir = new Reservoir(300, 20);
      all.forEach(reservoir::add);
      List<Kept> kept = new ArrayList<>();
      reservoir.copyTo(new FamilyEvidence(0, false, kept, new HashMap<>()));
      assertThat(kept).map(Kept::segment).containsExactlyInAnyOrderElementsOf(wanted);
      assertThat(kept.stream().mapToDouble(Kept::reads).sum()).isCloseTo(600, within(1e-6));
    }
  }

  @Test
  void emFindsTheSharesThatAGridFinds() {
    for (int round = 0; round < 20; round++) {
      double[] odds = random.ints(60, -8, 4 + round).asDoubleStream().toArray();
      var mixture = new Mixture(2);
      for (double each : odds) {
        mixture.add(new int[] {0, 1}, new double[] {0, each}, 1);
      }
      double best =
          IntStream.range(1, 1000)
              .mapToObj(step -> step / 1000.0)
              .max(
                  Comparator.comparingDouble(
                      share ->
                          Arrays.stream(odds)
                              .map(each -> Math.log(1 - share + share * Math.exp(each)))
                              .sum()))
              .orElseThrow();
      assertThat(mixture.fit(BitSet.valueOf(new long[] {3})).shares()[1])
          .isCloseTo(best, within(0.01));
    }
  }

  @Test
  void theEditBetweenTwoSequencesIsTheLeftmostThatMakesTheSecond() {
    for (int round = 0; round < 500; round++) {
      byte[] before = codes(Sequences.random(random, "AC", 30));
      int at = random.nextInt(25);
      Edit gap =
          round % 2 == 0
              ? new Edit(at, 1 + random.nextInt(4), "")
              : new Edit(at, 0, Sequences.random(random, "AC", 1 + random.nextInt(4)));
      byte[] after = Edit.apply(before, List.of(gap));
      Edit found = Edit.between(before, after);
      assertThat(Edit.apply(before, List.of(found))).isEqualTo(after);
      assertThat(at).isBetween(found.at(), found.at() + found.slack(before));
    }
  }

  @Test
  void codonSeedsAreFoundOnBothStrandsWhateverTheThirdBases() {
    // Without a T no frame has a stop codon, so the first is taken.
    String coding = Sequences.random(random, "ACG", 600);
    var seeds = new CodonSeeds(1, coding.length(), _ -> Bases.of(codes(coding)));
    String distant =
        CallerTest.changed(coding, IntStream.range(0, 200).map(codon -> 3 * codon + 2).toArray());
    byte[] forward = distant.getBytes(StandardCharsets.US_ASCII);
    byte[] reverse = Sequences.reverseComplement(distant).getBytes(StandardCharsets.US_ASCII);
    for (int at = 3; at + CodonSeeds.SPAN < 600; at++) {
      assertThat(seeds.find(forward, at)).isEqualTo(at % 3 == 0 ? 2L * at : CodonSeeds.NONE);
      assertThat(seeds.find(reverse, 600 - at - CodonSeeds.SPAN))
          .isEqualTo(at % 3 == 0 ? 2L * at + 1 : CodonSeeds.NONE);
      if (at % 3 == 0) {
        int opposite = 600 - at - CodonSeeds.SPAN;
        assertThat(seeds.nextLikely(forward, at, at + 1, 1)).isEqualTo(at);
        assertThat(seeds.nextLikely(reverse, opposite, opposite + 1, 1)).isEqualTo(opposite);
      }
    }
  }

  private static byte[] codes(String letters) {
    return Bases.of(SequenceBatch.of("s", letters).letters(), 0, false).codes(0, letters.length());
  }
}
