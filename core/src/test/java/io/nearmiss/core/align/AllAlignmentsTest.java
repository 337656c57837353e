package io.nearmiss.core.align;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.align.scoring.AlignMode;
import io.nearmiss.core.align.scoring.AlignSpec;
import io.nearmiss.core.align.scoring.Gap;
import io.nearmiss.core.align.scoring.Score;
import io.nearmiss.core.align.scoring.Scoring;
import io.nearmiss.core.align.write.AlignedText;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.sequence.Alphabet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** The worked examples are those of Crochemore and Lecroq. */
class AllAlignmentsTest {
  private static final Scoring UNIT = Scoring.unitCosts(Alphabet.TEXT);
  private static final Scoring LCS = Scoring.commonLetters(Alphabet.TEXT);

  @Test
  void figure6HasTwoOptimalAlignments() {
    Aligner aligner = aligner(AlignMode.GLOBAL, UNIT);
    assertThat(aligner.all(bytes("ACGA"), bytes("ATGCTA"), 10))
        .extracting(Alignment::cigar)
        .containsExactly("1=2D1=1X1=", "1=1X1=2D1=");
    assertThat(aligner.align(bytes("ACGA"), bytes("ATGCTA")).cigar()).isEqualTo("1=2D1=1X1=");
    String[] table = {"0123456", "1012345", "2112234", "3221234", "4332233"};
    for (int i = 0; i <= 4; i++) {
      for (int j = 0; j <= 6; j++) {
        Score cell = aligner.score(bytes("ACGA".substring(0, i)), bytes("ATGCTA".substring(0, j)));
        assertThat(-cell.value()).isEqualTo(table[i].charAt(j) - '0');
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "EAWACQGKL, ERDAWCQPGKWY, 4, 1, 3, 2=1I2=1D2=",
    "A, CA, 1, 0, 1, 1=",
    "A, C, 0, 0, 0, ''"
  })
  void aLocalAlignmentStopsAtZero(String x, String y, int score, int i, int j, String cigar) {
    var gap = Gap.linear(1);
    Aligner aligner =
        aligner(AlignMode.LOCAL, new Scoring(Alphabet.PROTEIN, 1, -3, null, gap, gap));
    List<Alignment> found = new ArrayList<>(aligner.all(bytes(x), bytes(y), 10));
    found.add(aligner.align(bytes(x), bytes(y)));
    assertThat(found)
        .extracting(a -> List.of(a.score(), a.queryStart(), a.targetStart(), a.cigar()))
        .hasSize(2)
        .containsOnly(List.of((long) score, i, j, cigar));
  }

  @ParameterizedTest
  @CsvSource({"AGCGA, CAGATAGAG, AGGA", "ACC, CCAC, AC CC", "AC, A, A", "AA, A, A"})
  void findsTheLongestCommonSubsequences(String x, String y, String expected) {
    Aligner aligner = aligner(AlignMode.LCS, LCS);
    assertThat(aligner.all(bytes(x), bytes(y), 10))
        .extracting(a -> AlignedText.commonLetters(a, bytes(x)))
        .containsExactlyInAnyOrder(expected.split(" "));
    var hirschberg =
        new Aligner(
            new AlignSpec(AlignMode.LCS, LCS), AlignAlgorithm.HIRSCHBERG, Backend.AUTO, 1, 1);
    assertThat(AlignedText.commonLetters(hirschberg.align(bytes(x), bytes(y)), bytes(x)))
        .isIn((Object[]) expected.split(" "));
  }

  @ParameterizedTest
  @EnumSource(names = {"GLOBAL", "INFIX"})
  void listsExactlyTheBestOfAllPaths(AlignMode mode) {
    var random = new Random(5);
    for (int round = 0; round < 150; round++) {
      byte[] x = PlainAlignment.random(random, "AC", random.nextInt(5));
      byte[] y = PlainAlignment.random(random, "AC", random.nextInt(6));
      Scoring scoring = PlainAlignment.scoring(random, mode, Alphabet.DNA);
      long best = PlainAlignment.best(new AlignSpec(mode, scoring), x, y).value();
      List<Alignment> paths = new ArrayList<>();
      for (int end = mode == AlignMode.INFIX ? 0 : y.length; end <= y.length; end++) {
        everyPath(mode, new Score(best, x.length, end), x.length, end, new byte[0], x, y, paths);
      }
      paths.removeIf(path -> PlainAlignment.replay(scoring, path, x, y) != best);
      assertThat(aligner(mode, scoring).all(x, y, 100_000).stream().map(AllAlignmentsTest::key))
          .containsExactlyInAnyOrderElementsOf(paths.stream().map(AllAlignmentsTest::key).toList());
    }
  }

  @Test
  void everyLocalAlignmentListedIsOptimalAndDistinct() {
    var random = new Random(6);
    for (int round = 0; round < 200; round++) {
      byte[] x = PlainAlignment.random(random, "ACG", random.nextInt(14));
      byte[] y = PlainAlignment.random(random, "ACG", random.nextInt(14));
      Scoring scoring = PlainAlignment.scoring(random, AlignMode.LOCAL, Alphabet.DNA);
      long best = PlainAlignment.best(new AlignSpec(AlignMode.LOCAL, scoring), x, y).value();
      Aligner aligner = aligner(AlignMode.LOCAL, scoring);
      List<Alignment> all = aligner.all(x, y, 100_000);
      assertThat(all).allMatch(found -> PlainAlignment.replay(scoring, found, x, y) == best);
      assertThat(all.stream().map(AllAlignmentsTest::key))
          .doesNotHaveDuplicates()
          .contains(key(aligner.align(x, y)));
    }
  }

  @Test
  void listsEachSubsequenceOnce() {
    var random = new Random(8);
    for (int round = 0; round < 100; round++) {
      byte[] x = PlainAlignment.random(random, "ACG", random.nextInt(9));
      byte[] y = PlainAlignment.random(random, "ACG", random.nextInt(9));
      Set<String> common = subsequences(x);
      common.retainAll(subsequences(y));
      int longest = common.stream().mapToInt(String::length).max().orElseThrow();
      common.removeIf(text -> text.length() < longest);
      assertThat(aligner(AlignMode.LCS, LCS).all(x, y, 1000))
          .allMatch(found -> PlainAlignment.replay(LCS, found, x, y) == longest)
          .extracting(found -> AlignedText.commonLetters(found, x))
          .containsExactlyInAnyOrderElementsOf(common);
    }
  }

  @Test
  void stopsAtTheLimit() {
    assertThat(
            aligner(AlignMode.GLOBAL, UNIT).all(bytes("A".repeat(60)), bytes("A".repeat(120)), 7))
        .hasSize(7);
  }

  private static void everyPath(
      AlignMode mode,
      Score end,
      int i,
      int j,
      byte[] moves,
      byte[] x,
      byte[] y,
      List<Alignment> out) {
    if (i == 0 && (j == 0 || mode == AlignMode.INFIX)) {
      out.add(Alignment.of(end, moves, moves.length, Alphabet.DNA, x, y));
      return;
    }
    for (int move : new int[] {MoveTable.PAIR, MoveTable.INSERT, MoveTable.DELETE}) {
      int row = move == MoveTable.DELETE ? i : i - 1;
      int column = move == MoveTable.INSERT ? j : j - 1;
      if (row >= 0 && column >= 0) {
        byte[] longer = Arrays.copyOf(moves, moves.length + 1);
        longer[moves.length] = (byte) move;
        everyPath(mode, end, row, column, longer, x, y, out);
      }
    }
  }

  private static Set<String> subsequences(byte[] letters) {
    Set<String> all = new HashSet<>(Set.of(""));
    for (byte letter : letters) {
      all.addAll(all.stream().map(text -> text + (char) letter).toList());
    }
    return all;
  }

  private static String key(Alignment a) {
    return a.queryStart() + " " + a.targetStart() + " " + a.cigar();
  }

  private static Aligner aligner(AlignMode mode, Scoring scoring) {
    return new Aligner(new AlignSpec(mode, scoring), AlignAlgorithm.AUTO, Backend.AUTO);
  }

  private static byte[] bytes(String letters) {
    return letters.getBytes(US_ASCII);
  }
}
