package io.nearmiss.core.panel.database;

import io.nearmiss.core.io.table.SpreadsheetText.Row;
import io.nearmiss.core.panel.annotation.Annotation;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.panel.annotation.Entry;
import io.nearmiss.core.sequence.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** NCBI's AMRFinderPlus. Its files gained the extensions .fa and .tsv in version 4. */
final class AmrFinder {
  /** As in gyrA_S83L, ompK36_D135DGD, pmrB_RPISLR6del or ampC_C-42T. */
  private static final Pattern SYMBOL = Pattern.compile(".*_([A-Z*]+)-?\\d+(.+)");

  private static final Pattern CHANGES_IN_DNA = Pattern.compile("AMR_DNA-(\\w+)\\.(tsv|tab)");

  private AmrFinder() {}

  static boolean isIn(Folder folder) {
    return folder.find("AMR_CDS.fa", "AMR_CDS") != null;
  }

  static Annotations read(Folder folder, Targets targets) throws IOException {
    Set<String> proteins = new HashSet<>();
    for (Folder.Sequence each : folder.sequences(folder.require("AMR_CDS.fa", "AMR_CDS"))) {
      proteins.addAll(List.of(targets.add(each.name(), each.letters()).split("\\|")));
    }
    List<Entry> entries = genes(folder, proteins);
    Path inProteins = folder.find("AMRProt-mutation.tsv", "AMRProt-mutation.tab");
    if (inProteins != null) {
      changes(folder.table(inProteins), null, entries);
    }
    for (Path file : folder.files()) {
      Matcher organism = CHANGES_IN_DNA.matcher(Folder.nameOf(file));
      if (organism.matches()) {
        String stem = "AMR_DNA-" + organism.group(1);
        for (Folder.Sequence each : folder.sequences(folder.require(stem + ".fa", stem))) {
          targets.add(each.name(), each.letters());
        }
        changes(folder.table(file), organism.group(1), entries);
      }
    }
    String version = folder.version(folder.find("version.txt"));
    return Annotations.of(entries, Map.of(), List.of())
        .from(folder.source("AMRFinderPlus", version));
  }

  /**
   * Each protein's name ends with its accession, part, parts, node, family, mechanism, rank,
   * subclass, class and product. Only the families say whether it is about drugs.
   */
  private static List<Entry> genes(Folder folder, Set<String> proteins) throws IOException {
    Table families = folder.table(folder.require("fam.tsv", "fam.tab")).requiring("nodeid", "type");
    Map<String, String> types = new HashMap<>();
    families.rows().forEach(row -> types.put(row.cell(0), families.cell(row, "type")));
    Path file = folder.require("AMRProt.fa", "AMRProt");
    List<Entry> entries = new ArrayList<>();
    for (Folder.Sequence each : folder.sequences(file)) {
      List<String> fields = List.of(each.name().split("\\|", -1)).reversed();
      if (fields.size() < 10) {
        throw new BadInputException(
            folder.label(file) + ": the name " + each.name() + " has too few fields");
      }
      if (proteins.contains(fields.get(9)) && !fields.get(4).equals("mutation")) {
        String type = types.getOrDefault(fields.get(6), types.getOrDefault(fields.get(5), ""));
        boolean marker = type.equals("AMR") && !fields.get(3).equals("0");
        var annotation =
            Annotation.of(
                words(fields.get(1).isEmpty() ? type : fields.get(1)),
                marker ? words(fields.get(2)) : "",
                fields.get(0).replace('_', ' '),
                "");
        var terms = marker && !fields.get(1).isEmpty() ? Entry.Terms.MARKER : Entry.Terms.REMARK;
        entries.add(new Entry(folder.label(file), 0, fields.get(9), "", annotation, terms));
      }
    }
    return entries;
  }

  /** A table of changes in DNA is for one organism. That of proteins names it in each row. */
  private static void changes(Table table, @Nullable String organism, List<Entry> entries) {
    for (Row row : table.requiring("mutationposition", "class", "subclass").rows()) {
      String symbol = table.cell(row, "standardmutationsymbol", "mutationsymbol");
      String place = table.cell(row, "mutationposition");
      Matcher parts = SYMBOL.matcher(symbol);
      String change =
          parts.matches() && place.matches("\\d{1,8}")
              ? change(parts.group(1), Integer.parseInt(place), parts.group(2), organism != null)
              : symbol;
      boolean marker =
          !table.cell(row, "mutatedproteinname", "mutatedgenename").contains("susceptible");
      var annotation =
          Annotation.of(
              words(table.cell(row, "class")), words(table.cell(row, "subclass")), "", "");
      String label = organism == null ? "" : symbol.replaceFirst("_(?!.*_)", " ");
      var terms =
          new Entry.Terms(marker, organism == null ? row.cell(0) : organism, List.of(), 0, label);
      String target = row.cell(organism == null ? 1 : 0);
      entries.add(new Entry(table.name(), row.line(), target, change, annotation, terms));
    }
  }

  private static String change(String was, int place, String becomes, boolean inBases) {
    String instead = becomes.equals("del") ? "" : "ins" + becomes.replaceFirst("STOP|Ter", "*");
    if (inBases) {
      return "g." + place + "del" + was + instead;
    }
    if (was.length() == 1 && becomes.matches(".|STOP|Ter|.?fs.*")) {
      return "p." + was + place + becomes;
    }
    int last = was.length() - 1;
    return "p." + was.charAt(0) + place + "_" + was.charAt(last) + (place + last) + "del" + instead;
  }

  /** AMIKACIN/FUSIDIC_ACID as Amikacin, Fusidic acid. */
  private static String words(String capitals) {
    return Stream.of(capitals.replace('_', ' ').split("/"))
        .filter(word -> !word.isEmpty())
        .map(word -> word.charAt(0) + word.substring(1).toLowerCase(Locale.ROOT))
        .collect(Collectors.joining(", "));
  }
}
