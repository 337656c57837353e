package io.nearmiss.core.panel.database;

import io.nearmiss.core.panel.Feature;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.sequence.BadInputException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/** Reads the proteins and ribosomal RNAs that a GFF3 file places on targets. */
public final class Gff {
  private record Line(
      String target, boolean coding, boolean reverse, Feature.Part part, int phase, String name) {}

  private Gff() {}

  /** {@code name} is what errors and the report call the file. */
  public static Annotations parse(String text, String name) {
    Map<String, String> namesById = new HashMap<>();
    Map<String, List<Line>> byGene = new LinkedHashMap<>();
    int number = 0;
    for (String line : text.lines().takeWhile(each -> !each.startsWith("##FASTA")).toList()) {
      number++;
      if (line.isBlank() || line.startsWith("#")) {
        continue;
      }
      String[] cells = line.strip().split("\t", -1);
      if (cells.length < 9 || !cells[3].matches("[1-9]\\d{0,8}") || !cells[4].matches("\\d{1,9}")) {
        throw BadInputException.atLine(
            name,
            number,
            "GFF3 has nine columns split by tabs, with the start and end in the fourth and fifth");
      }
      Map<String, String> attributes = new HashMap<>();
      Stream.of(cells[8].split(";"))
          .map(pair -> pair.strip().split("=", 2))
          .filter(pair -> pair.length == 2)
          .forEach(pair -> attributes.put(pair[0], decoded(pair[1])));
      String parent = attributes.get("Parent");
      String gene =
          Stream.of(
                  attributes.get("gene"),
                  namesById.get(parent),
                  attributes.get("gene_name"),
                  attributes.get("Name"),
                  attributes.get("locus_tag"),
                  attributes.get("ID"))
              .filter(Objects::nonNull)
              .findFirst()
              .orElse(cells[2] + cells[3]);
      String id = attributes.getOrDefault("ID", parent == null ? "line " + number : "of " + parent);
      namesById.put(id, gene);
      if (cells[2].equals("CDS") || cells[2].equals("rRNA")) {
        var part = new Feature.Part(Integer.parseInt(cells[3]) - 1, Integer.parseInt(cells[4]));
        int phase = List.of("1", "2").indexOf(cells[7]) + 1;
        boolean coding = cells[2].equals("CDS");
        var piece = new Line(decoded(cells[0]), coding, cells[6].equals("-"), part, phase, gene);
        byGene.computeIfAbsent(cells[0] + " " + id, _ -> new ArrayList<>()).add(piece);
      }
    }
    if (byGene.isEmpty()) {
      throw new BadInputException(name + " has no line of the type CDS or rRNA");
    }
    Map<String, List<Feature>> features = new LinkedHashMap<>();
    for (List<Line> lines : byGene.values()) {
      lines.sort(
          Comparator.comparingInt(each -> each.reverse ? -each.part.start() : each.part.start()));
      Line first = lines.getFirst();
      List<Feature.Part> parts = lines.stream().map(Line::part).toList();
      var gene = Feature.named(first.name, first.coding, first.reverse, parts, first.phase);
      features.computeIfAbsent(first.target, _ -> new ArrayList<>()).add(gene);
    }
    return Annotations.of(List.of(), features, List.of())
        .from(new Annotations.Source(name, "features", "", DigestUtils.sha256Hex(text)));
  }

  /** GFF3 escapes as a URL does, but a plus sign is itself. */
  private static String decoded(String text) {
    return URLDecoder.decode(
        text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.UTF_8);
  }
}
