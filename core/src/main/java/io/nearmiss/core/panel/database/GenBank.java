package io.nearmiss.core.panel.database;

import io.nearmiss.core.panel.Feature;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.sequence.BadInputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * A GenBank flat file: each record is a target, and its proteins and ribosomal RNAs are its genes.
 */
final class GenBank {
  private static final Pattern NAME = Pattern.compile("(?m)^(?:LOCUS|VERSION) +(\\S+)");
  private static final Pattern FEATURE = Pattern.compile("(?m)^ {5}(?=\\S)");
  private static final Pattern SPAN =
      Pattern.compile("(complement\\()?<?(\\d{1,9})(?:\\.\\.>?(\\d{1,9}))?");

  private GenBank() {}

  static boolean startsWith(byte[] head) {
    return new String(head, StandardCharsets.UTF_8)
        .replace("\ufeff", "")
        .stripLeading()
        .startsWith("LOCUS ");
  }

  static Annotations read(String text, String file, Targets targets) throws IOException {
    Map<String, List<Feature>> features = new LinkedHashMap<>();
    List<String> warnings = new ArrayList<>();
    for (String record : text.replace("\r", "").split("(?m)^//.*$", -1)) {
      if (record.isBlank()) {
        continue;
      }
      String[] halves = record.split("(?m)^ORIGIN.*$", 2);
      List<String> names = NAME.matcher(halves[0]).results().map(each -> each.group(1)).toList();
      if (halves.length < 2 || names.isEmpty()) {
        throw new BadInputException(
            file + " has a record without its sequence; save it as GenBank (full)");
      }
      String letters = halves[1].replaceAll("[\\s\\d]+", "");
      Matcher stated = Pattern.compile("LOCUS.* (\\d+) bp").matcher(halves[0]);
      if (stated.find() && !stated.group(1).equals(Integer.toString(letters.length()))) {
        throw new BadInputException(
            "%s: %s should have %s bases, but has %s"
                .formatted(
                    file, names.getLast(), stated.group(1), Integer.toString(letters.length())));
      }
      List<Feature> genes = new ArrayList<>();
      for (String block : FEATURE.split(halves[0], -1)) {
        if (block.startsWith("CDS ") || block.startsWith("rRNA ")) {
          String line = block.lines().findFirst().orElse("");
          gene(block)
              .ifPresentOrElse(
                  genes::add, () -> warnings.add(file + ": this place is not understood: " + line));
        }
      }
      features.put(targets.add(names.getLast(), letters), genes);
    }
    return Annotations.of(List.of(), features, warnings)
        .from(new Annotations.Source(file, "GenBank", "", DigestUtils.sha256Hex(text)));
  }

  private static Optional<Feature> gene(String block) {
    String place = block.substring(4).split("/|\n\\S", 2)[0].replaceAll("\\s", "");
    boolean backwards = place.startsWith("complement(join(");
    List<Feature.Part> parts = new ArrayList<>();
    Set<Boolean> strands = new HashSet<>();
    for (Matcher span = SPAN.matcher(place); span.find(); ) {
      int first = Integer.parseInt(span.group(2));
      parts.add(
          new Feature.Part(
              first - 1, span.group(3) == null ? first : Integer.parseInt(span.group(3))));
      strands.add(backwards || span.group(1) != null);
    }
    if (strands.size() != 1
        || place.contains(":")
        || parts.stream().anyMatch(part -> part.start() < 0)) {
      return Optional.empty();
    }
    String name =
        Stream.of("gene", "locus_tag", "label", "product")
            .flatMap(key -> qualifier(block, key).stream())
            .findFirst()
            .orElse(place);
    int skipped = qualifier(block, "codon_start").map(start -> "23".indexOf(start) + 1).orElse(0);
    return Optional.of(
        Feature.named(
            name,
            block.startsWith("CDS"),
            strands.contains(true),
            backwards ? parts.reversed() : parts,
            skipped));
  }

  private static Optional<String> qualifier(String block, String key) {
    Matcher value = Pattern.compile("/" + key + "=(?:\"([^\"]+)\"|(\\S+))").matcher(block);
    return value.find()
        ? Optional.of(Objects.requireNonNullElse(value.group(1), value.group(2)))
        : Optional.empty();
  }
}
