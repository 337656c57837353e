package io.nearmiss.core.call;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.call.evidence.Segment;
import io.nearmiss.core.oracle.Sequences;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CallerTest {
  private final Random random = new Random(13);
  private final String gene = dna(700);

  /** The gene as "g", and siblings "s0", "s1" and so on that each differ from it in one base. */
  private Sample family(String... more) {
    List<String> panel = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      panel.addAll(List.of("s" + i, changed(gene, 10 + 17 * i)));
    }
    panel.addAll(List.of("g", gene));
    panel.addAll(List.of(more));
    return new Sample(random, panel.toArray(String[]::new));
  }

  @ParameterizedTest
  @CsvSource({"12, 0.01", "14, 0.05", "30, 0.1", "600, 0.08"})
  void noisyReadsNameOneAlleleAtAnyDepth(int depth, double errors) {
    Sample sample = family().longReads(gene, depth, errors);
    assertThat(sample.rows()).containsExactly("g EXACT");
    Call call = sample.calls().getFirst();
    assertThat(call.reads()).isBetween(depth * 9L / 10, (long) depth);
    assertThat(call.depth()).isCloseTo(depth, Percentage.withPercentage(10));
    assertThat(call.consensus()).isEqualTo(gene);
  }

  @Test
  void oneReadFindsAGeneButSettlesNothing() {
    Sample sample = family().longReads(gene, 1, 0.03);
    assertThat(sample.rows()).singleElement().asString().endsWith("UNRESOLVED");
    assertThat(sample.calls().getFirst().identity()).isBetween(94.0, 99.5);
    assertThat(sample.calls().getFirst().consensus()).isLowerCase();
  }

  @Test
  void allelesThatDifferWhereNoReadLiesAreAlternatives() {
    Call call = family().eachRead(6, _ -> gene.substring(0, 600)).calls().getFirst();

    List<Integer> fitting = new ArrayList<>(call.alternatives());
    fitting.add(call.target());
    assertThat(fitting).containsExactlyInAnyOrder(35, 36, 37, 38, 39, 40);
    assertThat(call.status()).isEqualTo(Call.Status.UNRESOLVED);
    assertThat(call.coverage()).isBetween(85.0, 87.0);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 355, 698, 699})
  void aNewBaseIsAChangeUpToTheVeryEnds(int at) {
    String variant = changed(gene, at);
    assertThat(family().longReads(variant, 24, 0.04).rows())
        .containsExactly("g VARIANT " + (at + 1) + gene.charAt(at) + ">" + variant.charAt(at));
  }

  @Test
  void changesInACodingSequenceNameTheirEffect() {
    String codons =
        IntStream.range(0, 90)
            .mapToObj(_ -> Sequences.random(random, "ACG", 1) + dna(2))
            .collect(Collectors.joining());
    String before = "ATG" + codons.substring(0, 90);
    String between = codons.substring(90, 180);
    String after = codons.substring(180) + "TAA";
    String coding = before + "AGCCTG" + between + "CAGTCA" + after;
    assertThat(
            new Sample(random, "c", coding)
                .longReads(before + "ACCCTA" + between + "CATCA" + after, 20, 0.03)
                .rows())
        .containsExactly("c VARIANT 95G>C (S32T),99G>A (L33=),192delG (Q64fs)");
    assertThat(
            new Sample(random, "c", coding)
                .longReads(before + "AGCCTG" + between + "CAGCCCTCA" + after, 20, 0.03)
                .rows())
        .containsExactly("c VARIANT 192_193insCCC (Q64_S65insP)");
  }

  @Test
  void aHomopolymerThatAThirdOfTheReadsShortenIsNoChange() {
    String whole = gene.substring(0, 300) + "CAAAAAAC" + gene.substring(300);
    String shorter = whole.replace("CAAAAAAC", "CAAAAAC");
    assertThat(
            new Sample(random, "g", whole)
                .longReads(whole, 120, 0.02)
                .longReads(shorter, 60, 0.02)
                .rows())
        .containsExactly("g EXACT");
    assertThat(new Sample(random, "g", whole).longReads(shorter, 60, 0.02).rows())
        .containsExactly("g VARIANT 302delA");
  }

  @Test
  void aFewReadsOfOneStrandEstablishNoChange() {
    Sample sample = new Sample(random, "g", gene);
    for (int i = 0; i < 4; i++) {
      sample.forwardRead(noisyBeside(changed(gene, 300), 300));
    }
    assertThat(sample.rows()).containsExactly("g UNRESOLVED");
    assertThat(sample.eachRead(4, _ -> noisyBeside(changed(gene, 300), 300)).rows())
        .singleElement()
        .asString()
        .startsWith("g VARIANT 301");
  }

  @Test
  void twoAllelesAreTwoRows() {
    assertThat(
            family()
                .longReads(gene, 25, 0.05)
                .longReads(changed(gene, 10 + 17 * 5), 25, 0.05)
                .rows())
        .containsExactly("g EXACT", "s5 EXACT");
    assertThat(family().longReads(gene, 45, 0.03).longReads(changed(gene, 355), 25, 0.03).rows())
        .containsExactly(
            "g EXACT", "g VARIANT 356" + gene.charAt(355) + ">" + changed(gene, 355).charAt(355));
  }

  @Test
  void shortReadsAreJoinedIntoKnownAlleles() {
    String one = changed(gene, 50, 660);
    String other = changed(gene, 355);
    assertThat(family("one", one, "other", other).shortReads(one, 25).shortReads(other, 25).rows())
        .containsExactly("one EXACT", "other EXACT");
  }

  @Test
  void basesThatShortReadsCannotLinkAreNotCalledExact() {
    String both = changed(gene, 10, 10 + 17 * 39);
    List<Call> calls = family("both", both).shortReads(gene, 25).shortReads(both, 25).calls();
    assertThat(calls)
        .hasSize(2)
        .allMatch(
            call -> call.status() == Call.Status.UNRESOLVED && !call.alternatives().isEmpty());
  }

  @Test
  void closeSubstitutionsAreNotTakenForTwoFrameshifts() {
    String target = gene.substring(0, 300) + "TTACGTACC" + gene.substring(309);
    String sample = gene.substring(0, 300) + "TTCGTAGCC" + gene.substring(309);
    assertThat(new Sample(random, "g", target).longReads(sample, 20, 0.02).rows())
        .containsExactly("g VARIANT 303A>C,304C>G,305G>T,306T>A,307A>G");
  }

  @Test
  void adaptersOnTiledAmpliconsAreNeitherBreaksNorChanges() {
    String genome = dna(1900);
    Sample sample = new Sample(random, "v", genome);
    for (int start = 0; start + 400 <= genome.length(); start += 300) {
      // The adapter goes on like the genome for a while, but for one base.
      String likeNext =
          start + 407 < genome.length()
              ? changed(genome.substring(start + 400, start + 407), 0)
              : "";
      String read = dna(60) + genome.substring(start, start + 400) + likeNext + dna(60);
      sample.eachRead(start % 600 == 0 ? 70 : 8, _ -> Sequences.noisy(random, read, 0.02));
    }
    assertThat(sample.rows()).containsExactly("v EXACT");
  }

  @Test
  void anAmpliconIsNotNamedAfterAShorterEntryThatItContradicts() {
    String read = dna(60) + gene.substring(70, 620) + dna(60);
    Sample sample = new Sample(random, "g", gene, "short", changed(gene, 300).substring(20));
    assertThat(sample.eachRead(30, _ -> Sequences.noisy(random, read, 0.02)).rows())
        .containsExactly("g UNRESOLVED");
  }

  @Test
  void aRepeatThatReadsCannotSpanDoesNotFavourTheLongerAllele() {
    String twice = gene.substring(0, 374) + gene.substring(350);
    String locus = dna(50) + gene + dna(50);
    Sample sample = new Sample(random, "once", gene, "twice", twice);
    assertThat(sample.eachRead(locus.length() - 50, i -> locus.substring(i, i + 51)).rows())
        .singleElement()
        .asString()
        .startsWith("once ");
  }

  @Test
  void shortReadsOfAMosaicAreNotSharedOutAmongItsParents() {
    List<String> parents = List.of(dna(1800), dna(1800), dna(1800));
    List<String> panel = new ArrayList<>();
    var mosaic = new StringBuilder();
    for (int i = 0; i < 3; i++) {
      // The parents agree where the mosaic changes from one to the next.
      var parent = new StringBuilder(parents.get(i));
      parent
          .replace(500, 700, gene.substring(0, 200))
          .replace(1100, 1300, gene.substring(200, 400));
      panel.addAll(List.of("parent" + i, parent.toString()));
      mosaic.append(parent, 600 * i, 600 * (i + 1));
    }
    panel.addAll(List.of("mosaic", mosaic.toString()));
    assertThat(
            new Sample(random, panel.toArray(String[]::new))
                .shortReads(mosaic.toString(), 25)
                .rows())
        .containsExactly("mosaic EXACT");
  }

  @Test
  void anAlleleThatThePanelGivesOnTheOtherStrandIsNamed() {
    String allele = changed(gene, 20, 50);
    Sample sample = new Sample(random, "g", gene, "turned", Sequences.reverseComplement(allele));
    String locus = dna(100) + allele + dna(100);
    for (int start = 0; start + 150 <= locus.length(); start += 5) {
      sample.forwardRead(locus.substring(start, start + 150));
    }
    assertThat(sample.rows()).containsExactly("turned EXACT");
  }

  @Test
  void aGeneIsNotDisplacedByALongerEntryThatItMatchesInPart() {
    String leader = dna(300);
    String[] fusion = {"fusion", leader + gene};
    assertThat(family(fusion).longReads(leader.substring(200) + gene, 20, 0.05).rows())
        .containsExactly("g EXACT");
    assertThat(family(fusion).shortReads(leader.substring(200) + gene, 25).rows())
        .containsExactly("g EXACT");
    assertThat(family(fusion).longReads(leader + gene, 20, 0.05).rows())
        .containsExactly("fusion EXACT");
    assertThat(family(fusion).longReads(leader + gene, 20, 0.03).longReads(gene, 20, 0.03).rows())
        .containsExactly("fusion EXACT", "g EXACT");
  }

  @Test
  void aDistantRelativeIsOneVariant() {
    String distant =
        changed(gene, IntStream.range(0, 60).map(i -> i < 30 ? 5 + 9 * i : 130 + 9 * i).toArray());
    assertThat(family().longReads(distant, 20, 0.03).calls())
        .singleElement()
        .satisfies(call -> assertThat(call.consensus()).isEqualTo(distant))
        .satisfies(call -> assertThat(call.changes()).hasSizeBetween(58, 60));
  }

  @ParameterizedTest
  @ValueSource(ints = {9, 30, 45, 200})
  void aLongGapIsOneChange(int length) {
    String inserted = gene.substring(0, 355) + dna(length) + gene.substring(355);
    String doubled = gene.substring(0, 355 + Math.min(60, length)) + gene.substring(355);
    String deleted = gene.substring(0, 255) + gene.substring(255 + length);
    for (String variant : List.of(inserted, doubled, deleted)) {
      List<Call> calls = new Sample(random, "g", gene).longReads(variant, 24, 0.05).calls();
      assertThat(calls).as("%d bases", variant.length()).hasSize(1);
      Call call = calls.getFirst();
      assertThat(call.consensus()).as("%s", call.changes()).isEqualTo(variant);
      assertThat(call.changes())
          .singleElement()
          .matches(
              change ->
                  change.added().length() + change.removed().length()
                      == Math.abs(variant.length() - gene.length()));
    }
    for (String variant : List.of(inserted, deleted)) {
      assertThat(new Sample(random, "g", gene).shortReads(variant, 30).rows())
          .singleElement()
          .asString()
          .startsWith("g VARIANT");
    }
  }

  @Test
  void anInterruptedGeneIsNotExact() {
    String interrupted = gene.substring(0, 354) + dna(900) + gene.substring(346);
    Call call = new Sample(random, "g", gene).longReads(interrupted, 12, 0.02).calls().getFirst();
    assertThat(call.status()).isEqualTo(Call.Status.VARIANT);
    assertThat(call.changes())
        .singleElement()
        .matches(change -> change.bases().matches("34._34.ins(89|90|91)."));
  }

  @Test
  void aGeneThatIsCutShortHasOneDeletionUpToItsEnd() {
    Call call =
        new Sample(random, "g", gene)
            .longReads(gene.substring(0, 560), 12, 0.02)
            .calls()
            .getFirst();
    assertThat(call.status()).isEqualTo(Call.Status.VARIANT);
    assertThat(call.changes())
        .singleElement()
        .matches(change -> change.bases().matches("56[1-4]_700del"));
    assertThat(call.coverage()).isBetween(80.0, 82.0);
  }

  @Test
  void oneContigSettlesAGeneButReadsWithoutQualitiesAreStillReads() {
    assertThat(
            family()
                .withoutQualities()
                .longReads(gene, 1, 0)
                .longReads(changed(gene, 355), 1, 0)
                .rows())
        .satisfiesExactlyInAnyOrder(
            row -> assertThat(row).isEqualTo("g EXACT"),
            row -> assertThat(row).startsWith("g VARIANT 356"));
    assertThat(family().withoutQualities().longReads(gene, 2, 0.05).rows())
        .singleElement()
        .asString()
        .endsWith("UNRESOLVED");
    assertThat(family().withoutQualities().longReads(gene, 20, 0.003).rows())
        .containsExactly("g EXACT");
  }

  @Test
  void anEntryOnTheOtherStrandIsNoSecondGene() {
    String turned = Sequences.reverseComplement(changed(gene, 355));
    assertThat(family("turned", turned).longReads(gene, 40, 0.08).rows())
        .containsExactly("g EXACT");
    assertThat(family("turned", turned).longReads(turned, 40, 0.08).rows())
        .containsExactly("turned EXACT");
  }

  @Test
  void callsDependOnlyOnTheSetOfReads() {
    Sample sample =
        family()
            .longReads(gene, 260, 0.06)
            .longReads(changed(gene, 100, 355, 500), 140, 0.06)
            .shortReads(gene, 10);
    List<Call> expected = sample.calls();
    assertThat(expected).hasSize(2);
    for (int round = 0; round < 2; round++) {
      List<Call> calls =
          sample.calls(
              (segments, caller) -> {
                Collections.shuffle(segments, random);
                List<Segment> early = segments.subList(0, random.nextInt(segments.size()));
                early.forEach(segment -> caller.add("s", segment));
                early.clear();
                caller.calls("s");
              });
      assertThat(calls).usingRecursiveComparison().isEqualTo(expected);
    }
  }

  @Test
  void aReadThatIsGivenAgainAddsNoEvidence() {
    List<Call> calls =
        family()
            .longReads(gene, 1, 0.03)
            .calls((segments, _) -> segments.addAll(Collections.nCopies(199, segments.getFirst())));
    assertThat(calls)
        .singleElement()
        .matches(call -> call.status() == Call.Status.UNRESOLVED && call.reads() == 200);
  }

  private String noisyBeside(String dna, int at) {
    return Sequences.noisy(random, dna.substring(0, at - 9), 0.03)
        + dna.substring(at - 9, at + 9)
        + Sequences.noisy(random, dna.substring(at + 9), 0.03);
  }

  static String changed(String dna, int... places) {
    char[] bases = dna.toCharArray();
    for (int at : places) {
      bases[at] = "CGTA".charAt("ACGT".indexOf(bases[at]));
    }
    return new String(bases);
  }

  private String dna(int length) {
    return Sequences.random(random, "ACGT", length);
  }
}
