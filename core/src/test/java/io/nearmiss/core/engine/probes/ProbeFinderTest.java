package io.nearmiss.core.engine.probes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.Planner;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.index.ReferenceSource;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProbeFinderTest {
  private static final Melting USUAL = new Melting(50, 0, 50);

  @Test
  void listsExactlyTheWindowsThatTheBackgroundLacks() {
    var random = new Random(2);
    for (int round = 0; round < 20; round++) {
      String background = Sequences.repetitiveDna(random, 600);
      String piece = Sequences.mutate(random, Sequences.piece(random, background, 150), 12, true);
      List<String> targets = List.of(piece, "ACGT", Sequences.reverseComplement(piece));
      List<String> expected = new ArrayList<>();
      for (int record = 0; record < targets.size(); record++) {
        String target = targets.get(record);
        for (int start = 0; start + 25 <= target.length(); start++) {
          String oligo = target.substring(start, start + 25);
          if (!oligo.contains("N")
              && !occurs(oligo, background)
              && !occurs(Sequences.reverseComplement(oligo), background)) {
            expected.add("s" + record + " " + start + " " + oligo);
          }
        }
      }
      assertThat(find(25, background, Sequences.batch(targets), USUAL))
          .map(probe -> probe.target() + " " + probe.start() + " " + probe.bases())
          .isEqualTo(expected);
    }
  }

  /** The temperatures are those of Primer3 2.6.1's oligotm with -tp 1 -sc 1 -n 0. */
  @ParameterizedTest
  @CsvSource({
    "ACGTTGCAAGCTTAGGCTAACGTCA, 48, 59.225103, 67.114708",
    "gcgcgcggccgcgggcccgc, 100, 75.616465, 83.655982",
    "AAAAUUUAAATATTTTAATATAAAT, 0, 36.860120, 44.552453",
    "GAATTCGCGCGAATTC, 50, 47.251927, 55.226962"
  })
  void describesAnOligo(String oligo, double gc, double usual, double withMagnesium) {
    SequenceBatch target = SequenceBatch.of("t", oligo);
    Probe probe = find(oligo.length(), "N", target, USUAL).getFirst();
    assertThat(probe.gcPercent()).isEqualTo(gc);
    assertThat(probe.meltingCelsius()).isCloseTo(usual, within(1e-5));
    Probe other = find(oligo.length(), "N", target, new Melting(20, 1.5, 250)).getFirst();
    assertThat(other.meltingCelsius()).isCloseTo(withMagnesium, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({"0,0,50", "-1,2,50", "50,0,0", "NaN,0,50", "50,Infinity,50"})
  void refusesImpossibleBuffers(double sodium, double magnesium, double oligo) {
    assertThatThrownBy(() -> new Melting(sodium, magnesium, oligo))
        .isInstanceOf(BadSettingException.class);
  }

  private static boolean occurs(String oligo, String text) {
    return IntStream.rangeClosed(0, text.length() - 25)
        .anyMatch(
            j ->
                IntStream.range(0, 25).filter(i -> oligo.charAt(i) != text.charAt(j + i)).count()
                    <= 2);
  }

  private static List<Probe> find(
      int window, String background, SequenceBatch targets, Melting melting) {
    SearchSpec spec = SearchSpec.of(Mode.SCREEN).window(window).k(2).build();
    List<Probe> probes = new ArrayList<>();
    try (var source = ReferenceSource.of(SequenceBatch.of("b", background));
        var search = Planner.plan(spec, source, Backend.AUTO)) {
      var finder = new ProbeFinder(window, melting, probes::add);
      // As for a record with very many hits, they come in a piece that completes no record.
      finder.accept(new Results(targets, Searches.run(search, targets), 0, 0, false, 0));
      finder.accept(new Results(targets, HitBatch.EMPTY, 0, targets.size(), true, 0));
    }
    return probes;
  }
}
