package io.nearmiss.core.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.Primer;
import io.nearmiss.core.search.SearchSpec.InputKind;
import io.nearmiss.core.search.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Samples of each hard kind. The rule for all is that no row says more than the reads show. */
@ParameterizedClass
@ValueSource(ints = {1, 2, 3})
class HardSamplesTest {
  private final Random random;
  private final String gene;
  private final String left;
  private final String right;

  /** A place outside homopolymers. */
  private final int site;

  HardSamplesTest(int seed) {
    random = new Random(seed);
    site = 250 + random.nextInt(200);
    gene = dna(site - 3) + "ACTGCAT" + dna(696 - site);
    left = dna(450);
    right = dna(450);
  }

  @Test
  void aMinorityHasItsShareAndIsNeverExact() {
    int percent = 12 + random.nextInt(25);
    for (String minor :
        List.of(changed(gene, site), gene.substring(0, site) + gene.substring(site + 2))) {
      Call call =
          sample().pairs(locus(gene), 2 * (100 - percent)).pairs(locus(minor), 2 * percent).only();
      assertThat(call.status()).isEqualTo(Call.Status.MIXED);
      assertThat(call.changes()).isEmpty();
      assertThat(call.mixed())
          .singleElement()
          .satisfies(
              change -> {
                assertThat(change.start()).isCloseTo(site, within(1));
                assertThat(change.share()).isCloseTo(percent, within(9.0));
              });
    }
  }

  @Test
  void aMajorityThatShortReadsCannotPhaseIsStillOneRow() {
    Call call = sample().pairs(locus(gene), 30).pairs(locus(changed(gene, site)), 70).only();
    assertThat(call.status()).isEqualTo(Call.Status.MIXED);
    assertThat(call.mixed()).hasSize(1).isEqualTo(call.changes());
  }

  @Test
  void sharesCountTheMoleculesThatThinningDrops() {
    String amplicon = gene.substring(site - 100, site + 100);
    String minor = changed(amplicon, 100);
    Call call = sample().eachRead(2700, _ -> amplicon).eachRead(300, _ -> minor).only();
    assertThat(call.reads()).isEqualTo(3000);
    assertThat(call.mixed())
        .singleElement()
        .satisfies(change -> assertThat(change.share()).isCloseTo(10, within(0.2)));
  }

  @Test
  void knownAllelesAreRowsWithTheirShares() {
    String minor = changed(gene, site, site + 60);
    List<Call> calls =
        sample("minor", minor).longReads(gene, 85, 0.03).longReads(minor, 15, 0.03).calls();
    assertThat(calls).map(Call::status).containsOnly(Call.Status.EXACT);
    assertThat(calls).map(Call::consensus).containsExactly(gene, minor);
    assertThat(calls.getLast().share()).isCloseTo(15, within(3.0));
  }

  @Test
  void allelesThatShortReadsCouldPhaseOtherwiseAreNotExact() {
    String first = changed(gene, 20);
    String last = changed(gene, 680);
    Sample sample = sample("first", first, "last", last, "both", changed(gene, 20, 680));
    List.of(gene, first, last).forEach(allele -> sample.pairs(locus(allele), 40));
    List<Call> calls = sample.calls();
    assertThat(calls)
        .noneMatch(
            call ->
                call.status() == Call.Status.VARIANT
                    || (call.status() == Call.Status.EXACT && call.target() == 3));
    assertThat(
            calls.stream()
                .flatMap(
                    call -> Stream.concat(call.alternatives().stream(), Stream.of(call.target()))))
        .contains(0, 1, 2);
  }

  @Test
  void aNewAlleleBesideAKnownOneDoesNotHideIt() {
    String known = changed(gene, 600, 603, 605);
    String novel = changed(gene, 100, 660);
    Sample sample =
        sample("known", known, "near", changed(novel, 350))
            .pairs(locus(known), 40)
            .pairs(locus(novel), 40);
    assertThat(sample.calls())
        .hasSize(2)
        .anyMatch(call -> call.target() == 1)
        .noneMatch(call -> call.status() == Call.Status.EXACT && call.target() != 1);
  }

  @Test
  void theLengthOfAHomopolymerThatFewReadsShowIsNeverNamed() {
    List<String> runs =
        IntStream.of(6, 7)
            .mapToObj(
                length ->
                    gene.substring(0, site) + "C" + "A".repeat(length) + "C" + gene.substring(site))
            .toList();
    Sample sample = new Sample(random, "seven", runs.getLast(), "six", runs.getFirst());
    assertThat(
            sample
                .longReads(runs.getFirst(), 32, 0.06)
                .longReads(runs.getLast(), 10, 0.06)
                .only()
                .target())
        .isEqualTo(1);
  }

  @Test
  void readsWithDifferentInsertionsEstablishNone() {
    Sample sample =
        sample()
            .eachRead(
                3,
                i ->
                    locus(
                        gene.substring(0, site)
                            + List.of("CC", "CCC", "CCA").get(i)
                            + gene.substring(site)));
    assertThat(sample.rows()).containsExactly("g UNRESOLVED");
  }

  @Test
  void matesOfFiveHundredBasesAreTwoReadsOfOneMolecule() {
    String fragment = changed(gene, site).substring(0, 560);
    Sample sample = sample();
    for (String name : List.of("a", "b")) {
      sample
          .namedRead(name + "/1", fragment.substring(0, 500))
          .namedRead(name + "/2", Sequences.reverseComplement(fragment.substring(60)));
    }
    assertThat(sample.only()).matches(call -> call.reads() == 4 && call.changes().isEmpty());
  }

  @Test
  void renamedCopiesOfANoisyReadCountOnce() {
    String read = Sequences.noisy(random, locus(gene), 0.03);
    Sample sample = sample().withUnevenQualities();
    IntStream.range(0, 20).forEach(_ -> sample.forwardRead(read));
    assertThat(sample.only())
        .matches(call -> call.reads() == 20 && call.status() == Call.Status.UNRESOLVED);
  }

  @Test
  void whatOneStrandOrPoorBasesShowIsNoChange() {
    String wrong = changed(gene, site);
    Sample oneStrand =
        sample()
            .eachRead(
                160,
                i -> Sequences.noisy(random, locus(i % 2 == 0 && i % 5 < 2 ? wrong : gene), 0.02));
    assertThat(oneStrand.rows()).containsExactly("g EXACT");
    Sample poor = sample().pairs(locus(gene), 30);
    for (int start = site - 120; start < site - 20; start += 4) {
      poor.readWithAPoorBase(wrong.substring(start, start + 150), site - start);
    }
    assertThat(poor.rows()).containsExactly("g EXACT");
  }

  @Test
  void copiesMatesAndDuplexParentsAreOneMolecule() {
    String wrong = changed(gene, site);
    Sample copies = sample().pairs(locus(gene), 12);
    IntStream.range(0, 10).forEach(_ -> copies.pair(wrong.substring(site - 80, site + 220)));
    assertThat(copies.only()).matches(call -> call.changes().isEmpty() && call.mixed().isEmpty());

    Sample mates =
        sample()
            .pair(wrong.substring(site - 80, site + 80))
            .pair(wrong.substring(site - 70, site + 95));
    assertThat(mates.only().changes()).isEmpty();

    String first = "96f88ee7-130a-44b1-9c61-974a00000001";
    String second = first.replace("001", "002");
    Call duplex =
        sample()
            .namedRead(first + ";" + second, locus(wrong))
            .namedRead(first, locus(wrong))
            .namedRead(second, Sequences.reverseComplement(locus(wrong)))
            .only();
    assertThat(List.of(duplex.status(), duplex.reads()))
        .containsExactly(Call.Status.UNRESOLVED, 1L);
  }

  @Test
  void aLargeChangeIsOneChangeInEveryKindOfInput() {
    int size = 40 + random.nextInt(160);
    List<List<String>> kinds =
        List.of(
            List.of("dup", gene.substring(0, site + size) + gene.substring(site)),
            List.of("del", gene.substring(0, site) + gene.substring(site + size)),
            List.of("ins", gene.substring(0, site) + dna(900) + gene.substring(site)));
    for (List<String> kind : kinds) {
      String allele = kind.getLast();
      for (Sample sample :
          List.of(
              sample().pairs(locus(allele), 40),
              sample().longReads(allele, 20, 0.02),
              sample().withoutQualities().forwardRead(locus(allele)))) {
        Call call = sample.only();
        assertThat(call.status())
            .as(kind.getFirst() + call.changes() + call.mixed())
            .isEqualTo(Call.Status.VARIANT);
        assertThat(call.changes())
            .singleElement()
            .satisfies(
                change -> {
                  assertThat(change.bases()).contains(kind.getFirst());
                  assertThat(change.start()).isCloseTo(site, within(8));
                });
      }
    }
  }

  @Test
  void aMinorityWithALargeChangeIsMixed() {
    String interrupted = gene.substring(0, site) + dna(900) + gene.substring(site);
    Call call = sample().pairs(locus(gene), 50).pairs(locus(interrupted), 25).only();
    assertThat(call.changes()).isEmpty();
    assertThat(call.mixed())
        .singleElement()
        .matches(change -> change.bases().endsWith("ins?") && change.share() < 50);
  }

  @Test
  void partOfAGeneIsListedWithItsChanges() {
    String amplicon = changed(gene, site).substring(site - 130, site + 130);
    Call call =
        sample()
            .eachRead(30, _ -> Sequences.noisy(random, dna(50) + amplicon + dna(50), 0.02))
            .only();
    assertThat(call.status()).isEqualTo(Call.Status.PARTIAL);
    assertThat(call.changes()).map(Change::start).containsExactly(site);
    assertThat(call.settles(0, 1)).isFalse();
  }

  @Test
  void primersAndChimerasOfTiledAmpliconsAreNoEvidence() {
    String genome = dna(1900);
    String variant = changed(genome, 610);
    for (boolean given : new boolean[] {false, true}) {
      Sample sample = new Sample(random, "v", genome);
      List<String> products = new ArrayList<>();
      List<Primer> primers = new ArrayList<>();
      for (int start = 0; start + 400 <= genome.length(); start += 300) {
        String product =
            genome.substring(start, start + 24)
                + variant.substring(start + 24, start + 376)
                + genome.substring(start + 376, start + 400);
        products.add(dna(60) + product + dna(60));
        primers.addAll(
            List.of(
                new Primer(0, start, start + 24, true, "a" + start),
                new Primer(0, start + 376, start + 400, false, "a" + start)));
        sample.eachRead(
            start == 600 ? 90 : 15, _ -> Sequences.noisy(random, products.getLast(), 0.02));
      }
      sample.eachRead(4, _ -> Sequences.noisy(random, products.get(4) + products.get(1), 0.02));
      Call call = (given ? sample.withPrimers(primers.toArray(Primer[]::new)) : sample).only();
      assertThat(call.changes()).map(Change::start).containsExactly(610);
      assertThat(call.mixed()).isEmpty();
      assertThat(call.amplicons()).hasSize(given ? 6 : 0);
    }
  }

  @Test
  void aWeakAmpliconKeepsItsChangeBesideADeepOne() {
    String variant = changed(gene, 600);
    Call call =
        sample()
            .eachRead(1500, _ -> variant.substring(0, 420))
            .eachRead(6, _ -> variant.substring(330))
            .only();
    assertThat(call.changes()).map(Change::start).containsExactly(600);
  }

  @Test
  void basesBelowTheLeastDepthAreNotInTheConsensus() {
    Call call =
        sample()
            .with(Setting.MIN_DEPTH, 10)
            .eachRead(12, _ -> gene.substring(0, 600))
            .eachRead(5, _ -> changed(gene, 650))
            .only();
    assertThat(call.consensus()).startsWith(gene.substring(0, 560)).endsWith("N".repeat(100));
    assertThat(call.changes()).map(Change::start).containsExactly(650);
  }

  @Test
  void aShorterEntryDoesNotWinByBeingShorter() {
    Sample cut =
        sample("short", changed(gene, site).substring(0, 680))
            .withoutQualities()
            .forwardRead(left + gene.substring(0, 690));
    assertThat(cut.rows()).containsExactly("g UNRESOLVED");
    Sample hidden =
        sample("short", gene.substring(0, 660))
            .withoutQualities()
            .forwardRead(locus(changed(gene, 680)));
    assertThat(hidden.rows()).singleElement().asString().startsWith("g VARIANT 681");
  }

  @Test
  void aGeneWithoutAnAnchorIsFoundByItsFirstAndSecondBases() {
    String coding =
        "ATG"
            + String.join(
                "",
                IntStream.range(0, 250)
                    .mapToObj(_ -> Sequences.random(random, "ACG", 1) + dna(2))
                    .toList())
            + "TAA";
    String distant =
        changed(
            coding,
            IntStream.range(3, 250)
                .filter(codon -> codon % 7 < 3)
                .map(codon -> 3 * codon + 2)
                .toArray());
    for (Sample sample :
        List.of(
            new Sample(random, "g", coding).pairs(locus(distant), 30),
            new Sample(random, "g", coding)
                .withoutQualities()
                .forwardRead(Sequences.reverseComplement(locus(distant))))) {
      assertThat(sample.only().consensus()).isEqualToIgnoringCase(distant);
    }
  }

  @Test
  void aPieceOfAParalogueIsNoMixture() {
    String piece =
        changed(gene, IntStream.range(0, 30).map(i -> 200 + 7 * i + i / 15 * 50).toArray())
            .substring(190, 470);
    assertThat(sample().pairs(locus(gene), 40).pairs(right + piece + left, 40).rows())
        .containsExactly("g EXACT");
  }

  @Test
  void aCommunityHasEachSpeciesAndNoOther() {
    List<String> panel = new ArrayList<>();
    for (int species = 0; species < 30; species++) {
      String own = changed(gene, random.ints(0, 700).distinct().limit(25).toArray());
      panel.addAll(List.of("s" + (10 + species), own.substring(0, 700 - 50 * (species % 3))));
    }
    Sample sample = new Sample(random, panel.toArray(String[]::new));
    IntStream.range(0, 10)
        .forEach(
            species ->
                sample.eachRead(8, _ -> Sequences.noisy(random, panel.get(2 * species + 1), 0.02)));
    assertThat(sample.calls()).map(Call::target).containsExactly(0, 1, 2, 3, 4, 5, 6, 7, 8, 9);
    assertThat(sample.calls())
        .allSatisfy(call -> assertThat(call.share()).isCloseTo(10, within(1.0)));
  }

  @Test
  void contigsAndReadsAreToldApartUnlessTheirKindIsGiven() {
    String slip = gene.substring(0, site) + gene.substring(site + 1);
    Sample reads = sample().withoutQualities().eachRead(7, i -> locus(i == 0 ? slip : gene));
    assertThat(reads.rows()).containsExactly("g EXACT");
    assertThat(reads.with(Setting.INPUT_KIND, InputKind.ASSEMBLY).calls())
        .anyMatch(call -> call.changes().size() == 1);
    String other = dna(300);
    List<Call> calls =
        sample("other", other)
            .withoutQualities()
            .namedRead("plasmid", locus(gene) + Sequences.reverseComplement(other))
            .calls();
    assertThat(calls)
        .map(Call::locations)
        .containsExactly(List.of("plasmid:451-1150:+"), List.of("plasmid:1601-1900:-"));
    assertThat(calls).map(Call::linked).containsExactly(List.of(1), List.of(0));
  }

  private Sample sample(String... more) {
    List<String> panel = new ArrayList<>(List.of("g", gene));
    panel.addAll(List.of(more));
    return new Sample(random, panel.toArray(String[]::new));
  }

  private String locus(String allele) {
    return left + allele + right;
  }

  private static String changed(String dna, int... places) {
    return CallerTest.changed(dna, places);
  }

  private String dna(int length) {
    return Sequences.random(random, "ACGT", length);
  }
}
