package io.nearmiss.core.panel.database;

import io.nearmiss.core.io.table.SpreadsheetText.Row;
import io.nearmiss.core.io.table.TableText;
import io.nearmiss.core.panel.annotation.Annotation;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.panel.annotation.Entry;
import io.nearmiss.core.sequence.BadInputException;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/** Reads a table of what targets and changes mean: a user's own, or one of a database's. */
public final class AnnotationTable {
  /** A column, with the headings that it may have, in order of choice and as letters alone. */
  private enum Column {
    TARGET(
        "target geneaccessionno aroaccession refseqproteinaccession sequence allele gene genename name id"),
    CLASS("class drugclass"),
    NOTE("note notes comment comments description productname"),
    CHANGE(
        "change changes mutation mutations variant hgvs hgvsc hgvsp aachange aminoacidchange proteinchange ntchange nucleotidechange substitution"),
    DRUGS("phenotype drug drugs antibiotic antibiotics subclass"),
    MECHANISM("mechanismofresistance resistancemechanism mechanism"),
    CODON("codon codonpos codonposition aapos aaposition residue"),
    POSITION("position pos"),
    WAS("ref reference refaa wildtype"),
    BECOMES("alt alternative altaa mutant"),
    GRADE("confidence whoconfidence finalconfidencegrading"),
    PARTNERS("requiredgene"),
    /** Sources, and what NCBI's and CARD's tables say in other words too. */
    OTHER("pmid literature type subtype");

    private final String headings;

    Column(String headings) {
      this.headings = headings;
    }

    String[] headings() {
      return headings.split(" ");
    }
  }

  private static final Row WITHOUT_HEADER =
      new Row(0, List.of("target", "class", "note", "change"));

  /** A header may stand below a title, up to this many rows down. */
  private static final int TITLE_ROWS = 20;

  /** A heading that may say where in its target a row applies. */
  private static final Pattern PLACING =
      Pattern.compile("(?i).*(\\bpos|position|codon|mutat|variant|change|snp|substitut).*");

  private final Table table;

  private AnnotationTable(Table table) {
    this.table = table;
  }

  /**
   * Finds the table's columns, and reads its rows.
   *
   * @param name what errors and the report call the table
   * @throws BadInputException if it is no such table
   */
  public static Annotations parse(TableText file, String name) {
    var source =
        new Annotations.Source(name, "annotations", "", DigestUtils.sha256Hex(file.text()));
    List<Row> rows = file.rows(name);
    for (int i = 0; i < Math.min(rows.size(), TITLE_ROWS); i++) {
      var table = Table.of(name, rows.subList(i, rows.size()));
      if (PointFinder.isTable(table)) {
        return PointFinder.annotations(table, UnaryOperator.identity()).from(source);
      }
      if (table.has(Column.TARGET.headings())
          && Stream.of(Column.values()).filter(each -> table.has(each.headings())).count() > 1) {
        return read(table).from(source);
      }
    }
    return read(Table.of(name, Stream.concat(Stream.of(WITHOUT_HEADER), rows.stream()).toList()))
        .from(source);
  }

  static Annotations read(Table table) {
    return new AnnotationTable(table).annotations();
  }

  private Annotations annotations() {
    List<Entry> entries =
        table.rows().stream()
            .filter(row -> row.cells().stream().filter(cell -> !cell.isEmpty()).count() > 1)
            .filter(row -> !row.cells().equals(table.header().cells()))
            .map(this::entry)
            .toList();
    if (entries.isEmpty()) {
      throw new BadInputException(
          table.name()
              + " has no row with a target and its class or note, split by tabs or commas");
    }
    List<String> known =
        Stream.of(Column.values()).flatMap(each -> Stream.of(each.headings())).toList();
    List<String> unknown =
        IntStream.range(0, table.headings().size())
            .filter(
                i -> !table.header().cell(i).isEmpty() && !known.contains(table.headings().get(i)))
            .mapToObj(table.header()::cell)
            .toList();
    List<String> placing = unknown.stream().filter(PLACING.asMatchPredicate()).toList();
    if (!placing.isEmpty() && !has(Column.CHANGE) && !has(Column.CODON) && !has(Column.POSITION)) {
      // Without it, each row would be taken to be about the unchanged gene.
      String warning =
          "%s is not used, since its column \"%s\" is not understood; name each change under the heading change"
              .formatted(table.name(), placing.getFirst());
      return Annotations.of(List.of(), Map.of(), List.of(warning));
    }
    String warning = table.name() + ": these columns are not used: " + String.join(", ", unknown);
    return Annotations.of(entries, Map.of(), unknown.isEmpty() ? List.of() : List.of(warning));
  }

  private Entry entry(Row row) {
    // A panel's names end at the first blank, so a whole FASTA header names its target too.
    String target = cell(row, Column.TARGET).replaceFirst("^>", "").split(" ", 2)[0];
    if (target.isEmpty() && table.has("genefamily")) {
      target = table.cell(row, "genefamily");
    }
    if (target.isEmpty()) {
      throw fault(row, "it names no target");
    }
    int width = table.headings().size();
    if (row.cells().stream().skip(width).anyMatch(cell -> !cell.isEmpty())) {
      String advice =
          table.header().line() > 0
              ? ""
              : ", or head the columns target, class, drug, note and change";
      throw fault(
          row,
          "it has more than " + width + " cells; put quotes around a cell with commas" + advice);
    }
    String grade = cell(row, Column.GRADE);
    String drugs = cell(row, Column.DRUGS);
    var annotation =
        Annotation.of(
            cell(row, Column.CLASS),
            table.has("subclass") ? drugs.replace("/", ", ") : drugs,
            Stream.of(cell(row, Column.NOTE), grade)
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining("; ")),
            cell(row, Column.MECHANISM));
    return new Entry(table.name(), row.line(), target, change(row), annotation, terms(row, grade));
  }

  private String change(Row row) {
    String change = cell(row, Column.CHANGE);
    if (table.cell(row, "subtype").startsWith("POINT")) {
      return table.cell(row, "allele");
    }
    if (!List.of("", "-", ".", "NA").contains(change)) {
      return change;
    }
    String codon = cell(row, Column.CODON);
    String place = codon.isEmpty() ? cell(row, Column.POSITION) : codon;
    String becomes = cell(row, Column.BECOMES);
    if (!codon.isEmpty() && becomes.isEmpty()) {
      return "any_missense_codon_" + codon;
    }
    return place.isEmpty()
        ? ""
        : (codon.isEmpty() ? "" : "p.") + cell(row, Column.WAS) + place + becomes;
  }

  private Entry.Terms terms(Row row, String grade) {
    if (grade.matches("(?i).*(not assoc|uncertain).*")
        || table.cell(row, "type").matches("VIRULENCE|STRESS")) {
      return Entry.Terms.REMARK;
    }
    List<Entry.Partner> partners =
        Stream.of(cell(row, Column.PARTNERS).replace(" ", "").split(","))
            .filter(gene -> !gene.isEmpty())
            .map(gene -> new Entry.Partner(gene, List.of("")))
            .toList();
    return partners.isEmpty() ? Entry.Terms.MARKER : Entry.Terms.needing(List.of(partners));
  }

  private boolean has(Column column) {
    return table.has(column.headings());
  }

  private String cell(Row row, Column column) {
    return table.cell(row, column.headings());
  }

  private BadInputException fault(Row row, String cause) {
    return BadInputException.atLine(table.name(), row.line(), cause);
  }
}
