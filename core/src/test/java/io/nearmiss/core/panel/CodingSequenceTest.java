package io.nearmiss.core.panel;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.panel.ProteinChange.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodingSequenceTest {
  /** M S V K N L E E D Y W and the stop. */
  private static final String GENE = "ATGAGCGTTAAAAACCTGGAAGAAGATTACTGGTAA";

  @ParameterizedTest
  @CsvSource({
    "5,G,C,S2T,c.5G>C,false",
    "6,C,T,S2=,c.6C>T,false",
    "3,G,A,M1?,c.3G>A,true",
    "1,A,G,M1?,c.1A>G,false",
    "10,A,'',N5fs,c.14del,true",
    "9,'',A,N5fs,c.14dup,true",
    "19,GAA,'',E8del,c.24_26del,false",
    "18,'',GAA,E8dup,c.24_26dup,false",
    "6,'',CAT,S2_V3insH,c.6_7insCAT,false",
    "30,C,A,Y10*,c.30C>A,true",
    "30,CTG,'',Y10*,c.30_32del,true",
    "34,T,C,*12Qext*?,c.34T>C,false",
    "33,'',CAT,W11_*12insH,c.33_34insCAT,false"
  })
  void effectsFollowHgvs(
      int position, String removed, String added, String effect, String bases, boolean breaks) {
    var change = change(position, removed, added);
    var gene = CodingSequence.whole(GENE).orElseThrow();
    assertThat(gene.effects(List.of(change), List.of()).values())
        .singleElement()
        .returns(effect, ProteinChange::text)
        .returns(breaks, ProteinChange::breaks);
    assertThat(Hgvs.ofBases(change, gene.feature(), GENE)).isEqualTo(bases);
  }

  @Test
  void mixedChangesShareACodonOnlyIfTheSameMoleculesShowThem() {
    var gene = CodingSequence.whole(GENE).orElseThrow();
    var first = new Change(4, "A", "C", Change.Form.SPELT, null, 20, 100);
    var inStep = new Change(5, "G", "C", Change.Form.SPELT, null, 21, 100);
    var apart = new Change(5, "G", "C", Change.Form.SPELT, null, 40, 100);
    assertThat(gene.effects(List.of(), List.of(first, inStep)).values())
        .map(ProteinChange::text)
        .containsExactly("S2P", "S2P");
    assertThat(gene.effects(List.of(), List.of(first, apart)).values())
        .map(ProteinChange::text)
        .containsExactlyInAnyOrder("S2R", "S2T");
  }

  @Test
  void largeChangesBreakTheProteinUnlessShortAndInFrame() {
    String target = "ATG" + "GCTAAA".repeat(60) + "TAA";
    var gene = CodingSequence.whole(target).orElseThrow();
    Map.of(
            large(30, "", "N".repeat(20), Change.Form.OPEN), true,
            large(30, "", "N".repeat(900), Change.Form.LARGE), true,
            large(30, "", target.substring(30, 75), Change.Form.DUPLICATION), false,
            large(30, "", target.substring(30, 180), Change.Form.DUPLICATION), true,
            large(31, target.substring(30, 90), "", Change.Form.LARGE), false,
            large(31, target.substring(30, 231), "", Change.Form.LARGE), true,
            large(307, target.substring(306), "", Change.Form.LARGE), true,
            large(1, target.substring(0, 60), "", Change.Form.LARGE), true)
        .forEach(
            (change, breaks) ->
                assertThat(gene.effects(List.of(change), List.of()).values())
                    .as(change.bases())
                    .singleElement()
                    .returns(breaks, ProteinChange::breaks));
  }

  /** On either strand, the effects turn the target's protein into that of the consensus. */
  @Test
  void effectsAddUpToTheTranslationOfTheConsensus() {
    var random = new Random(1);
    for (int round = 0; round < 20_000; round++) {
      var codons = new StringBuilder("ATG");
      random
          .ints(20, 0, 5)
          .forEach(i -> codons.append(List.of("AAA", "GAA", "TAC", "TTA", "ATA").get(i)));
      String forward = codons + "TAA";
      var feature = new Feature("", true, round % 2 == 1, List.of(new Feature.Part(0, 66)));
      String target = feature.oriented(forward);
      List<Change> changes = new ArrayList<>();
      var consensus = new StringBuilder(target);
      for (int end = 63 - random.nextInt(20); end > 9; end -= 7 + random.nextInt(25)) {
        int start = end - new int[] {0, 1, 1, 1, 2, 3, 6}[random.nextInt(7)];
        String added =
            Sequences.random(random, "ACGT", new int[] {0, 1, 1, 1, 3, 4}[random.nextInt(6)]);
        if (!target.substring(start, end).equals(added)) {
          changes.addFirst(
              change(start == end ? start : start + 1, target.substring(start, end), added));
          consensus.replace(start, end, added);
        }
      }
      var gene = new CodingSequence(feature, target);
      var effects = gene.effects(changes, List.of());
      var rebuilt = new StringBuilder();
      int at = 0;
      ProteinChange last = null;
      for (ProteinChange effect :
          (feature.reverse() ? changes.reversed() : changes)
              .stream()
                  .map(each -> effects.get(each.bases()))
                  .filter(Objects::nonNull)
                  .distinct()
                  .toList()) {
        rebuilt.append(gene.protein(), at, effect.start()).append(effect.added());
        at = effect.end();
        last = effect;
      }
      String truth =
          CodingSequence.translate(feature.oriented(consensus.toString()))
              .replaceFirst("\\*.*", "*");
      Kind kind = last == null ? Kind.SILENT : last.kind();
      if (kind == Kind.FRAMESHIFT || kind == Kind.STOP_LOST) {
        assertThat(truth + "X").as("%s %s", target, effects).startsWith(rebuilt);
      } else {
        String whole = (rebuilt + gene.protein().substring(at)).replaceFirst("\\*.*", "*");
        assertThat(whole).as("%s %s %s", target, changes, effects).isEqualTo(truth);
        assertThat(kind == Kind.STOP_GAINED || truth.endsWith("*")).isTrue();
      }
    }
  }

  private static Change change(int position, String removed, String added) {
    return large(position, removed, added, Change.Form.SPELT);
  }

  private static Change large(int position, String removed, String added, Change.Form form) {
    return new Change(position, removed, added, form, null, 9, 10);
  }
}
