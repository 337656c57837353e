package io.nearmiss.core.report;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.marker.Release;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.Hgvs;
import io.nearmiss.core.panel.ProteinChange;
import io.nearmiss.core.panel.TargetName;
import io.nearmiss.core.panel.annotation.Annotation;
import io.nearmiss.core.panel.annotation.Catalogue;
import io.nearmiss.core.panel.annotation.PlacedGene;
import java.io.IOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.csv.CSVFormat;

/**
 * Calls in the table of PHA4GE's hAMRonization. A change gets a row only if the annotations name
 * it, and a part of a gene gets none, because readers of that table take every row for a marker of
 * resistance.
 */
final class Hamronization {
  private static final List<String> COLUMNS =
      List.of(
          """
          input_file_name gene_symbol gene_name reference_database_name reference_database_version
          reference_accession analysis_software_name analysis_software_version
          genetic_variation_type antimicrobial_agent coverage_percentage coverage_depth
          coverage_ratio drug_class input_gene_length input_gene_start input_gene_stop
          input_protein_length input_protein_start input_protein_stop input_sequence_id
          nucleotide_mutation nucleotide_mutation_interpretation predicted_phenotype
          predicted_phenotype_confidence_level amino_acid_mutation amino_acid_mutation_interpretation
          reference_gene_length reference_gene_start reference_gene_stop reference_protein_length
          reference_protein_start reference_protein_stop resistance_mechanism strand_orientation
          sequence_identity\
          """
              .split("\\s"));

  private static final CSVFormat FORMAT =
      CSVFormat.RFC4180.builder().setDelimiter('\t').setRecordSeparator('\n').get();

  private static final Pattern LOCATION = Pattern.compile("(.*):(\\d+)-(\\d+):([+-])");

  private Hamronization() {}

  static void write(CallTable table, Writer out) throws IOException {
    FORMAT.printRecord(out, COLUMNS.toArray());
    String version = "sha256:" + table.panelHash().substring(0, 12);
    for (CallRow row : table.rows()) {
      Call call = row.call();
      for (String location : call.locations().isEmpty() ? List.of("") : call.locations()) {
        Map<String, String> cells = ofGene(table, row);
        cells.put("reference_database_version", version);
        locate(location, cells);
        if (!call.isPartial() && mayBeMarker(table.catalogue(), call.target())) {
          cells.put("genetic_variation_type", "gene_presence_detected");
          print(cells, row.ofTarget(), out);
        }
        for (var met : table.catalogue().met(call.target(), call.changes(), call.mixed())) {
          if (met.rule().entry().terms().marker()) {
            describe(met, call, cells);
            print(cells, met.rule().entry().annotation(), out);
          }
        }
      }
    }
  }

  /** Not so a scheme's locus, a replicon, or a gene that is listed only for its changes. */
  private static boolean mayBeMarker(Catalogue catalogue, int target) {
    List<Catalogue.Rule> rules = catalogue.rules(target);
    return catalogue.locus(target) == null
        && (rules.isEmpty()
            || rules.stream()
                .anyMatch(rule -> rule.mutation() == null && rule.entry().terms().marker()));
  }

  private static void locate(String location, Map<String, String> cells) {
    Matcher place = LOCATION.matcher(location);
    if (place.matches()) {
      cells.put("input_sequence_id", place.group(1));
      cells.put("input_gene_start", place.group(2));
      cells.put("input_gene_stop", place.group(3));
      cells.put("strand_orientation", place.group(4));
    }
  }

  private static void describe(Catalogue.Met met, Call call, Map<String, String> cells) {
    PlacedGene gene = Objects.requireNonNull(met.rule().gene());
    Change first = met.changes().getFirst();
    ProteinChange effect =
        gene.coding() == null
            ? null
            : gene.coding().effects(call.changes(), call.mixed()).get(first.bases());
    List<String> bases =
        met.changes().stream()
            .map(each -> Hgvs.ofBases(each, gene.feature(), gene.letters()))
            .toList();
    String protein =
        effect == null || effect.kind() == ProteinChange.Kind.SILENT
            ? ""
            : Hgvs.ofProtein(effect.text());
    if (!gene.feature().gene().isEmpty()) {
      cells.put("gene_symbol", gene.feature().gene());
    }
    cells.put(
        "genetic_variation_type",
        (protein.isEmpty() ? "nucleotide" : "protein") + "_variant_detected");
    cells.put(
        "nucleotide_mutation",
        bases.size() == 1
            ? bases.getFirst()
            : bases.stream()
                .map(each -> each.substring(2))
                .collect(Collectors.joining(";", bases.getFirst().substring(0, 2) + "[", "]")));
    cells.put(
        "nucleotide_mutation_interpretation",
        call.mixed().contains(first) ? "in " + Math.round(first.share()) + "% of molecules" : "");
    cells.put("amino_acid_mutation", protein);
    cells.put("predicted_phenotype", met.rule().entry().annotation().note());
  }

  private static Map<String, String> ofGene(CallTable table, CallRow row) {
    Call call = row.call();
    var name = TargetName.of(row.target());
    Map<String, String> cells = new HashMap<>();
    cells.put("input_file_name", row.sample());
    cells.put("gene_symbol", name.gene());
    String broken = call.protein() == Call.Protein.BROKEN ? ", broken" : "";
    // The table has no column for how sure the allele is.
    cells.put(
        "gene_name",
        row.target()
            + (call.status() == Call.Status.EXACT ? "" : " (" + row.status() + broken + ")"));
    cells.put("reference_database_name", table.panelName());
    cells.put("reference_accession", name.accession());
    cells.put("analysis_software_name", "nearmiss");
    cells.put("analysis_software_version", Release.VERSION);
    cells.put("coverage_percentage", CallText.percent(call.coverage()));
    cells.put("coverage_depth", CallText.depth(call.depth()));
    cells.put(
        "reference_gene_length", Integer.toString(table.panel().catalog().length(call.target())));
    cells.put("sequence_identity", CallText.percent(call.identity()));
    return cells;
  }

  private static void print(Map<String, String> cells, Annotation annotation, Writer out)
      throws IOException {
    cells.put("drug_class", annotation.drugClass());
    cells.put("antimicrobial_agent", annotation.drugs());
    cells.put("resistance_mechanism", annotation.mechanism());
    FORMAT.printRecord(
        out,
        COLUMNS.stream().map(column -> CallText.oneLine(cells.getOrDefault(column, ""))).toArray());
  }
}
