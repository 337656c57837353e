package io.nearmiss.core.search;

import io.nearmiss.core.search.FragmentRule.Orientation;
import io.nearmiss.core.search.SearchSpec.InputKind;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.search.SearchSpec.Report;
import io.nearmiss.core.search.SearchSpec.Strand;
import io.nearmiss.core.sequence.Alphabet;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One setting of a search, declared once. The command line's flags, the service's JSON and the
 * messages between nodes are all made from these; each {@link Mode} lists those that it takes.
 *
 * @param name its key in JSON
 * @param label what stands for its value in help
 * @param flags its names on the command line
 */
public record Setting<T>(
    String name, Class<T> type, String label, String help, List<String> flags) {
  public static final Setting<Metric> METRIC =
      of(
          "metric",
          Metric.class,
          "NAME",
          "edit allows gaps; hamming counts only mismatches.",
          "--metric");
  public static final Setting<Integer> K =
      of("k", Integer.class, "N", "Errors allowed in each read, window or pattern.", "-k");
  public static final Setting<Double> ERROR_RATE =
      of(
          "errorRate",
          Double.class,
          "RATE",
          "Errors allowed as a share of each read's length, rounded down.",
          "--error-rate");
  public static final Setting<Integer> WINDOW =
      of(
          "window",
          Integer.class,
          "N",
          "The length of the windows that are compared.",
          "-w",
          "--window");
  public static final Setting<Alphabet> ALPHABET =
      of(
          "alphabet",
          Alphabet.class,
          "NAME",
          "dna, protein or text. Protein and text have one strand.",
          "--alphabet");
  public static final Setting<Strand> STRAND =
      of("strand", Strand.class, "WHICH", "both or forward.", "--strand");
  public static final Setting<Report> REPORT =
      of(
          "report",
          Report.class,
          "WHAT",
          "sites merges neighbouring matches into one hit; ends lists each end position or window.",
          "--report");
  public static final Setting<String> FILTER =
      of(
          "filter",
          String.class,
          "NAME",
          "How candidates are found; the hits are the same. An unknown name lists the choices.",
          "--filter");
  public static final Setting<String> ALGORITHM =
      of(
          "algorithm",
          String.class,
          "NAME",
          "How candidates are verified; the hits are the same. An unknown name lists the choices.",
          "--algorithm");
  public static final Setting<Boolean> BEST =
      of(
          "best",
          Boolean.class,
          "",
          "Keep only the best hits of each input sequence, ties included.",
          "--best");
  public static final Setting<Long> MAX_HITS =
      of(
          "maxHits",
          Long.class,
          "N",
          "Keep the first N hits of each input sequence, and warn of the rest.",
          "--max-hits");
  public static final Setting<Boolean> PAIRED =
      of(
          "paired",
          Boolean.class,
          "",
          "The reads are mates; report their concordant pairs.",
          "--paired");
  public static final Setting<Orientation> ORIENTATION =
      of(
          "orientation",
          Orientation.class,
          "fr|rf|ff",
          "Mates face each other (fr), face away (rf) or share a strand (ff).",
          "--orientation");
  public static final Setting<Integer> MIN_FRAGMENT =
      of(
          "minFragment",
          Integer.class,
          "N",
          "The shortest fragment of a concordant pair.",
          "--min-fragment");
  public static final Setting<Integer> MAX_FRAGMENT =
      of(
          "maxFragment",
          Integer.class,
          "N",
          "The longest fragment of a concordant pair.",
          "--max-fragment");
  public static final Setting<String> PAM =
      of(
          "pam",
          String.class,
          "LETTERS",
          "The PAM that must match exactly beside the pattern, such as NGG, or a list: NGG,NAG.",
          "--pam");
  public static final Setting<Integer> PAM_SIDE =
      of(
          "pamSide",
          Integer.class,
          "3|5",
          "The PAM follows the pattern (3) or comes before it (5).",
          "--pam-side");
  public static final Setting<String> COSTS =
      of(
          "costs",
          String.class,
          "S,I,D",
          "Costs of a substitution, an insertion (a pattern letter that the target lacks) and a"
              + " deletion (default: 1,1,1); 'no' forbids one. -k then limits the total cost.",
          "--costs");

  public static final Setting<Double> MIN_COVERAGE =
      of(
          "minCoverage",
          Double.class,
          "PERCENT",
          "A gene whose reads cover less of it is partial.",
          "--min-coverage");
  public static final Setting<Double> MIN_IDENTITY =
      of(
          "minIdentity",
          Double.class,
          "PERCENT",
          "List a gene only if its consensus has at least this identity to it.",
          "--min-identity");
  public static final Setting<Double> MIN_SHARE =
      of(
          "minShare",
          Double.class,
          "PERCENT",
          "Report a minority from this share of a gene's molecules.",
          "--min-share");
  public static final Setting<Integer> MIN_DEPTH =
      of(
          "minDepth",
          Integer.class,
          "N",
          "Take a base with fewer molecules for not covered: N in the consensus.",
          "--min-depth");
  public static final Setting<InputKind> INPUT_KIND =
      of(
          "inputKind",
          InputKind.class,
          "reads|assembly",
          "What the inputs hold (default: told from the records).",
          "--input-kind");

  private static <T> Setting<T> of(
      String name, Class<T> type, String label, String help, String... flags) {
    return new Setting<>(name, type, label, help, List.of(flags));
  }

  // Written out, since a record's own equals and hashCode take milliseconds to link at each start.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Setting<?> setting && name.equals(setting.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  /** The flag by which messages name it. */
  public String flag() {
    return flags.getLast();
  }

  /** A value as users write it. */
  public static String text(Object value) {
    return value instanceof Enum<?> choice
        ? choice.name().toLowerCase(Locale.ROOT)
        : value.toString();
  }
}
