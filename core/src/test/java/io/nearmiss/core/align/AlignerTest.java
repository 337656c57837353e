package io.nearmiss.core.align;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nearmiss.core.align.scoring.AlignMode;
import io.nearmiss.core.align.scoring.AlignSpec;
import io.nearmiss.core.align.scoring.Gap;
import io.nearmiss.core.align.scoring.Score;
import io.nearmiss.core.align.scoring.Scoring;
import io.nearmiss.core.align.sweep.TileGrid;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadSettingException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("kernel")
class AlignerTest {
  @ParameterizedTest
  @EnumSource(AlignMode.class)
  void everyAlgorithmGivesTheSameOptimalAlignment(AlignMode mode) {
    var random = new Random(mode.name().hashCode());
    for (int round = 0; round < 150; round++) {
      Alphabet alphabet = Alphabet.values()[round % 3];
      String letters = PlainAlignment.letters(alphabet);
      byte[] x = PlainAlignment.random(random, letters, random.nextInt(round % 5 == 0 ? 400 : 40));
      byte[] y =
          round % 4 == 0
              ? PlainAlignment.random(random, letters, random.nextInt(200))
              : PlainAlignment.mutated(random, letters, x, 2 + random.nextInt(30));
      check(new AlignSpec(mode, PlainAlignment.scoring(random, mode, alphabet)), x, y);
    }
  }

  @ParameterizedTest
  @EnumSource(AlignMode.class)
  void crossesTilesAndStretches(AlignMode mode) {
    var random = new Random(7);
    for (int round = 0; round < 4; round++) {
      byte[] y = PlainAlignment.random(random, "ACGT", 2 * TileGrid.TILE_WIDTH + 5 * round);
      byte[] middle = Arrays.copyOfRange(y, TileGrid.TILE_WIDTH - 70, TileGrid.TILE_WIDTH + 70);
      byte[] x = PlainAlignment.mutated(random, "ACGT", middle, 20);
      check(new AlignSpec(mode, PlainAlignment.scoring(random, mode, Alphabet.DNA)), x, y);
    }
  }

  @Test
  void theBandWidensUntilItHoldsTheBestPath() {
    var random = new Random(3);
    for (int spacing : new int[] {2, 5, 40, 1000}) {
      byte[] x = PlainAlignment.random(random, "ACGT", 1300);
      byte[] y = PlainAlignment.mutated(random, "ACGTN", x, spacing);
      byte[] rotated = Arrays.copyOfRange(y, 300, y.length + 300);
      System.arraycopy(y, 0, rotated, y.length - 300, 300);
      for (AlignMode mode : List.of(AlignMode.GLOBAL, AlignMode.INFIX)) {
        var spec = new AlignSpec(mode, Scoring.unitCosts(Alphabet.DNA));
        for (byte[] target : List.of(y, rotated, Arrays.copyOf(y, 700))) {
          assertThat(new Aligner(spec, AlignAlgorithm.BIT_VECTOR, Backend.AUTO).align(x, target))
              .usingRecursiveComparison()
              .isEqualTo(new Aligner(spec, AlignAlgorithm.TABLE, Backend.SCALAR).align(x, target));
        }
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"GLOBAL", "LOCAL", "INFIX"})
  void scoresPassTheRangeOfAnInt(AlignMode mode) {
    byte[] letters = PlainAlignment.random(new Random(1), "ACGT", 2200);
    var gap = Gap.linear(Scoring.MAX_VALUE);
    var spec = new AlignSpec(mode, new Scoring(Alphabet.DNA, 1_000_000, -9, null, gap, gap));
    Alignment found =
        new Aligner(spec, AlignAlgorithm.AUTO, Backend.VECTOR).align(letters, letters);
    assertThat(found.score()).isEqualTo(2_200_000_000L);
    assertThat(found.cigar()).isEqualTo("2200=");
  }

  @Test
  void saysWhyItCannotServe() {
    var gap = new Gap(5, 2);
    var affine = new AlignSpec(AlignMode.GLOBAL, new Scoring(Alphabet.DNA, 2, -3, null, gap, gap));
    assertThatThrownBy(() -> new Aligner(affine, AlignAlgorithm.HIRSCHBERG, Backend.AUTO))
        .hasMessageContaining("affine");
    assertThatThrownBy(() -> new Aligner(affine, AlignAlgorithm.BIT_VECTOR, Backend.AUTO))
        .hasMessageContaining("unit costs");
    var table = new Aligner(affine, AlignAlgorithm.TABLE, Backend.AUTO);
    assertThatThrownBy(() -> table.align(new byte[50_000], new byte[50_000]))
        .isInstanceOf(BadSettingException.class)
        .hasMessageContaining("limit");
    assertThatThrownBy(() -> new AlignSpec(AlignMode.LOCAL, Scoring.unitCosts(Alphabet.DNA)))
        .hasMessageContaining("match score");
    assertThatThrownBy(() -> new Gap(1, 2)).hasMessageContaining("at least as much");
  }

  private static void check(AlignSpec spec, byte[] x, byte[] y) {
    Score best = PlainAlignment.best(spec, x, y);
    Alignment expected = new Aligner(spec, AlignAlgorithm.TABLE, Backend.SCALAR).align(x, y);
    assertThat(PlainAlignment.replay(spec.scoring(), expected, x, y))
        .as("%s", spec)
        .isEqualTo(best.value());
    List<Aligner> aligners = new ArrayList<>();
    aligners.add(new Aligner(spec, AlignAlgorithm.AUTO, Backend.SCALAR, 1, 16));
    aligners.add(new Aligner(spec, AlignAlgorithm.MYERS_MILLER, Backend.VECTOR, 200, 16));
    if (!spec.scoring().affine()) {
      aligners.add(new Aligner(spec, AlignAlgorithm.HIRSCHBERG, Backend.SCALAR));
    }
    for (Aligner aligner : aligners) {
      assertThat(aligner.score(x, y)).as("%s", spec).isEqualTo(best);
      assertThat(describe(aligner.align(x, y))).as("%s", spec).isEqualTo(describe(expected));
    }
  }

  private static String describe(Alignment a) {
    return a.score() + " " + a.queryStart() + " " + a.targetStart() + " " + a.cigar();
  }
}
