package io.nearmiss.core.panel.database;

import io.nearmiss.core.panel.Primer;
import io.nearmiss.core.panel.annotation.Annotations;
import io.nearmiss.core.panel.annotation.Annotations.PrimerSite;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.Catalog;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;

/** Reads a tiled scheme's primers from a BED file, as ARTIC and iVar do. */
public final class PrimerBed {
  /** As in nCoV-2019_7_LEFT_alt0. The number pairs primers, since their prefixes may differ. */
  private static final Pattern NAME =
      Pattern.compile(
          "(?i)(?:.*_(\\d+)|(.+?))[-_.]?(?:(left|forward|fwd|f)|right|reverse|rev|r|(probe))(?:[-_.]?alt\\w*|[-_.]\\w+)?");

  private PrimerBed() {}

  /** {@code name} is what errors and the report call the file. */
  public static Annotations parse(String text, String name) {
    List<PrimerSite> sites = new ArrayList<>();
    int number = 0;
    for (String line : text.lines().map(String::strip).toList()) {
      number++;
      if (line.matches("(#.*|(track|browser)\\s.*)?")) {
        continue;
      }
      String[] cells = line.replace("\"", "").split("\\s+", -1);
      if (cells.length < 4
          || !(cells[1] + " " + cells[2]).matches("\\d{1,9} \\d{1,9}")
          || Integer.parseInt(cells[1]) >= Integer.parseInt(cells[2])) {
        throw BadInputException.atLine(
            name, number, "a primer needs its target, start, end and name, split by tabs");
      }
      Matcher parts = NAME.matcher(cells[3]);
      if (!parts.matches()) {
        throw BadInputException.atLine(
            name,
            number,
            "cannot tell the amplicon of "
                + cells[3]
                + "; name primers as scheme_1_LEFT and scheme_1_RIGHT");
      }
      if (parts.group(4) == null) {
        String amplicon = Objects.requireNonNullElse(parts.group(1), parts.group(2));
        int start = Integer.parseInt(cells[1]);
        int end = Integer.parseInt(cells[2]);
        sites.add(new PrimerSite(cells[0], start, end, parts.group(3) != null, amplicon));
      }
    }
    if (sites.isEmpty()) {
      throw new BadInputException(name + " has no primers");
    }
    for (PrimerSite site : sites) {
      if (sites.stream()
          .noneMatch(
              other ->
                  other.left() != site.left()
                      && other.amplicon().equals(site.amplicon())
                      && other.target().equals(site.target()))) {
        throw new BadInputException(
            "%s: amplicon %s of %s has no %s primer"
                .formatted(name, site.amplicon(), site.target(), site.left() ? "right" : "left"));
      }
    }
    return new Annotations(List.of(), List.of(), Map.of(), List.of(), sites, List.of())
        .from(new Annotations.Source(name, "primers", "", DigestUtils.sha256Hex(text)));
  }

  /** The primers on a panel. Any that do not lie on it are refused: their bases would count. */
  public static List<Primer> place(List<PrimerSite> sites, Catalog catalog) {
    Map<String, Integer> targets = new HashMap<>();
    for (int target = 0; !sites.isEmpty() && target < catalog.size(); target++) {
      targets.put(catalog.name(target), target);
    }
    List<Primer> primers = new ArrayList<>();
    for (PrimerSite site : sites) {
      Integer target = targets.get(site.target());
      if (target == null) {
        throw new BadInputException(
            "the primers lie on %s, which is not in the panel; its first sequence is %s"
                .formatted(site.target(), catalog.name(0)));
      }
      if (site.end() > catalog.length(target)) {
        throw new BadInputException(
            "a primer of amplicon %s lies past the end of %s"
                .formatted(site.amplicon(), site.target()));
      }
      primers.add(new Primer(target, site.start(), site.end(), site.left(), site.amplicon()));
    }
    return primers;
  }
}
