package io.nearmiss.core.engine.locate;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.align.pattern.EditCosts;
import io.nearmiss.core.align.pattern.Query;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.textbook.pattern.Algorithm;
import io.nearmiss.core.textbook.pattern.AutomatonMatcher;
import io.nearmiss.core.textbook.pattern.CommonExtensions;
import io.nearmiss.core.textbook.pattern.MergingMatcher;
import java.util.Arrays;
import java.util.Random;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The papers' worked examples, and inputs on which their algorithms fail as printed. */
class PatternMatcherTest {
  private static Query query(String pattern, EditCosts costs, int k) {
    return new Query(Alphabet.TEXT, pattern.getBytes(US_ASCII), costs, k);
  }

  private static String ends(Algorithm algorithm, Query query, String text) {
    var ends = new StringJoiner(" ");
    algorithm
        .matcher(query)
        .scan(
            text.getBytes(US_ASCII),
            text.length(),
            (end, distance) -> ends.add(end + ":" + distance));
    return ends.toString();
  }

  /** Expected values are end:distance, the end being the position after the last letter. */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Figures 1.15 to 1.20 and 1.41 | GATAA | CAGATAAGAGAA | 1,1,1 | 1 | 6:1 7:0 8:1 12:1
          Figure 1.31, exact | GATAA | CAGATAAGAGAA | 1,1,1 | 0 | 7:0
          Figure 1.34, a substitution | GATAA | CAGATAAGAGAA | 1,no,no | 1 | 7:0 12:1
          Figure 1.37, an extra text letter | GATAA | CAGATAAGAGAA | no,no,1 | 1 | 7:0 8:1
          Figure 1.40, a missing text letter | GATAA | CAGATAAGAGAA | no,1,no | 1 | 6:1 7:0
          Figure 1.26 | abacbaba | ababcbbababaacbabababbbab | 1,no,no | 3 | 8:3 10:2 12:3 18:2 20:3
          the margin sums its costs | AAA | AAA | 2,2,1 | 3 | 2:2 3:0
          Cut-Off reads no unset cell | AA | CA | 1,1,1 | 1 | 2:1
          Cut-Off keeps its columns apart | AC | AC | 1,1,1 | 0 | 2:0
          Diag stays inside the text, in order | AA | AA | 1,1,1 | 1 | 1:1 2:0
          the automaton leaves its initial state | A | A | 1,no,no | 0 | 1:0
          a rejected merge is not extended | AAC | ACCC | 1,no,no | 1 | 3:1
          a rejected merge is not reported | AAC | ACCA | 1,no,no | 1 | 3:1
          a merge keeps the known mismatches | AAA | ACCAC | 1,no,no | 1 | ''
          a merge keeps the pattern's table | AC | AAAA | 1,no,no | 1 | 2:1 3:1 4:1
          Shift-Or may start by skipping a letter | AC | C | no,1,no | 1 | 1:1
          but not when it only substitutes | AA | A | 1,no,no | 1 | ''
          Tran's Figure 3, word 1 | ATC | ATCG | 1,1,1 | 1 | 2:1 3:0 4:1
          Tran's Figure 3, word 2 | ATC | GGAC | 1,1,1 | 1 | 4:1
          Tran's Figure 3, word 3 | ATC | AGCG | 1,1,1 | 1 | 3:1
          Tran's Figure 3, word 4 | ATC | AGTC | 1,1,1 | 1 | 4:1
          a match longer than its pattern | CCGCGC | CCGCCGCAGCA | 1,1,1 | 1 | 5:1 7:1 10:1
          """)
  void everyAlgorithmThatServesAnExampleGetsItRight(
      String name, String pattern, String text, String costs, int k, String expected) {
    Query query = query(pattern, EditCosts.parse(costs), k);
    assertThat(Arrays.stream(Algorithm.values()).filter(a -> a.refusal(query.costs()).isEmpty()))
        .hasSizeGreaterThan(1)
        .allSatisfy(a -> assertThat(ends(a, query, text)).as(a.label()).isEqualTo(expected));
  }

  @Test
  void theAutomatonOfFigure122HasTwelveStates() {
    assertThat(new AutomatonMatcher(query("abcd", EditCosts.HAMMING, 2)).states()).isEqualTo(12);
  }

  @Test
  void preprocessingGivesTheTableOfFigure126() {
    int[][] table = MergingMatcher.selfMismatches("abacbaba".chars().toArray(), 3);
    assertThat(Arrays.deepToString(table))
        .isEqualTo(
            "[[], [1, 2, 3, 4, 5, 6, 7], [3, 4, 5], [3, 6, 7], [4, 5, 6, 7], [], [6, 7], []]");
  }

  @Test
  void extensionsEqualDirectComparison() {
    var random = new Random(1);
    for (int round = 0; round < 200; round++) {
      String pattern =
          Sequences.random(random, round % 2 == 0 ? "AC" : "AAAAAC", 1 + random.nextInt(30));
      String text = Sequences.random(random, "AAACCG", random.nextInt(20)) + pattern;
      var extensions = new CommonExtensions(pattern.chars().toArray());
      extensions.prepare(text.getBytes(US_ASCII), text.length());
      for (int i = 0; i <= pattern.length(); i++) {
        for (int j = 0; j <= text.length(); j++) {
          char[] ours = (pattern.substring(i) + "$").toCharArray();
          assertThat(extensions.length(i, j))
              .isEqualTo(Arrays.mismatch(ours, text.substring(j).toCharArray()));
        }
      }
    }
  }

  @Test
  void algorithmsAgreeAroundWordBoundaries() {
    var random = new Random(2);
    for (int length : new int[] {2, 21, 22, 32, 33, 63, 64, 65, 127, 128, 129, 193}) {
      for (int k : new int[] {0, 1, length / 8, length / 2, length - 1}) {
        String pattern = Sequences.random(random, "AC", length);
        String text =
            Sequences.mutate(random, pattern.repeat(2), k, true)
                + Sequences.random(random, "ACG", 150)
                + pattern;
        for (EditCosts costs : new EditCosts[] {EditCosts.UNIT, EditCosts.HAMMING}) {
          Query query = query(pattern, costs, k);
          String expected = ends(Algorithm.DP, query, text);
          for (Algorithm algorithm : Algorithm.values()) {
            if (algorithm.refusal(costs).or(() -> algorithm.refusal(query)).isEmpty()) {
              assertThat(ends(algorithm, query, text))
                  .as("%s %d %d", algorithm, length, k)
                  .isEqualTo(expected);
            }
          }
        }
      }
    }
  }
}
