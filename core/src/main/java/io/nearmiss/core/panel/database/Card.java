package io.nearmiss.core.panel.database;

import static io.nearmiss.core.panel.annotation.Entry.Terms.MARKER;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.nearmiss.core.io.table.SpreadsheetText.Row;
import io.nearmiss.core.panel.annotation.Annotation;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.panel.annotation.Entry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** CARD's data: a FASTA file for each kind of model, an index of them, and a table of changes. */
final class Card {
  private static final String HOMOLOGS = "protein_homolog";
  private static final String KNOCKOUTS = "protein_knockout";
  private static final List<String> MODELS =
      List.of(
          HOMOLOGS, "protein_variant", "rRNA_gene_variant", "protein_overexpression", KNOCKOUTS);

  /** The accession, the name with its blanks, and the species. */
  private static final Pattern HEADER =
      Pattern.compile("(.*\\|(ARO:\\d+)\\|)(.*?)\\s*(?:\\[(\\S*\\s?[^\\s\\]]*).*)?");

  private record Model(String target, String organism, Annotation annotation) {}

  private Card() {}

  static boolean isIn(Folder folder) {
    return folder.find(fileOf(HOMOLOGS)) != null;
  }

  static Annotations read(Folder folder, Targets targets) throws IOException {
    Table index =
        folder.table(folder.require("aro_index.tsv")).requiring("aroaccession", "drugclass");
    Map<String, Row> rows = new HashMap<>();
    index.rows().forEach(row -> rows.putIfAbsent(index.cell(row, "aroaccession"), row));
    Map<String, Model> byChange = new HashMap<>();
    List<Entry> entries = new ArrayList<>();
    List<String> unlisted = new ArrayList<>();
    for (String kind : MODELS) {
      Path file = folder.find(fileOf(kind));
      for (Folder.Sequence each :
          file == null ? List.<Folder.Sequence>of() : folder.sequences(file)) {
        Matcher header = HEADER.matcher(each.name() + " " + each.description());
        Row row = header.matches() ? rows.get(header.group(2)) : null;
        if (row == null) {
          unlisted.add(targets.add(each.name(), each.letters()));
          continue;
        }
        String brief = index.cell(row, "cardshortname");
        String gene =
            kind.equals(HOMOLOGS) && !header.group(3).contains(" ") || brief.isEmpty()
                ? header.group(3)
                : brief;
        var model =
            new Model(
                targets.add(header.group(1) + gene.replace(' ', '_'), each.letters()),
                Objects.requireNonNullElse(header.group(4), "unnamed"),
                Annotation.of(
                    index.cell(row, "drugclass").replace(";", ", "),
                    "",
                    index.cell(row, "amrgenefamily"),
                    index.cell(row, "resistancemechanism")));
        if (kind.equals(HOMOLOGS)) {
          entries.add(
              new Entry(index.name(), row.line(), model.target, "", model.annotation, MARKER));
        } else if (kind.equals(KNOCKOUTS)) {
          entries.add(entry(index, row, model, List.of("LoF")));
        } else {
          byChange.put(header.group(2), model);
        }
      }
    }
    Path file = folder.find("snps.txt");
    if (file != null) {
      Table changes = folder.table(file).requiring("accession", "mutations");
      for (Row row : changes.rows()) {
        String accession = "ARO:" + changes.cell(row, "accession").replace("ARO:", "");
        String cell = changes.cell(row, "mutations").replace("Var", "X");
        // Changes in several genes are joined by plus signs, and are left for a warning to name.
        boolean several = cell.matches("[A-Za-z]+\\d+[A-Za-z]+(, ?[A-Za-z]+\\d+[A-Za-z]+)+");
        Model model =
            byChange.getOrDefault(accession, new Model(accession, "unnamed", Annotation.NONE));
        entries.add(
            entry(changes, row, model, several ? List.of(cell.split(", ?")) : List.of(cell)));
      }
    }
    List<String> warnings =
        unlisted.stream()
            .limit(1)
            .map(
                first ->
                    "%s lacks %d of the sequences, such as %s"
                        .formatted(index.name(), unlisted.size(), first))
            .toList();
    String version = version(folder);
    return Annotations.of(entries, Map.of(), warnings).from(folder.source("CARD", version));
  }

  /** All of the changes are needed. */
  private static Entry entry(Table table, Row row, Model model, List<String> changes) {
    List<Entry.Partner> others =
        changes.stream()
            .skip(1)
            .map(each -> new Entry.Partner(model.target, List.of(each)))
            .toList();
    var terms =
        new Entry.Terms(
            true, model.organism, others.isEmpty() ? List.of() : List.of(others), 0, "");
    return new Entry(
        table.name(), row.line(), model.target, changes.getFirst(), model.annotation, terms);
  }

  private static String version(Folder folder) throws IOException {
    Path file = folder.find("card.json");
    if (file == null) {
      return "";
    }
    try (JsonParser json = new JsonFactory().createParser(folder.open(file))) {
      json.nextToken();
      for (String field; (field = json.nextFieldName()) != null; json.skipChildren()) {
        if (json.nextToken() == JsonToken.VALUE_STRING && field.equals("_version")) {
          return json.getText();
        }
      }
      return "";
    }
  }

  private static String fileOf(String model) {
    return "nucleotide_fasta_" + model + "_model.fasta";
  }
}
