package io.nearmiss.core.panel;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The gene and the accession in a target's name. Each is the whole name if that has no known form.
 */
public record TargetName(String gene, String accession) {
  /** The names of CARD, of ABRicate's databases, of bedtools getfasta and of ResFinder. */
  private static final List<Pattern> FORMS =
      Stream.of(
              "gb\\|(?<accession>[^|]+)\\|(?:[^|]*\\|)*ARO:\\d+\\|(?<gene>[^|]+)",
              "[^~]+~~~(?<gene>[^~]+)~~~(?<accession>[^~]+)(?:~~~.*)?",
              "(?<gene>[^:]+)::(?<accession>.+:\\d+-\\d+.*)",
              "(?<gene>.+?)_\\d{1,3}_(?<accession>[A-Z]{0,6}_?[A-Z]{0,6}\\d{5,}[-.:\\d]*)")
          .map(Pattern::compile)
          .toList();

  public static TargetName of(String target) {
    return FORMS.stream()
        .map(form -> form.matcher(target))
        .filter(match -> match.matches())
        .map(match -> new TargetName(match.group("gene"), match.group("accession")))
        .findFirst()
        .orElse(new TargetName(target, target));
  }
}
