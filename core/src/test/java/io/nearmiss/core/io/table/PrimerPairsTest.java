package io.nearmiss.core.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nearmiss.core.sequence.Alphabet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PrimerPairsTest {
  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "assay,forward,reverse\nV4,ACGTAC,GGTTAA\n",
        "Assay,Reverse primer (5'-3'),ForwardPrimer\nV4,GGTTAA,ACGTAC\n",
        "Name,Sequence,Sequence R\nV4,ACGTAC,GGTTAA\n",
        "V4\tACGTAC\tGGTTAA\n",
        "name,sequence\nV4-rev,GGTTAA\nV4-fwd,ACGTAC\n",
        "Name,Sequence,Name,Sequence\nV4_F,ACGTAC,V4_R,GGTTAA\n",
        ">V4F\nACGTAC\n>V4R\nGGTTAA\n",
        "c\t0\t6\tV4_LEFT_1\t1\t+\tACGTAC\nc\t9\t15\tV4_RIGHT_1\t1\t-\tGGTTAA\n"
      })
  void pairsAreFoundByColumnOrByName(String content) throws IOException {
    assertThat(read(content))
        .containsExactly(new PrimerPair("V4", List.of("ACGTAC"), List.of("GGTTAA")));
    assertThat(warnings).isEmpty();
  }

  @Test
  void alternativesJoinTheirPairAndProbesAreLeftOut() throws IOException {
    assertThat(read("n_1_LEFT,ACGTAC\nn_1_LEFT_alt0,CCGTAC\nn_1_RIGHT,GGTTAA\nn_1_PROBE,TTTTAA\n"))
        .containsExactly(new PrimerPair("n_1", List.of("ACGTAC", "CCGTAC"), List.of("GGTTAA")));
    assertThat(read("id,F,probe,R\nq,ACGTAC,TTTTAA,GGTTAA\n"))
        .containsExactly(new PrimerPair("q", List.of("ACGTAC"), List.of("GGTTAA")));
    assertThat(warnings).hasSize(2).allMatch(warning -> warning.contains("left out as no primer"));
    assertThat(read(">1492R\nGGTTAA\n>27F\nACGTAC\n"))
        .containsExactly(new PrimerPair("27F/1492R", List.of("ACGTAC"), List.of("GGTTAA")));
    assertThat(read("a,GGTTAA\nb,ACGTAC\n")).hasSize(1);
    assertThat(warnings).hasSize(3).last().asString().contains("taken as one pair, a/b");
  }

  @Test
  void columnsSideBySidePairByNameOrElseByRow() throws IOException {
    String header = "Primer,Sequence,Primer,Sequence\n";
    assertThat(read(header + "a_F,ACGTAC,b_F,CCGTAC\na_R,GGTTAA,b_R,TTGGAA\n"))
        .containsExactly(
            new PrimerPair("a", List.of("ACGTAC"), List.of("GGTTAA")),
            new PrimerPair("b", List.of("CCGTAC"), List.of("TTGGAA")));
    assertThat(read(header + "27F,ACGTAC,1492R,GGTTAA\nITS1,CCGTAC,ITS4,TTGGAA\n"))
        .extracting(PrimerPair::name)
        .containsExactly("27F/1492R", "ITS1/ITS4");
  }

  @Test
  void chromosomeAndNumberPairTheRowsOfABed() throws IOException {
    String bed =
        """
        A 0 6 x_1_LEFT_1 1 + ACGTAC
        A 9 15 y_1_RIGHT_1 1 - GGTTAA
        A 1 7 z_1_LEFT_2 1 + CCGTAC
        B 0 6 x_1_LEFT_1 1 + AAGTAC
        B 9 15 x_1_RIGHT_1 1 - TTGGAA
        B 1 7 w_1_LEFT_2 1 + AAGTAC
        B 8 14 w_1_RIGHT_2 1 - TTGGAA
        B 20 26 gyrA_1_LEFT 1 + ACGGGC
        B 40 46 gyrA_1_RIGHT 1 - TTGCCA
        """;
    assertThat(read(bed.replace(' ', '\t')))
        .containsExactly(
            new PrimerPair("A/x_1", List.of("ACGTAC", "CCGTAC"), List.of("GGTTAA")),
            new PrimerPair("B/x_1", List.of("AAGTAC"), List.of("TTGGAA")),
            new PrimerPair("gyrA_1", List.of("ACGGGC"), List.of("TTGCCA")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a_F,ACGTAC;a_R,GGTTAA;b_F,CCGTAC | line 3: the pair b has no reverse primer",
        "a,ACGTAC;b,GGTTAA;c,CCGTAC | line 1 (a): cannot tell this primer's partner",
        "a_F,ACGTAC;b_F,GGTTAA | named for the same end",
        "id,F,R;a,ACGTAC,GGTTAA;b,ACGTAC,NA | line 3: the pair b has no reverse primer",
        "id,F,R;a,ACGTAC,GGTTAA;a,ACGTAC,GGTTAC | line 3 (a): an earlier pair",
        "a,ACGTAC,GGTTAA,CCGTAC | give --pattern-column"
      })
  void whatCannotBePairedIsRefused(String lines, String message) {
    assertThatThrownBy(() -> read(lines.replace(';', '\n'))).hasMessageContaining(message);
  }

  private List<PrimerPair> read(String content) throws IOException {
    Path file = Files.writeString(folder.resolve("primers"), content);
    return PrimerPairs.read(
        file, new PatternReader(Alphabet.DNA, ColumnChoice.NONE, _ -> {}, warnings::add));
  }
}
