package io.nearmiss.core.panel.database;

import io.nearmiss.core.io.table.SpreadsheetText.Row;
import io.nearmiss.core.panel.Feature;
import io.nearmiss.core.panel.TargetName;
import io.nearmiss.core.panel.annotation.Annotation;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.panel.annotation.Entry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One species of PointFinder: chromosomal genes, some with promoters, and a table of changes. */
final class PointFinder {
  private static final Pattern PROMOTER = Pattern.compile(".*-promoter-size-(\\d{1,6})bp");

  /** As in gyrA_S83L.F, which is either change. */
  private static final Pattern PARTNER = Pattern.compile("(.+)_([A-Z*]-?\\d+)([A-Z*.]+)");

  private PointFinder() {}

  static boolean isIn(Folder folder) {
    return folder.find("genes.txt") != null
        && folder.find("phenotypes.txt", "resistens-overview.txt") != null;
  }

  static boolean isTable(Table table) {
    return table.has("codonpos") && table.has("rescodon");
  }

  /** The species' one FASTA file may lack a gene, and a gene's own file may hold another. */
  static Annotations read(Folder folder, Targets targets) throws IOException {
    Map<String, Folder.Sequence> byGene = new LinkedHashMap<>();
    List<List<Folder.Sequence>> files = new ArrayList<>();
    for (Path file : folder.files()) {
      if (Folder.stemOfSequences(file) != null) {
        files.add(folder.sequences(file));
      }
    }
    files.sort(Comparator.comparingInt(each -> -each.size()));
    files.stream()
        .flatMap(List::stream)
        .forEach(each -> byGene.putIfAbsent(TargetName.entry(each.name()), each));
    for (Folder.Sequence each : byGene.values()) {
      targets.add(each.name(), each.letters());
    }
    List<String> lacking = new ArrayList<>();
    for (String gene :
        folder.text(folder.require("genes.txt")).lines().map(String::strip).toList()) {
      if (!gene.isEmpty() && !byGene.containsKey(TargetName.entry(gene))) {
        lacking.add("%s lists %s, but has no sequence of that name".formatted(folder.name(), gene));
      }
    }
    Table table = folder.table(folder.require("phenotypes.txt", "resistens-overview.txt"));
    Path own = folder.find("VERSION");
    String version =
        folder.version(
            own != null
                ? own
                : folder.path().toAbsolutePath().normalize().resolveSibling("VERSION"));
    return annotations(
            table.requiring("codonpos", "refcodon", "rescodon"),
            gene -> Optional.ofNullable(byGene.get(gene)).map(Folder.Sequence::name).orElse(gene))
        .and(Annotations.of(List.of(), Map.of(), lacking))
        .from(folder.source("PointFinder", version));
  }

  /** {@code targetOf} gives the panel's name for a gene. */
  static Annotations annotations(Table table, UnaryOperator<String> targetOf) {
    List<Entry> entries = new ArrayList<>();
    Map<String, List<Feature>> features = new TreeMap<>();
    for (Row row : table.rows()) {
      String gene = TargetName.entry(row.cell(0));
      String target = targetOf.apply(gene);
      var annotation =
          Annotation.of(
              table.cell(row, "class"),
              table.cell(row, "phenotype", "resistance").replaceAll(" ?, ?", ", "),
              table.cell(row, "notes"),
              table.cell(row, "mechanismofresistance", "mechanism"));
      String share = table.cell(row, "abundancemutationrequired").replace("%", "");
      var terms =
          new Entry.Terms(
              true,
              "",
              needs(table.cell(row, "requiredmutation", "requiredmut"), targetOf),
              share.matches("\\d+(\\.\\d+)?") ? Double.parseDouble(share) : 0,
              "");
      for (String change : changes(table, row)) {
        entries.add(new Entry(table.name(), row.line(), target, change, annotation, terms));
        // Codons count from the end of the promoter, whether or not a start codon is there.
        Matcher promoter = PROMOTER.matcher(gene);
        if (promoter.matches() || change.matches("p\\..*|LoF")) {
          int start = promoter.matches() ? Integer.parseInt(promoter.group(1)) : 0;
          features.put(target, List.of(Feature.of(true, start, Integer.MAX_VALUE)));
        }
      }
    }
    return Annotations.of(entries, features, List.of());
  }

  /** The column TypeGene is wrong in places, so the letters decide between bases and residues. */
  private static List<String> changes(Table table, Row row) {
    String place = table.cell(row, "codonpos");
    String was = table.cell(row, "refcodon");
    List<String> changes = new ArrayList<>();
    for (String becomes : table.cell(row, "rescodon").replace(" ", "").split(",", -1)) {
      if (!place.matches("-?\\d{1,8}")) {
        changes.add(was + " at " + place);
      } else if ((was + place + becomes).equals("N1*")) {
        // No protein starts so. Such a row stands for an early stop anywhere in the gene.
        changes.add("LoF");
      } else if (was.equals("del") && becomes.matches("[ACGT]+")) {
        changes.add("c." + place + "del" + becomes);
      } else if (was.equals("del")) {
        int last = Integer.parseInt(place) + becomes.length() - 1;
        changes.add("p.X" + place + "_X" + last + "del");
      } else if (was.equals("ins")) {
        // Some rows give the position before an insertion, and others the one after it.
        int at = Integer.parseInt(place);
        boolean inBases =
            at < 0 || (becomes.matches("[ACGTN]+") && !table.cell(row, "typegene").equals("AA"));
        for (int after : at == 1 ? List.of(1) : List.of(at - 1, at)) {
          changes.add(
              inBases
                  ? "c." + after + "ins" + becomes
                  : "p.X" + after + "_X" + (after + 1) + "ins" + becomes);
        }
      } else if (place.startsWith("-")
          || table.cell(row, "typegene").equals("NUC")
          || (table.cell(row, "refnuc").length() == 1
              && was.matches("[ACGT]")
              && !table.has("typegene"))) {
        changes.add("c." + place + was + ">" + becomes);
      } else {
        changes.add("p." + was + place + becomes);
      }
    }
    return changes;
  }

  /** Semicolons part the sets, of which one is needed, and commas the partners in a set. */
  private static List<List<Entry.Partner>> needs(String cell, UnaryOperator<String> targetOf) {
    return Stream.of(cell.replace(" ", "").split(";"))
        .filter(set -> !set.isEmpty())
        .map(set -> Stream.of(set.split(",")).map(each -> partner(each, targetOf)).toList())
        .toList();
  }

  private static Entry.Partner partner(String text, UnaryOperator<String> targetOf) {
    String target = targetOf.apply(TargetName.entry(text));
    Matcher parts = PARTNER.matcher(text);
    return new Entry.Partner(
        target,
        parts.matches()
            ? Stream.of(parts.group(3).split("\\.")).map(each -> parts.group(2) + each).toList()
            : List.of(
                text.substring(text.lastIndexOf('_') + 1)
                    .replaceFirst("^ins(\\d+)$", "inframe_insertion_p.$1")));
  }
}
