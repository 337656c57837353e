package io.nearmiss.core.report;

import static io.nearmiss.core.report.Calls.CODING;
import static io.nearmiss.core.report.Calls.change;
import static io.nearmiss.core.report.Calls.exact;
import static io.nearmiss.core.report.Calls.sample;
import static io.nearmiss.core.report.Calls.table;
import static io.nearmiss.core.report.Calls.text;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import htsjdk.variant.vcf.VCFFileReader;
import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.io.table.TableText;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.TargetName;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.panel.database.AnnotationTable;
import io.nearmiss.core.sample.SampleType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CallTableTest {
  private static final Call MUTANT =
      Calls.of(
          0,
          Call.Status.VARIANT,
          20.25,
          CODING.replace("ATGAGC", "ATGACC").replace("AAAAA", "AAAA"),
          change(5, "G", "C", "S2T"),
          change(10, "A", "", "K4fs"));
  private static final Annotations NOTES =
      AnnotationTable.parse(
          TableText.of("target,class,note,change\nkatG,,catalase,\nkatG,Isoniazid,<high>,S2T"),
          "notes.csv");

  @Test
  void rowsComeInTheOrderOfTheirSamplesNames() {
    var table = table(NOTES, sample("S10", exact(1, 3)), sample("S2\tb", MUTANT), sample("none"));
    assertThat(text(table, CallFormat.TSV).replace('\t', '|').lines())
        .containsExactly(
            "#sample|target|status|reads|depth|coverage|identity|changes|alternatives|class|note|control|share|mixed|protein|location|linked|warnings",
            "S2 b|katG|variant|12|20.3|100.00|99.99|5G>C (S2T),10delA (K4fs)||Isoniazid|catalase; 5G>C (S2T): <high>||100.0|||||",
            "S10|aac(6')-Ib_1_M21682|exact|12|3.0|100.00|100.00||||||100.0|||||");
  }

  @Test
  void aControlCountsWithAnyAlleleOfTheGeneAtATenthOfTheDepth() {
    var blank =
        new SampleCalls("blank", SampleType.NO_TEMPLATE_CONTROL, 5, false, List.of(exact(2, 2)));
    var spiked =
        new SampleCalls("spiked", SampleType.POSITIVE_CONTROL, 5, false, List.of(exact(3, 50)));
    var table =
        table(
            Annotations.NONE,
            blank,
            spiked,
            sample("at", exact(1, 20), exact(3, 5)),
            sample("deep", exact(1, 21)));
    assertThat(table.rows())
        .map(row -> row.sample() + ":" + row.control())
        .containsExactly("at:blank", "at:", "blank:", "deep:", "spiked:");
    assertThat(table.only("at").rows()).map(CallRow::control).containsExactly("blank", "");
    assertThat(text(table.only("at"), CallFormat.HTML))
        .contains("aac(6&#39;)-Ib3 at 2.0×", "puts 1 call below in doubt")
        .doesNotContain("deep");
  }

  @Test
  void namesStayTextInEveryFormat() throws IOException {
    String name = "=<script>\"%s\u001b";
    var table = table(NOTES, sample(name, MUTANT, exact(3, 1), exact(3, 2)), sample("other"));
    assertThat(text(table, CallFormat.CSV))
        .startsWith("\ufeffsample,")
        .contains("\"'=<script>\"\"%s");
    assertThat(text(table, CallFormat.HTML))
        .contains(
            "&#x3D;&lt;script&gt;&quot;%s",
            "&lt;b&gt;,x", "&lt;high&gt;", "not a\ndiagnostic device")
        .doesNotContain("<script", "<high>", "src=", "url(");
    assertThat(text(table, CallFormat.TABLE)).doesNotContain("\u001b");
    assertThat(text(table, CallFormat.VCF)).doesNotContain("##contig=<ID=<b>");
    assertThat(
            text(table, CallFormat.CONSENSUS)
                .lines()
                .filter(line -> line.startsWith(">"))
                .map(line -> line.split(" ")[0]))
        .hasSize(3)
        .doesNotHaveDuplicates();
    List<String> strings = new ArrayList<>();
    try (var json = new JsonFactory().createParser(table.bytes(CallFormat.JSON))) {
      while (json.nextToken() != null) {
        strings.add(json.getText());
      }
    }
    assertThat(strings)
        .containsSequence("sample", name, "target", "katG")
        .containsSequence("protein", "S2T", "support", "9");
  }

  @Test
  void vcfAnchorsGapsAndCallsOnlySettledBasesTheReference() {
    var ends =
        Calls.of(
            0,
            Call.Status.VARIANT,
            9,
            CODING.substring(2) + "GG",
            change(1, "AT", "", null),
            change(39, "", "GG", null));
    var prefixed = Calls.of(0, Call.Status.VARIANT, 9, "C" + CODING, change(0, "", "C", null));
    var unsure =
        Calls.with(exact(0, 2), Call.Status.UNRESOLVED, 100, List.of(), new Call.Span(4, 5));
    var table =
        table(
            Annotations.NONE,
            sample("a", MUTANT),
            sample("b", MUTANT.among(80, List.of()), exact(0, 5).among(20, List.of())),
            sample("c", ends),
            sample("d", prefixed),
            sample("e", unsure),
            sample("f"));
    assertThat(text(table, CallFormat.VCF).lines().filter(line -> !line.startsWith("#")))
        .map(
            line ->
                line.replace("\t.\tPASS\t.\tGT:DP:AD:AF:AAC", "")
                    .replace(":10:1,9:0.9000", "")
                    .replace('\t', ' '))
        .containsExactly(
            "katG 1 . A CA 0 0|0 0 1:. 0 .",
            "katG 1 . ATG G 0 0|0 1:. 0 0 .",
            "katG 5 . G C 1:S2T 1|0:13:4,9:0.7200:S2T 0 0 . .",
            "katG 9 . TA T 1:K4fs 1|0:13:4,9:0.7200:K4fs 0 0 0 .",
            "katG 39 . A AGG 0 0|0 1:. 0 0 .");
  }

  @Test
  void aMixedChangeIsAnnotatedAndHasItsFractionInAVcfThatHtsjdkReads(@TempDir Path folder)
      throws IOException {
    var minor = new Change(5, "G", "C", Change.Form.SPELT, "S2T", 20, 100);
    var elsewhere = new Change(9, Calls.GENE.substring(8, 9), "", Change.Form.SPELT, null, 30, 100);
    var table =
        table(
            NOTES,
            sample(
                "a",
                Calls.with(exact(0, 100), Call.Status.MIXED, 100, List.of(minor)),
                Calls.with(exact(1, 100), Call.Status.MIXED, 100, List.of(elsewhere))));
    assertThat(table.rows().getFirst().cells())
        .contains("mixed", "Isoniazid", "5G>C (S2T) 20%", "catalase; 5G>C (S2T) 20%: <high>");
    Path file = Files.write(folder.resolve("calls.vcf"), table.bytes(CallFormat.VCF));
    try (var vcf = new VCFFileReader(file, false)) {
      assertThat(vcf.getFileHeader().getSequenceDictionary().size()).isEqualTo(1);
      assertThat(vcf.iterator().toList())
          .map(
              each ->
                  each.getContig()
                      + " "
                      + each.getGenotype(0).getAD()[1]
                      + " "
                      + each.getGenotype(0).getAnyAttribute("AF")
                      + " "
                      + each.getGenotype(0).isHomRef())
          .containsExactly("katG 20 0.2000 true", "aac(6')-Ib_1_M21682 30 0.3000 true");
    }
  }

  @Test
  void aBlanksPartialRowAndAFarDeeperSampleBothCastDoubt() {
    var part = Calls.with(exact(1, 2), Call.Status.PARTIAL, 10, List.of());
    var blank = new SampleCalls("blank", SampleType.NEGATIVE_CONTROL, 5, false, List.of(part));
    var table =
        table(
            Annotations.NONE,
            blank,
            sample("deep", exact(1, 1000)),
            sample("faint", exact(1, 5), exact(3, 5)),
            sample("other allele", exact(2, 5)),
            sample("plain", exact(1, 100)));
    assertThat(table.rows())
        .map(row -> row.control() + row.warnings().size())
        .containsExactly("1", "0", "blank1", "0", "blank0", "blank0");
    assertThat(text(table, CallFormat.TABLE))
        .contains("blank (negative control): 1 partial gene in 5 reads");
    assertThat(text(table.only("blank"), CallFormat.HAMRONIZATION)).hasLineCount(1);
  }

  @Test
  void hamronizationHasARowForEachGeneAndEachAnnotatedChange() throws IOException {
    String text = text(table(NOTES, sample("a", exact(1, 3), MUTANT)), CallFormat.HAMRONIZATION);
    try (var rows = CSVParser.parse(text, CSVFormat.TDF.builder().setHeader().get())) {
      assertThat(rows.getHeaderNames()).hasSize(36);
      assertThat(rows.getRecords())
          .map(
              row ->
                  Stream.of(
                          "gene_symbol",
                          "reference_accession",
                          "genetic_variation_type",
                          "nucleotide_mutation",
                          "drug_class")
                      .map(row::get)
                      .collect(Collectors.joining("|")))
          .containsExactly(
              "aac(6')-Ib|M21682|gene_presence_detected||",
              "katG|katG|gene_presence_detected||",
              "katG|katG|protein_variant_detected|c.5G>C|Isoniazid");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "mecA_2_NC_002951, mecA, NC_002951",
    "gb|GQ343019|+|132-1023|ARO:3002999|CblA-1, CblA-1, GQ343019",
    "vfdb~~~plc1~~~WP_001081735~~~, plc1, WP_001081735",
    "katG::NC_000962.3:10-20, katG, NC_000962.3:10-20",
    "segment_4_HA, segment_4_HA, segment_4_HA"
  })
  void namesOfKnownFormsGiveGeneAndAccession(String target, String gene, String accession) {
    assertThat(TargetName.of(target)).isEqualTo(new TargetName(gene, accession));
  }
}
