package io.nearmiss.core.panel.database;

import io.nearmiss.core.panel.TargetName;
import io.nearmiss.core.panel.annotation.Annotation;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.panel.annotation.Entry;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * ResFinder, PlasmidFinder and VirulenceFinder: a file config lists a FASTA file for each group.
 */
final class GeneFinder {
  private GeneFinder() {}

  static boolean isIn(Folder folder) {
    return folder.find("config") != null
        && folder.files().stream()
            .anyMatch(file -> Folder.nameOf(file).matches(".*\\.fsa(\\.gz)?"));
  }

  static Annotations read(Folder folder, Targets targets) throws IOException {
    Map<String, String> groups = new LinkedHashMap<>();
    List<String> warnings = new ArrayList<>();
    for (String line : folder.text(folder.require("config")).lines().toList()) {
      String[] cells = line.split("\t", -1);
      if (!line.startsWith("#") && !line.isBlank()) {
        Path file = folder.find(cells[0].strip() + ".fsa");
        if (file == null) {
          warnings.add(
              "%s lacks %s.fsa, which its config lists".formatted(folder.name(), cells[0]));
        } else {
          for (Folder.Sequence each : folder.sequences(file)) {
            groups.put(
                targets.add(each.name(), each.letters()),
                cells[Math.min(1, cells.length - 1)].strip());
          }
        }
      }
    }
    String version = folder.version(folder.find("VERSION"));
    var missing = Annotations.of(List.of(), Map.of(), warnings);
    Path phenotypes = folder.find("phenotypes.txt");
    if (phenotypes != null) {
      return resistance(folder.table(phenotypes), groups, classes(folder))
          .and(missing)
          .from(folder.source("ResFinder", version));
    }
    Path notes = folder.find("notes.txt");
    boolean virulence =
        notes != null && groups.keySet().stream().allMatch(name -> name.contains(":"));
    Map<String, String> functions = new HashMap<>();
    if (notes != null && virulence) {
      folder
          .text(notes)
          .lines()
          .map(line -> line.split(":", -1))
          .filter(cells -> cells.length > 1)
          .forEach(cells -> functions.put(cells[0].strip(), cells[1].strip()));
    }
    boolean plasmids =
        !virulence && groups.keySet().stream().anyMatch(name -> name.matches("(Inc|Col|rep).*"));
    List<Entry> entries = new ArrayList<>();
    groups.forEach(
        (name, group) -> {
          String note = functions.getOrDefault(TargetName.of(name).gene(), plasmids ? group : "");
          String kind = virulence ? "Virulence" : plasmids ? "Plasmid replicon" : group;
          var annotation = Annotation.of(kind, "", note, "");
          entries.add(new Entry(folder.name(), 0, name, "", annotation, Entry.Terms.REMARK));
        });
    String kind = virulence ? "VirulenceFinder" : plasmids ? "PlasmidFinder" : "genes";
    return Annotations.of(entries, Map.of(), warnings).from(folder.source(kind, version));
  }

  /** As in ResFinder, a gene that the table lacks stands for an unknown drug of its group. */
  private static Annotations resistance(
      Table table, Map<String, String> groups, Map<String, String> classes) {
    Annotations listed = AnnotationTable.read(table);
    Set<String> named = listed.entries().stream().map(Entry::target).collect(Collectors.toSet());
    List<Entry> entries = new ArrayList<>();
    listed.entries().forEach(entry -> entries.addAll(byClass(entry, classes)));
    groups.forEach(
        (name, group) -> {
          if (!named.contains(name)) {
            var annotation = Annotation.of(group, "Unknown " + group.split("[ ,]", 2)[0], "", "");
            entries.add(new Entry(table.name(), 0, name, "", annotation, Entry.Terms.MARKER));
          }
        });
    return Annotations.of(entries, Map.of(), listed.warnings());
  }

  /** Each drug's class, by its name in lower case. */
  private static Map<String, String> classes(Folder folder) throws IOException {
    Map<String, String> classes = new HashMap<>();
    Path file = folder.find("antibiotic_classes.txt");
    if (file != null) {
      for (var row : folder.table(file).rows()) {
        row.cells().stream()
            .skip(1)
            .forEach(drug -> classes.put(drug.toLowerCase(Locale.ROOT), row.cell(0)));
      }
    }
    return classes;
  }

  /** A row with several classes does not say which drug is of which. */
  private static List<Entry> byClass(Entry entry, Map<String, String> classes) {
    Annotation all = entry.annotation();
    if (!all.drugClass().contains(",") || classes.isEmpty() || all.drugs().isEmpty()) {
      return List.of(entry);
    }
    List<Entry> entries = new ArrayList<>();
    for (String drug : entry.drugs()) {
      String drugClass = classes.getOrDefault(drug.toLowerCase(Locale.ROOT), all.drugClass());
      var one = Annotation.of(drugClass, drug, all.remarks(), all.mechanism());
      entries.add(new Entry(entry.table(), entry.line(), entry.target(), "", one, entry.terms()));
    }
    return entries;
  }
}
