package io.nearmiss.gateway.call;

import static io.nearmiss.core.call.allele.Call.Status.EXACT;
import static io.nearmiss.core.call.allele.Call.Status.MIXED;
import static io.nearmiss.core.call.allele.Call.Status.PARTIAL;
import static io.nearmiss.core.call.allele.Call.Status.UNRESOLVED;
import static io.nearmiss.core.call.allele.Call.Status.VARIANT;
import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.call.allele.Effects;
import io.nearmiss.core.finding.DrugVerdict;
import io.nearmiss.core.finding.Findings;
import io.nearmiss.core.finding.SampleFindings;
import io.nearmiss.core.finding.SequenceType;
import io.nearmiss.core.io.table.TableText;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.Panel;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.panel.annotation.Catalogue;
import io.nearmiss.core.panel.database.AnnotationTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FindingsTest {
  private static final int SERINE_83 = 40 + 3 * 82;

  private Findings findings;
  private Panel panel;

  @BeforeEach
  void read(@TempDir Path folder) throws IOException {
    Catalogue catalogue =
        DatabaseFiles.catalogue(
            DatabaseFiles.resFinder(folder),
            DatabaseFiles.pointFinder(folder),
            DatabaseFiles.scheme(folder));
    findings = new Findings(catalogue);
    panel = catalogue.panel();
  }

  @Test
  void aSampleHasEnoughReadsOnceAllIsSettledAtDepth() {
    SampleFindings deep = of(isolate(30, exact("blaX-1", 30)));
    assertThat(deep.enoughReads()).isTrue();
    assertThat(deep.types().getFirst().type()).isEqualTo("1");
    assertThat(verdicts(deep))
        .containsExactly(
            "Ampicillin found blaX-1",
            "Ceftazidime not found",
            "Isoniazid not found",
            "Erythromycin not found",
            "Unknown Macrolide not found",
            "Ciprofloxacin not found");

    SampleFindings shallow = of(isolate(6));
    assertThat(shallow.enoughReads()).isFalse();
    assertThat(verdicts(shallow))
        .contains("Ampicillin not covered a depth of 10 on the chromosome", "Isoniazid not found");
    assertThat(findings.of("s", isolate(1), true, true).enoughReads()).isTrue();
    assertThat(findings.of("s", List.of(), false, false).drugs()).allMatch(DrugVerdict::isOpen);
  }

  @Test
  void aGeneMarksOnlyWhatAllItsPossibleAllelesDo() {
    assertThat(
            verdicts(
                of(isolate(30, call("blaX-2", UNRESOLVED, 2, List.of(), List.of(), 290, 310)))))
        .contains(
            "Ampicillin found blaX-2 (unresolved)", "Ceftazidime not covered the allele of blaX");
    assertThat(
            verdicts(
                of(isolate(30, call("blaX-1", UNRESOLVED, 9, List.of(), List.of(), 600, 610)))))
        .contains("Ceftazidime not found");
    assertThat(
            verdicts(of(isolate(30, call("blaX-1", PARTIAL, 1, List.of(), List.of(), 400, 846)))))
        .contains("Ampicillin not covered the rest of blaX");
  }

  @Test
  void aBrokenGeneIsNoMarkerUnlessSomeMoleculesAreWhole() {
    var ofAll = new Change(298, "G", "T", Change.Form.SPELT, null, 30, 30);
    var ofMost = new Change(298, "G", "T", Change.Form.SPELT, null, 20, 30);
    assertThat(verdicts(of(isolate(30, call("blaX-1", VARIANT, 30, List.of(ofAll), List.of())))))
        .contains("Ampicillin not found");
    assertThat(
            verdicts(of(isolate(30, call("blaX-1", MIXED, 30, List.of(ofMost), List.of(ofMost))))))
        .contains("Ampicillin found blaX-1 (mixed)");
  }

  @Test
  void changesHaveTheirShareAndNeedTheirPartners() {
    var leucine = new Change(SERINE_83 + 2, "C", "T", Change.Form.SPELT, null, 26, 100);
    var promoter = new Change(26, "C", "T", Change.Form.SPELT, null, 30, 30);
    Call parC =
        call(
            "parC",
            VARIANT,
            30,
            List.of(new Change(239, "G", "T", Change.Form.SPELT, null, 9, 9)),
            List.of());
    Call mutant = call("katG", MIXED, 30, List.of(promoter), List.of(leucine));
    assertThat(findings.listed(List.of(mutant)).getFirst().changes())
        .map(Change::text)
        .containsExactly("26C>T (c.-15C>T)");
    assertThat(verdicts(of(List.of(mutant, parC))))
        .contains(
            "Isoniazid found katG S83L 26%; katG c.-15C>T",
            "Ciprofloxacin found parC S80I; katG S83L 26%");
    assertThat(verdicts(of(List.of(exact("katG", 30), parC)))).contains("Ciprofloxacin not found");
    assertThat(
            verdicts(of(List.of(call("katG", PARTIAL, 30, List.of(), List.of(), 100, 646), parC))))
        .contains(
            "Isoniazid not covered katG (codon 83)", "Ciprofloxacin not covered katG (codon 83)");
    assertThat(verdicts(of(isolate(30, exact("mef(C)", 30))))).contains("Erythromycin not found");
    assertThat(verdicts(of(isolate(30, exact("mef(C)", 30), exact("mph(G)", 30)))))
        .contains("Erythromycin found mef(C); mph(G)");
  }

  @Test
  void anUnlistedChangeIsNamedIfItCouldMatterToADrugWithoutMarkers() {
    var leucine = new Change(SERINE_83 + 2, "C", "T", Change.Form.SPELT, null, 30, 30);
    var proline = new Change(SERINE_83 + 1, "T", "C", Change.Form.SPELT, null, 12, 30);
    var silent = new Change(SERINE_83 + 3, "G", "A", Change.Form.SPELT, null, 30, 30);
    var promoter = new Change(26, "C", "G", Change.Form.SPELT, null, 30, 30);
    var elsewhere =
        new Change(
            10,
            panel.letters(exact("katG", 1).target()).substring(9, 10),
            "",
            Change.Form.SPELT,
            null,
            30,
            30);
    var frameshift = new Change(SERINE_83 + 60, "", "T", Change.Form.SPELT, null, 30, 30);

    assertThat(unlisted(List.of(promoter), List.of(proline)))
        .containsExactlyInAnyOrder("katG S83P 40% (Isoniazid)", "katG c.-15C>G (Isoniazid)");
    assertThat(unlisted(List.of(frameshift), List.of()))
        .singleElement()
        .asString()
        .matches("katG \\w+(fs|\\*) \\(Isoniazid\\)");
    assertThat(unlisted(List.of(elsewhere, silent), List.of())).isEmpty();
    assertThat(unlisted(List.of(promoter, leucine), List.of())).isEmpty();
  }

  private List<String> unlisted(List<Change> ofMost, List<Change> ofSome) {
    return of(List.of(call("katG", VARIANT, 30, ofMost, ofSome))).unlistedChanges();
  }

  @Test
  void typesAreNamedNewMixedOrUnresolved() {
    Call adk = exact("adk_1", 30);
    Call gyrB = exact("gyrB_1", 30);
    Call novel =
        call(
            "icd_1",
            VARIANT,
            30,
            List.of(new Change(9, "A", "C", Change.Form.SPELT, null, 9, 9)),
            List.of());
    assertThat(type(adk, gyrB, exact("icd_2", 30))).isEqualTo("new [1, 1, 2]");
    assertThat(type(adk, gyrB, novel)).isEqualTo("new [1, 1, ~1]");
    assertThat(type(adk, gyrB, exact("icd_1", 15), exact("icd_2", 15)))
        .isEqualTo("mixed [1, 1, 1,2]");
    assertThat(type(adk, gyrB, call("icd_1", UNRESOLVED, 2, List.of(), List.of(), 0, 9)))
        .isEqualTo("unresolved [1, 1, 1?]");
    assertThat(type(adk, gyrB)).isEqualTo("unresolved [1, 1, -]");
    List<Change> many =
        IntStream.range(0, 30)
            .mapToObj(i -> new Change(5 + 9 * i, "A", "C", Change.Form.SPELT, null, 9, 9))
            .toList();
    Call paralogue = call("icd_2", VARIANT, 30, many, List.of());
    assertThat(type(adk, gyrB, exact("icd_1", 30), paralogue)).isEqualTo("1 [1, 1, 1]");
    assertThat(findings.listed(List.of(exact("icd_1", 30), paralogue))).hasSize(1);
  }

  @Test
  void aLocusThatTakesAGenesRowStillShowsItsMarkers(@TempDir Path folder) throws IOException {
    Path scheme =
        DatabaseFiles.write(
            folder.resolve("core"),
            "a.fa",
            DatabaseFiles.fasta("1", DatabaseFiles.withCodon(DatabaseFiles.PAR, 0, 80, "ATC")),
            "b.fa",
            DatabaseFiles.fasta("1", DatabaseFiles.withCodon(DatabaseFiles.BLA, 0, 9, "CCC")));
    Path changes =
        DatabaseFiles.write(
            folder.resolve("more"), "parC.fa", DatabaseFiles.fasta("parC", DatabaseFiles.PAR));
    Catalogue read = DatabaseFiles.catalogue(DatabaseFiles.resFinder(folder), changes, scheme);
    panel = read.panel();
    Annotations all =
        read.annotations()
            .and(AnnotationTable.parse(TableText.of("parC,Ciprofloxacin,,S80I"), "t"));
    findings = new Findings(new Catalogue(panel, all));
    assertThat(verdicts(of(List.of(exact("a_1", 30), exact("b_1", 30)))))
        .contains("Ciprofloxacin found parC S80I", "Ampicillin found the locus b")
        .anyMatch(verdict -> verdict.startsWith("Ceftazidime not covered"));
  }

  private String type(Call... calls) {
    SequenceType type = of(List.of(calls)).types().getFirst();
    return type.type() + " " + type.alleles().values();
  }

  private SampleFindings of(List<Call> calls) {
    return findings.of("s", findings.listed(calls), false, true);
  }

  private static List<String> verdicts(SampleFindings sample) {
    return sample.drugs().stream()
        .map(
            each ->
                (each.drug()
                        + " "
                        + each.verdict()
                        + " "
                        + each.markers().stream()
                            .map(DrugVerdict.Marker::text)
                            .collect(Collectors.joining("; "))
                        + String.join("; ", each.notCovered()))
                    .strip())
        .toList();
  }

  private List<Call> isolate(double depth, Call... acquired) {
    return Stream.concat(
            Stream.of("katG", "parC", "adk_1", "gyrB_1", "icd_1").map(name -> exact(name, depth)),
            Stream.of(acquired))
        .toList();
  }

  private Call exact(String name, double depth) {
    return call(name, EXACT, depth, List.of(), List.of());
  }

  /** {@code open} is the start and end of the bases that are not settled, if any. */
  private Call call(
      String name,
      Call.Status status,
      double depth,
      List<Change> changes,
      List<Change> mixed,
      int... open) {
    int target =
        IntStream.range(0, panel.catalog().size())
            .filter(each -> panel.catalog().name(each).startsWith(name))
            .findFirst()
            .orElseThrow();
    var consensus = new StringBuilder(panel.letters(target));
    List<Call.Span> unsettled =
        open.length == 0 ? List.of() : List.of(new Call.Span(open[0], open[1]));
    unsettled.forEach(
        span ->
            consensus.replace(
                span.start(),
                span.end(),
                consensus.substring(span.start(), span.end()).toLowerCase(Locale.ROOT)));
    double identity = 100 - 100.0 * changes.size() / consensus.length();
    return Effects.annotate(
        panel,
        List.of(),
        new Call(
            target,
            status,
            9,
            depth,
            status == PARTIAL ? 40 : 100,
            identity,
            100.0,
            changes,
            mixed,
            null,
            unsettled,
            List.of(),
            List.of(),
            List.of(),
            consensus.toString(),
            new float[1],
            Map.of(),
            List.of()));
  }
}
