package io.nearmiss.core.engine.locate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.oracle.Oracle;
import io.nearmiss.core.oracle.Row;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.Filter;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.search.Setting;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.core.textbook.pattern.Algorithm;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("kernel")
class LocateSearchTest {
  private static List<String> describe(SearchSpec.Builder settings, String pattern, String text) {
    var search =
        LocateSearch.plan(
            settings.build(), SequenceBatch.of("p", pattern), null, Backend.AUTO, _ -> {});
    HitBatch hits = Searches.run(search, SequenceBatch.of("t", text));
    return IntStream.range(0, hits.size())
        .mapToObj(
            i ->
                "%s%d-%d %s"
                    .formatted(
                        hits.reverse(i) ? "-" : "+",
                        hits.targetStart(i),
                        hits.targetEnd(i),
                        hits.cigar(i)))
        .toList();
  }

  @Test
  void theTwoOraclesAgreeWhereBothApply() {
    var random = new Random(1);
    for (int round = 0; round < 100; round++) {
      Trial trial = Trial.random(random, 20, 3);
      SearchSpec spec = trial.settings.build();
      if (spec.pam() == null && spec.costs() == null) {
        List<Row> rows = new ArrayList<>(Oracle.hits(spec, trial.patterns, trial.records));
        rows.sort(LocateOracle.ORDER);
        assertThat(trial.expected).isEqualTo(rows);
      }
    }
  }

  @Test
  void everyFilterFindsTheOraclesHitsHoweverTheWorkIsCut() {
    var random = new Random(2);
    int hits = 0;
    for (int round = 0; round < 400; round++) {
      Trial trial = Trial.random(random, 36, 5);
      for (String filter : List.of("auto", "lanes", "seeds", "near-seeds", "scan")) {
        trial.settings.set(Setting.FILTER, filter);
        trial.check(Backend.SCALAR, null);
        trial.check(round % 8 == 0 ? Backend.VECTOR : Backend.SCALAR, trial.smallSizes(random));
      }
      hits += trial.expected.size();
    }
    assertThat(hits).isGreaterThan(10_000);
  }

  @Test
  void everyAlgorithmFindsTheOraclesHitsOrRefuses() {
    var random = new Random(3);
    var served = EnumSet.noneOf(Algorithm.class);
    for (int round = 0; round < 300; round++) {
      Trial trial = round % 6 == 0 ? Trial.random(random, 200, 20) : Trial.random(random, 24, 4);
      for (Algorithm algorithm : Algorithm.values()) {
        trial.settings.set(Setting.ALGORITHM, algorithm.label());
        try {
          trial.check(Backend.SCALAR, round % 2 == 0 ? null : trial.smallSizes(random));
          served.add(algorithm);
        } catch (BadSettingException e) {
          assertThat(e).hasMessageStartingWith("algorithm " + algorithm.label() + " cannot serve");
        }
      }
    }
    assertThat(served).containsExactly(Algorithm.values());
  }

  @Test
  void pamSitesLoseNothingOnEitherSide() {
    var random = new Random(13);
    int hits = 0;
    for (int round = 0; round < 150; round++) {
      // Long records fill several blocks of sites.
      String text = Sequences.repetitiveDna(random, round % 15 == 0 ? 6000 : 300);
      var settings =
          Trial.settings().metric(Metric.HAMMING).k(random.nextInt(6)).set(Setting.FILTER, "pam");
      settings.pam(Sequences.random(random, "NNNRYA", 1 + random.nextInt(4)));
      List<String> guides = new ArrayList<>();
      for (int i = 0; i < 4; i++) {
        String piece =
            Sequences.piece(random, text.substring(2, text.length() - 2), 6 + random.nextInt(40));
        guides.add(Sequences.mutate(random, piece, 2, false));
      }
      var trial =
          new Trial(
              settings.set(Setting.PAM_SIDE, random.nextBoolean() ? 3 : 5), guides, List.of(text));
      trial.check(Backend.SCALAR, null);
      trial.check(Backend.SCALAR, trial.smallSizes(random));
      hits += trial.expected.size();
    }
    assertThat(hits).isGreaterThan(1000);
  }

  @Test
  void longPatternsWithManyErrorsLoseNothing() {
    var random = new Random(4);
    for (int round = 0; round < 16; round++) {
      Trial trial = round < 3 ? Trial.random(random, 700, 40) : Trial.random(random, 140, 40);
      for (String filter : List.of("auto", "lanes", "seeds", "near-seeds")) {
        trial.settings.set(Setting.FILTER, filter);
        trial.check(round % 4 == 0 ? Backend.VECTOR : Backend.SCALAR, null);
      }
    }
  }

  @Test
  void fullSizeTilesAgreeWithAScan() {
    var random = new Random(5);
    String text = Sequences.repetitiveDna(random, 20_000).repeat(55);
    var records = SequenceBatch.of("a", text, "b", text.substring(7, 3000));
    var patterns =
        Sequences.batch(
            List.of(
                "NNNNNN" + text.substring(5000, 5020), text.substring(700, 723), "A".repeat(30)));
    for (Metric metric : Metric.values()) {
      var settings = Trial.settings().metric(metric).k(3);
      var scan =
          LocateSearch.plan(
              settings.set(Setting.FILTER, "scan").build(),
              patterns,
              null,
              Backend.SCALAR,
              _ -> {});
      var expected = Searches.run(scan, records).fields();
      for (String filter : List.of("lanes", "near-seeds")) {
        SearchSpec spec = settings.set(Setting.FILTER, filter).build();
        var search = LocateSearch.plan(spec, patterns, null, Backend.VECTOR, _ -> {});
        assertThat(search.parts(records)).isGreaterThan(1);
        assertThat(Searches.run(search, records).fields())
            .hasSizeGreaterThan(800)
            .isEqualTo(expected);
      }
    }
  }

  /** Each record is a copy with all k errors, so most have just one piece that finds them. */
  @Test
  void nearSeedsFindCopiesThatFillTheirRecords() {
    var random = new Random(14);
    int hits = 0;
    for (int round = 0; round < 1500; round++) {
      int k = round % 6;
      boolean gaps = round % 7 > 0;
      String pattern = Sequences.random(random, "ACGT", (k / 2 + 1) * (4 + random.nextInt(9)));
      var copy = new StringBuilder(pattern);
      for (int error = 0; error < k; error++) {
        int at = random.nextInt(copy.length());
        String letter = Sequences.random(random, "ACGTNu", 1);
        switch (gaps ? random.nextInt(3) : 0) {
          case 0 -> copy.replace(at, at + 1, letter);
          case 1 -> copy.insert(at, letter);
          default -> copy.deleteCharAt(at);
        }
      }
      var settings = Trial.settings().k(k).metric(gaps ? Metric.EDIT : Metric.HAMMING);
      var trial =
          new Trial(
              settings.set(Setting.FILTER, "near-seeds"),
              List.of(pattern),
              List.of(copy.toString()));
      assertThat(trial.check(Backend.SCALAR, null).plans())
          .allMatch(plan -> plan.startsWith("near seeds"));
      trial.check(Backend.SCALAR, new Sizes(100, 1 + random.nextInt(9), 16));
      hits += trial.expected.size();
    }
    assertThat(hits).isGreaterThan(1499);
  }

  @Test
  void guidesGoToNearSeedsUnlessTheirPiecesAreCommon() {
    assertThat(plansFor("TGTCATCCCAGCACTTTGGG", 3)).contains("near seeds of 10 letters");
    assertThat(plansFor("TGTCATCCCAGCACTTTGGG", 4)).contains("lanes");
    assertThat(plansFor("TATAATTCAAGTATTTTAAA", 3)).contains("lanes");
  }

  private static String plansFor(String guide, int k) {
    var trial = new Trial(Trial.settings().k(k), Collections.nCopies(100, guide), List.of("ACGT"));
    return trial.check(Backend.VECTOR, null).plans().toString();
  }

  @Test
  void aValleyFloorLongerThanAPartIsFollowedBack() {
    String floor = "A".repeat(3000);
    // Over the run of A the distance is 1. It gets there from 2 in one record and from 0 in the
    // next.
    var trial =
        new Trial(
            Trial.settings().k(2).forwardOnly(true),
            List.of("CAAAAAAA"),
            List.of("GG" + floor + "GGGG", "GC" + floor + "GGGG", floor));
    trial.check(Backend.SCALAR, new Sizes(100, 40, 16));
    assertThat(trial.expected).extracting(Row::distance).containsExactly(1, 0, 1);
  }

  @Test
  void chunksStaySmallWhenEveryPatternMatchesEverywhere() {
    SearchSpec spec = Trial.settings().metric(Metric.HAMMING).forwardOnly(true).build();
    var set =
        new PatternSet(spec, Sequences.batch(Collections.nCopies(100, "A".repeat(20))), _ -> {});
    var search = new LocateSearch(spec, set, null, false, Backend.SCALAR, null);
    Filter<StartCandidates> filter = search.newFilter();
    filter.open(SequenceBatch.of("t", "A".repeat(8000)), 0);
    long total = 0;
    for (StartCandidates chunk; (chunk = filter.next()) != null; ) {
      HitBatch hits = search.newVerifier().verify(chunk);
      assertThat(hits.sizeInBytes()).isLessThan(6_000_000);
      total += hits.size();
    }
    assertThat(total).isEqualTo(100 * 7981);
  }

  @Test
  void manyPatternsWithLongPiecesGoToHashedSeeds() {
    var random = new Random(6);
    String text = Sequences.random(random, "ACGT", 300);
    List<String> patterns = new ArrayList<>(List.of("ACGTNNNNNNNNACGTACGT"));
    for (int i = 0; i < 300; i++) {
      patterns.add(Sequences.mutate(random, Sequences.piece(random, text, 24), 1, true));
    }
    var trial = new Trial(Trial.settings().k(1), patterns, List.of(text));
    assertThat(trial.check(Backend.SCALAR, null).plans())
        .anyMatch(plan -> plan.startsWith("hashed seeds"))
        .anyMatch(plan -> plan.startsWith("scalar lanes"));
  }

  @Test
  void aPamIsExactAndOutsideTheCoordinates() {
    var guide = Trial.settings().metric(Metric.HAMMING).k(1).pam("NGG");
    assertThat(describe(guide, "ACGTTC", "ACGTTCAGGACGTTCAGA")).containsExactly("+0-6 6=");
    assertThat(describe(guide, "ACGTTC", "CCTGATCGT")).containsExactly("-3-9 2=1X3=");
    assertThat(describe(guide, "ACGTTC", "ACGTTCNGG")).isEmpty();
    assertThat(
            describe(guide.pam("TTTV").set(Setting.PAM_SIDE, 5), "ACGTTC", "TTTTACGTTCTTTGACGTTC"))
        .containsExactly("+14-20 6=");
  }

  @Test
  void withEditsEachPamHasItsOwnHit() {
    assertThat(describe(Trial.settings().k(1).pam("NGG"), "ACGTTC", "ACGTTCAGGG"))
        .containsExactly("+0-6 6=", "+0-7 6=1D");
  }

  @Test
  void requestsThatCannotBeServedSayWhy() {
    assertRefused(Trial.settings().set(Setting.ALGORITHM, "automaton"), "ACGT", "--metric hamming");
    assertRefused(
        Trial.settings().set(Setting.ALGORITHM, "myers").set(Setting.COSTS, "2,1,1"),
        "ACGT",
        "dp and cut-off");
    assertRefused(
        Trial.settings().set(Setting.ALGORITHM, "diag"),
        "ACNT",
        "pattern p: it reasons from equal");
    assertRefused(Trial.settings().set(Setting.ALGORITHM, "mflbpr"), "A".repeat(65), "64 letters");
    assertRefused(
        Trial.settings().set(Setting.ALGORITHM, "blast"), "ACGT", "choose from auto, dp, cut-off");
    assertRefused(
        Trial.settings().set(Setting.FILTER, "double"), "ACGT", "choose from auto, lanes");
    assertRefused(Trial.settings().set(Setting.FILTER, "pam"), "ACGT", "needs a PAM");
    assertRefused(Trial.settings().set(Setting.FILTER, "index"), "ACGT", ".nmi");
    assertRefused(Trial.settings().set(Setting.COSTS, "1,0,1"), "ACGT", "each from 1");
    assertRefused(
        Trial.settings().set(Setting.COSTS, "1,1,1").metric(Metric.HAMMING), "ACGT", "edit metric");
    assertRefused(
        Trial.settings().set(Setting.COSTS, "2,1,1").k(900),
        "A".repeat(20_000),
        "too long to align");
    assertRefused(Trial.settings().pam("NGX"), "ACGT", "IUPAC");
    assertRefused(Trial.settings().pam("NGG").alphabet(Alphabet.PROTEIN), "ACGT", "DNA alphabet");
  }

  private static void assertRefused(SearchSpec.Builder settings, String pattern, String reason) {
    assertThatThrownBy(() -> describe(settings, pattern, "ACGT"))
        .isInstanceOf(BadSettingException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void patternsThatCannotMatchAreAnnounced() {
    List<String> warnings = new ArrayList<>();
    var patterns = SequenceBatch.of("tiny", "AC", "peptide", "SIINFEKL");
    LocateSearch.plan(Trial.settings().build(), patterns, null, Backend.SCALAR, warnings::add);
    assertThat(warnings)
        .satisfiesExactly(
            first -> assertThat(first).contains("tiny", "too short"),
            second -> assertThat(second).contains("peptide", "protein alphabet"));
    warnings.clear();
    SearchSpec protein = Trial.settings().alphabet(Alphabet.PROTEIN).build();
    var peptides = SequenceBatch.of("plain", "siinfekl*", "capped", "Ac-SIINFEKL-NH2");
    LocateSearch.plan(protein, peptides, null, Backend.SCALAR, warnings::add);
    assertThat(warnings).singleElement().asString().contains("1 pattern (capped)", "amino acid");
  }
}
