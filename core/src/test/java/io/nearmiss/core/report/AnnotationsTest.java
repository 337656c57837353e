package io.nearmiss.core.report;

import static io.nearmiss.core.report.Calls.change;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.sequence.BadInputException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AnnotationsTest {
  private static final Call MUTANT =
      Calls.of(
          0, Call.Status.VARIANT, 9, "", change(5, "G", "C", "S2T"), change(10, "A", "", "K4fs"));

  @Test
  void resFindersRowsOfOneGeneAreJoined() {
    String text =
        """
        Gene_accession no.\tClass\tPhenotype\tPMID\tMechanism of resistance\tNotes\tRequired_gene
        katG\tAminoglycoside\tAmikacin, Tobramycin\t1\tEnzymatic modification\tClass A;;;
        katG\tAminoglycoside, Quinolone\tCiprofloxacin\t2\tEnzymatic modification
        """;
    assertThat(Annotations.parse(text, "phenotypes.txt").ofTarget("katG"))
        .isEqualTo(
            new Annotation(
                "Aminoglycoside, Quinolone",
                "Amikacin, Tobramycin; Class A; Ciprofloxacin",
                "Amikacin, Tobramycin, Ciprofloxacin",
                "Enzymatic modification"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "katG\tIsoniazid\ta, b",
        "My panel\n\nNote;Drug class;Gene\r\na, b;Isoniazid;katG\r\n",
        "#target,class,note\n# a comment, too\n>katG catalase,Isoniazid,\"a, b\"\n"
      })
  void columnsAreFoundByHeadingOrElseByPlace(String text) {
    assertThat(Annotations.parse(text, "t").ofTarget("katG"))
        .isEqualTo(new Annotation("Isoniazid", "a, b", "", ""));
  }

  @ParameterizedTest
  @CsvSource({
    "5G>C, 5",
    "c.5g>c, 5",
    "5G>C (S2T), 5",
    "S2T, 5",
    "p.Ser2Thr, 5",
    "10delA, 10",
    "14del, 10",
    "K4fs, 10",
    "5G>A,",
    "S2N,",
    "15delC,",
    "10_11delAA,",
    "9_10insA,"
  })
  void aChangeMatchesHoweverItIsWritten(String written, @Nullable Integer position) {
    var annotations = Annotations.parse("katG,Isoniazid,note," + written, "t");
    assertThat(annotations.warnings(Calls.PANEL)).isEmpty();
    assertThat(annotations.ofTarget("katG")).isEqualTo(Annotation.NONE);
    assertThat(
            annotations.ofChanges(Calls.PANEL, MUTANT).keySet().stream()
                .map(Change::position)
                .toList())
        .isEqualTo(Stream.ofNullable(position).toList());
  }

  @Test
  void rowsThatCanNeverApplyAreTold() {
    var annotations =
        Annotations.parse(
            "katg,x,y\nkatG,x,y,5A>C\nkatG,x,y,900delA\nkatG,x,y,T2S\nfusion,x,y,M1V", "t");
    assertThat(annotations.warnings(Calls.PANEL))
        .satisfiesExactly(
            first -> assertThat(first).isEqualTo("t, line 1: katg is not in the panel"),
            second -> assertThat(second).startsWith("t, line 2 and 3 more: katG does not have"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "katG,x,y,Ser to Thr|line 1: \"Ser to Thr\" is not one change",
        "katG,x,y,5G>C,more|line 1: it has more than 4 cells",
        ",x,y|line 1: it names no target",
        ">katG|has no row with a target"
      })
  void faultsAreNamed(String text, String cause) {
    assertThatThrownBy(() -> Annotations.parse(text, "t"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
