package io.nearmiss.core.align.scoring;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nearmiss.core.align.AlignAlgorithm;
import io.nearmiss.core.align.Aligner;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MatrixFileTest {
  private static final String CLEAN = "# made up\n   A  T\nA  5 -4\nT -2  3\n";
  private static final SubstitutionMatrix EXPECTED =
      new SubstitutionMatrix("AT", List.of(5, -4, -2, 3));

  @Test
  void readsEverySavedForm() {
    for (byte[] form :
        List.of(
            CLEAN.getBytes(UTF_8),
            CLEAN.getBytes(UTF_16),
            ("\ufeff" + CLEAN.replace("\n", "\r\n")).getBytes(UTF_8),
            CLEAN.replace("\n", "\r").strip().getBytes(UTF_8),
            "base,A,T\na,5,−4\nt,–2,3\n".getBytes(UTF_8),
            "A T\nA 5.000000000000000000e+00 -4E+00\nT -0.2e1 3\n".getBytes(UTF_8),
            "sep=;\n;\"A\";\"T\"\n\nT;-2;+3;\nA;5.0;-4;\n".getBytes(UTF_8))) {
      assertThat(MatrixFile.parse("m", form)).isEqualTo(EXPECTED);
    }
  }

  @Test
  void lettersThatDifferOnlyInCaseKeepTheirRows() {
    assertThat(MatrixFile.parse("m", "A a\na 3 4\nA 1 2".getBytes(UTF_8)))
        .isEqualTo(new SubstitutionMatrix("Aa", List.of(1, 2, 3, 4)));
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '"',
      value = {
        "A T|A 1 2, m: row T is missing",
        "A T|A 1|T 1 2, \"m: line 2: row A has 1 scores, not 2\"",
        "A T|A 1 2.5, m: line 2: '2.5' is not a whole number",
        "A T|A 1 25e-1, m: line 2: '25e-1' is not a whole number",
        "My scores|A T, \"m: line 1: a column is headed by one letter, not 'My'; begin a title with #\"",
        "A T|-1 2, \"m: line 2: a row begins with its letter, not '-1'\"",
        "A|A 4294967297, m: line 2: the score 4294967297 is beyond 1000000",
        "A A, m: line 1: column A appears twice",
        "A|A 1|A 1, m: line 3: row A appears twice",
        "A|C 1, m: line 2: row C has no column",
        "A|A 2000000, m: line 2: the score 2000000 is beyond 1000000",
        "#, m: holds no matrix"
      })
  void namesEachFault(String lines, String message) {
    assertThatThrownBy(() -> MatrixFile.parse("m", lines.replace('|', '\n').getBytes(UTF_8)))
        .isInstanceOf(BadInputException.class)
        .hasMessage(message);
  }

  @Test
  void damageGivesAMatrixOrAClearError() {
    var random = new Random(1);
    int refused = 0;
    for (int round = 0; round < 2000; round++) {
      byte[] bytes = CLEAN.getBytes(UTF_8);
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
      try {
        assertThat(MatrixFile.parse("m", bytes).letters()).isNotEmpty();
      } catch (BadInputException e) {
        refused++;
      }
    }
    assertThat(refused).isPositive();
  }

  @Test
  void rowsAreTheQuerysLettersInEitherCase() {
    assertThat(score(EXPECTED, Alphabet.DNA, "a", "U")).isEqualTo(-4);
    assertThat(score(EXPECTED, Alphabet.DNA, "T", "A")).isEqualTo(-2);
    assertThatThrownBy(() -> score(EXPECTED, Alphabet.DNA, "AC", "A"))
        .hasMessage("the matrix has no score for the letter 'C' at position 1");
  }

  @Test
  void blosum62ScoresRareLettersAsUnknown() {
    assertThat(score(MatrixFile.blosum62(), Alphabet.PROTEIN, "WCE", "WCD")).isEqualTo(22);
    assertThat(score(MatrixFile.blosum62(), Alphabet.PROTEIN, "U", "W")).isEqualTo(-2);
  }

  private static long score(SubstitutionMatrix matrix, Alphabet alphabet, String x, String y) {
    var scoring = new Scoring(alphabet, 0, 0, matrix, Gap.linear(50), Gap.linear(50));
    return new Aligner(new AlignSpec(AlignMode.GLOBAL, scoring), AlignAlgorithm.AUTO, Backend.AUTO)
        .score(x.getBytes(US_ASCII), y.getBytes(US_ASCII))
        .value();
  }
}
