package io.nearmiss.core.report;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.marker.Release;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.TargetName;
import java.io.IOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;

/**
 * Calls in the table of PHA4GE's hAMRonization. A change gets a row only if the annotations name
 * it, because readers of that table take every row for a marker of resistance.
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

  private Hamronization() {}

  static void write(CallTable table, Writer out) throws IOException {
    FORMAT.printRecord(out, COLUMNS.toArray());
    String version = "sha256:" + table.panelHash().substring(0, 12);
    for (CallRow row : table.rows()) {
      Map<String, String> cells = ofGene(table, row);
      cells.put("reference_database_version", version);
      cells.put("genetic_variation_type", "gene_presence_detected");
      print(cells, row.ofTarget(), out);
      for (var named : row.ofChanges().entrySet()) {
        Change change = named.getKey();
        String protein = change.protein();
        boolean silent = protein == null || protein.endsWith("=");
        cells.put(
            "genetic_variation_type", (silent ? "nucleotide" : "protein") + "_variant_detected");
        cells.put("nucleotide_mutation", (protein == null ? "n." : "c.") + change.bases());
        cells.put("amino_acid_mutation", silent ? "" : "p." + protein);
        cells.put("predicted_phenotype", named.getValue().note());
        print(cells, named.getValue(), out);
      }
    }
  }

  private static Map<String, String> ofGene(CallTable table, CallRow row) {
    Call call = row.call();
    var name = TargetName.of(row.target());
    Map<String, String> cells = new HashMap<>();
    cells.put("input_file_name", row.sample());
    cells.put("gene_symbol", name.gene());
    // The table has no column for how sure the allele is.
    cells.put(
        "gene_name",
        row.target() + (call.status() == Call.Status.EXACT ? "" : " (" + row.status() + ")"));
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
