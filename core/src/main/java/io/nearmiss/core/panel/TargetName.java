package io.nearmiss.core.panel;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The gene and the accession in a target's name. Each is the whole name if that has no known form.
 */
public record TargetName(String gene, String accession) {
  /**
   * The names of CARD, ABRicate, bedtools getfasta, ResFinder, PlasmidFinder, VirulenceFinder and
   * AMRFinderPlus.
   */
  private static final List<Pattern> FORMS =
      Stream.of(
              "gb\\|(?<accession>[^|]+)\\|(?:[^|]*\\|)*ARO:\\d+\\|(?<gene>[^|]+)",
              "[^~]+~~~(?<gene>[^~]+)~~~(?<accession>[^~]+)(?:~~~.*)?",
              "(?<gene>[^:]+)::(?<accession>.+:\\d+-\\d+.*)",
              "(?<gene>.+?)_\\d{1,3}_(?<accession>[A-Z]{0,6}_?[A-Z]{0,6}\\d{5,}[-.:\\d]*)",
              "(?<gene>.+?)_\\d{1,3}_.*_(?<accession>(?:N[A-Z]_)?[A-Z]{1,6}\\d{5,}[.\\d]*)",
              "(?<gene>[^:]+):\\d{1,3}:(?<accession>[A-Z_]+\\d{5,}[^:]*)(?::.*)?",
              "(?:\\d+\\|)?[^|]+\\|(?<accession>[^|]+)\\|\\d\\|\\d\\|(?<gene>[^|]+)\\|[^|]*\\|[^|]*",
              "(?<accession>[^@]+)@[^@]+@(?<gene>[^@:]+):\\d+-\\d+")
          .map(Pattern::compile)
          .toList();

  private static final Pattern ENTRY =
      Pattern.compile("(.+?)(?:_(\\d{1,3})(?:[-_].*)?)?(?:_[A-Z*]-?\\d+[A-Z*.]+)?$");
  private static final Pattern PROMOTER = Pattern.compile("[-_]promoter[-_]size[-_](\\d+bp)");

  /**
   * What PointFinder's files agree on in an entry's name, such as gyrA, gyrA 2 or
   * katG-promoter-size-107bp.
   */
  public static String entry(String target) {
    Matcher parts = ENTRY.matcher(PROMOTER.matcher(target).replaceFirst("-promoter-size-$1"));
    return parts.matches() && parts.group(2) != null && !parts.group(2).equals("1")
        ? parts.group(1) + " " + parts.group(2)
        : parts.replaceFirst("$1");
  }

  public static TargetName of(String target) {
    for (Pattern form : FORMS) {
      Matcher match = form.matcher(target);
      if (match.matches()) {
        String gene = PROMOTER.matcher(match.group("gene")).replaceFirst("");
        return new TargetName(gene, match.group("accession"));
      }
    }
    return new TargetName(target, target);
  }
}
