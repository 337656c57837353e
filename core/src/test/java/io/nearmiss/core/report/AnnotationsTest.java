package io.nearmiss.core.report;

import static io.nearmiss.core.report.Calls.change;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.io.table.TableText;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.annotation.Annotation;
import io.nearmiss.core.panel.annotation.Catalogue;
import io.nearmiss.core.panel.database.AnnotationTable;
import io.nearmiss.core.sequence.BadInputException;
import java.util.List;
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
    assertThat(catalogue(text).ofTarget(0))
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
    assertThat(catalogue(text).ofTarget(0)).isEqualTo(new Annotation("Isoniazid", "a, b", "", ""));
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
    "p.Asn5ThrfsTer9, 10",
    "p.(Ser2Thr), 5",
    "katG_p.Ser2Thr, 5",
    "katG:S2T, 5",
    "g5c, 5",
    "S2X, 5",
    "c.4_6delAGCinsACC, 5",
    "any_missense_codon_2, 5",
    "missense_variant_p.1_3, 5",
    "LoF, 10",
    "frameshift_variant, 10",
    "stop_gained,",
    "c.14dup,",
    "p.Met1?,",
    "p.Val3del,",
    "S2=,",
    "5G>A,",
    "S2N,",
    "15delC,",
    "10_11delAA,",
    "9_10insA,"
  })
  void aChangeMatchesHoweverItIsWritten(String written, @Nullable Integer position) {
    var catalogue = catalogue("katG,Isoniazid,note," + written);
    assertThat(catalogue.warnings()).isEmpty();
    assertThat(catalogue.ofTarget(0)).isEqualTo(Annotation.NONE);
    assertThat(catalogue.met(0, List.of(), MUTANT.changes()))
        .hasSameSizeAs(catalogue.met(0, MUTANT.changes(), List.of()));
    assertThat(
            catalogue.met(0, MUTANT.changes(), List.of()).stream()
                .flatMap(met -> met.changes().stream())
                .map(Change::position)
                .toList())
        .isEqualTo(Stream.ofNullable(position).toList());
  }

  @Test
  void rowsThatCanNeverApplyAreTold() {
    String rows = "katg,x,y\nkatG,x,y,5A>C\nkatG,x,y,6A>C\nkatG,x,y,900delA\nkatG,x,y,T2S\n";
    assertThat(catalogue(rows + "fusion,x,y,M1V\nkatG,x,y,Ser to Thr\nkatG,x,y,S2T+V3A").warnings())
        .containsExactly(
            "t, line 1: katg is not in the panel",
            "t, line 2: katG 5A>C replaces bases that the target does not have there (and 1 more)",
            "t, line 4: katG 900delA lies outside the target",
            "t, line 5: katG T2S replaces a residue that the target does not have there",
            "t, line 6: fusion M1V is about a protein, but the target is no whole coding sequence",
            "t, line 7: katG Ser to Thr is not a change such as c.443C>G, c.100del, S315T or LoF (and 1 more)");
  }

  private static Catalogue catalogue(String text) {
    return new Catalogue(Calls.PANEL, AnnotationTable.parse(TableText.of(text), "t"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "katG,x,y,5G>C,more|line 1: it has more than 4 cells",
        ",x,y|line 1: it names no target",
        ">katG|has no row with a target"
      })
  void faultsAreNamed(String text, String cause) {
    assertThatThrownBy(() -> AnnotationTable.parse(TableText.of(text), "t"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
