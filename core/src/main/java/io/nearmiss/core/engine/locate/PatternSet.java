package io.nearmiss.core.engine.locate;

import io.nearmiss.core.align.pattern.EditCosts;
import io.nearmiss.core.align.pattern.Query;
import io.nearmiss.core.engine.locate.filter.StrandedPattern;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadInputException;
import io.nearmiss.core.sequence.BadSettingException;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A search's patterns as probes: one for each strand of each pattern that can have hits. */
final class PatternSet {
  static final int MAX_PATTERNS = 1_000_000;

  private static final int NAMES_SHOWN = 3;

  /** Longer than nearly any gene, and shorter than nearly any genome. */
  private static final int LONGEST_USUAL = 5000;

  final Catalog catalog;
  final EditCosts costs;
  final int k;
  final Pams pams;

  /** In order of pattern, then strand. A probe's id is its place here. */
  final List<StrandedPattern> probes = new ArrayList<>();

  private final int strands;
  private final int[] searched;

  PatternSet(SearchSpec spec, SequenceBatch patterns, Consumer<String> warnings) {
    if (patterns.size() > MAX_PATTERNS) {
      throw new BadInputException(
          "locate takes at most %d patterns, not %d; map takes any number"
              .formatted(MAX_PATTERNS, patterns.size()));
    }
    catalog =
        new Catalog(
            patterns.names(), IntStream.range(0, patterns.size()).map(patterns::length).toArray());
    costs = costsOf(spec);
    k = spec.maxErrors(0);
    strands = spec.bothStrands() ? 2 : 1;
    pams = new Pams(spec);
    byte[] pam = pams.union();
    byte[] before = spec.pamSide() == 5 ? pam : new byte[0];
    byte[] after = spec.pamSide() == 5 ? new byte[0] : pam;
    var tooShort = new ArrayList<String>();
    var veryLong = new ArrayList<String>();
    var foreign = new ArrayList<String>();
    var withPam = new ArrayList<String>();
    searched = new int[patterns.size()];
    for (int i = 0; i < patterns.size(); i++) {
      if (costs.matchesAnything(patterns.length(i), k)) {
        tooShort.add(patterns.name(i));
        continue;
      }
      byte[] letters = patterns.letters().bytes();
      byte[] codes =
          encode(spec.alphabet(), letters, patterns.letters().start(i), patterns.length(i));
      if (hasForeignLetter(spec.alphabet(), codes)) {
        foreign.add(patterns.name(i));
      }
      if (codes.length > LONGEST_USUAL && spec.alphabet() == Alphabet.DNA) {
        veryLong.add(patterns.name(i));
      }
      if (pams.arePartOf(codes)) {
        withPam.add(patterns.name(i));
      }
      searched[probes.size() / strands] = i;
      add(spec, codes, before, after);
      if (strands == 2) {
        add(spec, reverseComplement(codes), reverseComplement(after), reverseComplement(before));
      }
    }
    warn(
        warnings,
        withPam,
        "with letters at the "
            + spec.pamSide()
            + "' end that look like the PAM; give guides without it");
    warn(warnings, tooShort, "too short to have hits at k=" + k);
    warn(
        warnings,
        veryLong,
        "of over 5,000 letters, and a pattern must match whole; if this is a genome, give it as"
            + " the sequence to search in, and the primers or guides as the patterns");
    warn(
        warnings,
        foreign,
        spec.alphabet() == Alphabet.DNA
            ? "with letters that match no base; peptides need the protein alphabet"
            : "with signs that are no amino acid; remove any modifications and notes");
  }

  int maxGaps() {
    return costs.maxGaps(k);
  }

  /** The pattern's place in the catalog. */
  int pattern(StrandedPattern probe) {
    return searched[probe.id() / strands];
  }

  boolean isReverse(StrandedPattern probe) {
    return probe.id() % strands == 1;
  }

  private void add(SearchSpec spec, byte[] codes, byte[] before, byte[] after) {
    probes.add(
        new StrandedPattern(
            probes.size(), new Query(spec.alphabet(), codes, costs, k), before, after));
  }

  static EditCosts costsOf(SearchSpec spec) {
    String costs = spec.costs();
    if (spec.metric() == Metric.EDIT) {
      return costs == null ? EditCosts.UNIT : EditCosts.parse(costs);
    }
    if (costs != null) {
      throw new BadSettingException("costs need the edit metric; hamming only counts mismatches");
    }
    return EditCosts.HAMMING;
  }

  static byte[] encode(Alphabet alphabet, byte[] letters, int from, int length) {
    byte[] codes = new byte[length];
    for (int i = 0; i < length; i++) {
      codes[i] = alphabet.patternCode(letters[from + i]);
    }
    return codes;
  }

  private static boolean hasForeignLetter(Alphabet alphabet, byte[] codes) {
    for (byte code : codes) {
      boolean foreign =
          switch (alphabet) {
            case DNA -> code == 0;
            case PROTEIN -> (code < 'A' || code > 'Z') && code != '*';
            case TEXT -> false;
          };
      if (foreign) {
        return true;
      }
    }
    return false;
  }

  static byte[] reverseComplement(byte[] codes) {
    byte[] other = Arrays.copyOf(codes, codes.length);
    Alphabet.reverseComplement(other, other.length);
    return other;
  }

  private static void warn(Consumer<String> warnings, List<String> names, String fault) {
    if (!names.isEmpty()) {
      warnings.accept(
          "%d %s (%s%s) %s"
              .formatted(
                  names.size(),
                  names.size() == 1 ? "pattern" : "patterns",
                  String.join(", ", names.subList(0, Math.min(NAMES_SHOWN, names.size()))),
                  names.size() > NAMES_SHOWN ? ", ..." : "",
                  fault));
    }
  }
}
