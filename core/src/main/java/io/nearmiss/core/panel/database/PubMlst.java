package io.nearmiss.core.panel.database;

import io.nearmiss.core.io.read.DecodedStream;
import io.nearmiss.core.io.table.SpreadsheetText.Row;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.panel.annotation.Scheme;
import io.nearmiss.core.sequence.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A typing scheme: a FASTA file for each locus, and a table of profiles where there is one. */
final class PubMlst {
  private static final Pattern TABLES =
      Pattern.compile("(?i).*(\\.(txt|tsv|csv|tab)|profiles(_csv)?)(\\.gz)?");

  private final Folder folder;
  private final Map<String, Path> loci = new TreeMap<>();

  /** The loci may lie in a folder of their own, beside the table. */
  PubMlst(Folder folder) throws IOException {
    this.folder = folder;
    for (Path file : folder.files()) {
      boolean ofLoci =
          Files.isDirectory(file) && Folder.nameOf(file).matches("(?i).*(alleles|loci).*");
      for (Path each : ofLoci ? Folder.list(file) : List.of(file)) {
        String stem = Folder.stemOfSequences(each);
        if (stem != null) {
          loci.put(stem, each);
        }
      }
    }
  }

  /** Whether there are several files, and the first few start with a numbered allele. */
  boolean isScheme() throws IOException {
    for (var locus : loci.entrySet().stream().limit(3).toList()) {
      if (!firstLine(locus.getValue())
          .matches(">(" + Pattern.quote(locus.getKey()) + "[-_.]?)?\\*?\\d+(\\s.*)?")) {
        return false;
      }
    }
    return loci.size() > 1;
  }

  Annotations read(Targets targets) throws IOException {
    List<String> order = List.copyOf(loci.keySet());
    Map<String, String> profiles = new LinkedHashMap<>();
    List<String> warnings = new ArrayList<>();
    Path file = profiles();
    if (file == null) {
      warnings.add(folder.name() + " has no table of profiles, so each settled type is new");
    } else {
      Table table = folder.table(file);
      List<String> headings = table.header().cells();
      order = headings.stream().filter(loci::containsKey).toList();
      requireLoci(table, headings.indexOf(order.getLast()));
      List<Integer> columns = order.stream().map(headings::indexOf).toList();
      for (Row row : table.rows()) {
        profiles.put(
            row.cell(0),
            columns.stream()
                .map(row::cell)
                .map(cell -> cell.matches("-?") ? "0" : cell)
                .collect(Collectors.joining(" ")));
      }
      for (String locus : loci.keySet()) {
        if (!headings.contains(locus)) {
          warnings.add(table.name() + " has no column " + locus + ", so that file is not used");
        }
      }
    }
    for (String locus : order) {
      for (Folder.Sequence each : folder.sequences(Objects.requireNonNull(loci.get(locus)))) {
        String allele = each.name().substring(each.name().startsWith(locus) ? locus.length() : 0);
        targets.add(
            locus + "_" + allele.replaceFirst("^[-_.]", "").replace('_', '-'), each.letters());
      }
    }
    var scheme = new Scheme(folder.name(), order, profiles);
    String version = folder.version(folder.find("VERSION", "version.txt", "database_version.txt"));
    return new Annotations(List.of(), List.of(), Map.of(), List.of(scheme), List.of(), warnings)
        .from(folder.source("typing scheme", version));
  }

  /**
   * Without one of its loci, a scheme would name the wrong type. A locus is a column between the
   * type and another locus, or a later one of numbers that is not named as a grouping is.
   */
  private void requireLoci(Table table, int last) {
    for (int column = 1; column < table.headings().size(); column++) {
      String heading = table.header().cell(column);
      int at = column;
      boolean numbers = table.rows().stream().allMatch(row -> row.cell(at).matches("\\d+|N"));
      boolean grouping =
          heading.matches("(?i).*(complex|clade|lineage|group|cluster|species|\\bcc|^c[cg]|st$).*");
      if (!loci.containsKey(heading) && (column < last || (numbers && !grouping))) {
        throw new BadInputException(
            "%s has the locus %s, but there is no FASTA file of it"
                .formatted(table.name(), heading));
      }
    }
  }

  private @Nullable Path profiles() throws IOException {
    for (Path file : folder.files()) {
      if (TABLES.matcher(Folder.nameOf(file)).matches()
          && Files.isRegularFile(file)
          && Stream.of(firstLine(file).split("[\\t,;\"]"))
                  .map(String::strip)
                  .filter(loci::containsKey)
                  .count()
              > 1) {
        return file;
      }
    }
    return null;
  }

  private static String firstLine(Path file) throws IOException {
    try (var in = new DecodedStream(Files.newInputStream(file))) {
      String start = new String(in.readNBytes(1 << 17), StandardCharsets.UTF_8);
      return start.replace("\ufeff", "").strip().lines().findFirst().orElse("");
    }
  }
}
