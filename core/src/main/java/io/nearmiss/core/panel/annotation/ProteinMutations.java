package io.nearmiss.core.panel.annotation;

import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.CodingSequence;
import io.nearmiss.core.panel.Feature;
import io.nearmiss.core.panel.Hgvs;
import io.nearmiss.core.panel.ProteinChange;
import io.nearmiss.core.panel.ProteinChange.Kind;
import io.nearmiss.core.panel.annotation.Mutation.MisfitException;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the changes that a table writes by their effect on a protein. */
final class ProteinMutations {
  private static final Pattern HGVS =
      Pattern.compile(
          "(?<residue>[A-Z*])(?<first>\\d{1,8})(?:_(?<lastResidue>[A-Z*])(?<last>\\d{1,8}))?"
              + "(?:(?<fs>[A-Z]?fs.*)|(?<ext>[A-Z]?ext.*)|(?<gap>ins|del)(?<codons>\\d{1,8})aa"
              + "|(?<dup>dup)[A-Z]*|(?<del>del)[A-Z]*(?:ins(?<instead>[A-Z*]+))?"
              + "|ins(?<added>[A-Z*]+)|(?<becomes>[A-Z*=?]))");

  /** A kind of effect, anywhere or between two codons, as in missense_variant_p.426_452. */
  private static final Pattern RULE =
      Pattern.compile(
          "(?:any_)?([a-z_]+?)(?:_variant)?(?:_(?:p\\.|codon_|c\\.)(\\d{1,8})(?:_(\\d{1,8}))?)?");

  private static final Map<String, BiPredicate<Change, ProteinChange>> RULES =
      Map.ofEntries(
          Map.entry("lof", (_, effect) -> effect.breaks()),
          Map.entry("loss_of_function", (_, effect) -> effect.breaks()),
          Map.entry("frameshift", ProteinMutations::shiftsFrame),
          Map.entry("stop_gained", (_, effect) -> effect.kind() == Kind.STOP_GAINED),
          Map.entry("start_lost", (_, effect) -> effect.kind() == Kind.START_LOST),
          Map.entry("stop_lost", (_, effect) -> effect.kind() == Kind.STOP_LOST),
          Map.entry("feature_ablation", ProteinMutations::removesMuch),
          Map.entry("transcript_ablation", ProteinMutations::removesMuch),
          Map.entry("large_deletion", ProteinMutations::removesMuch),
          Map.entry("missense", (_, effect) -> inFrame(effect) && growth(effect) == 0),
          Map.entry("inframe_deletion", (_, effect) -> inFrame(effect) && growth(effect) < 0),
          Map.entry("inframe_insertion", (_, effect) -> inFrame(effect) && growth(effect) > 0));

  private ProteinMutations() {}

  /** Null if the text is not of this kind. */
  static @Nullable Mutation read(String text, PlacedGene gene) throws MisfitException {
    Matcher rule = RULE.matcher(text.toLowerCase(Locale.ROOT).replaceAll("[ -]", "_"));
    var test = rule.matches() ? RULES.get(rule.group(1)) : null;
    String plain = text.replaceAll("^p\\.\\(?|\\)$", "").replaceFirst("(?i)stop$|!$", "*");
    Matcher match = HGVS.matcher(Hgvs.withOneLetterNames(plain));
    if (test == null && !match.matches()) {
      return null;
    }
    CodingSequence coding = gene.coding();
    if (coding == null) {
      throw new MisfitException("is about a protein, but the target is no whole coding sequence");
    }
    return test == null ? named(match, coding) : anyOf(rule, test, coding);
  }

  private static Mutation anyOf(
      Matcher rule, BiPredicate<Change, ProteinChange> test, CodingSequence gene)
      throws MisfitException {
    int perCodon = rule.group().contains("_c.") ? 3 : 1;
    int start =
        rule.group(2) == null ? 0 : Math.ceilDiv(Integer.parseInt(rule.group(2)), perCodon) - 1;
    int end =
        rule.group(2) == null
            ? gene.protein().length()
            : Math.ceilDiv(
                Integer.parseInt(Objects.requireNonNullElse(rule.group(3), rule.group(2))),
                perCodon);
    if (start < 0 || end <= start || end > gene.protein().length()) {
      throw new MisfitException("lies outside the protein");
    }
    return Mutation.ofEffect(
        codons(gene, start, end),
        test.and(
            (_, effect) ->
                effect.start() < end && Math.max(effect.end(), effect.start() + 1) > start));
  }

  private static Mutation named(Matcher match, CodingSequence gene) throws MisfitException {
    String protein = gene.protein();
    int start = residue(match, "residue", "first", protein);
    int end =
        1 + (match.group("last") == null ? start : residue(match, "lastResidue", "last", protein));
    if (end <= start) {
      throw new MisfitException("ends before it starts");
    }
    Feature.Part place = codons(gene, start, end);
    String becomes = match.group("becomes");
    if (becomes != null) {
      return Mutation.ofEffect(
          place,
          (_, effect) -> substitutes(effect, start, protein.charAt(start), becomes.charAt(0)));
    }
    if (match.group("fs") != null) {
      // Tables name the codon of the gap, or as HGVS does, the first residue that differs.
      return Mutation.ofEffect(
          place,
          (change, effect) ->
              shiftsFrame(change, effect)
                  && (effect.start() == start
                      || (start < effect.start()
                          && change.start() <= place.end()
                          && change.end() >= place.start())));
    }
    if (match.group("ext") != null) {
      return Mutation.ofEffect(place, (_, effect) -> effect.kind() == Kind.STOP_LOST);
    }
    if (match.group("gap") != null) {
      int growth =
          Integer.parseInt(match.group("codons")) * (match.group("gap").equals("ins") ? 1 : -1);
      return Mutation.ofEffect(
          place,
          (change, effect) ->
              growth(effect) == growth
                  && change.start() >= place.start()
                  && change.start() < place.end());
    }
    String own = protein.substring(start, end);
    String added =
        match.group("dup") != null
            ? own + own
            : match.group("del") != null
                ? Objects.requireNonNullElse(match.group("instead"), "")
                : own.charAt(0) + match.group("added") + own.substring(1);
    String wanted = protein.substring(0, start) + added + protein.substring(end);
    return Mutation.ofEffect(
        place,
        (_, effect) ->
            (inFrame(effect) || effect.kind() == Kind.STOP_GAINED)
                && toFirstStop(wanted)
                    .equals(
                        toFirstStop(
                            protein.substring(0, effect.start())
                                + effect.added()
                                + protein.substring(effect.end()))));
  }

  /** X and ? stand for any other residue. */
  private static boolean substitutes(ProteinChange effect, int at, char was, char wanted) {
    char got = effect.residueAt(at);
    if (wanted == '=' || wanted == was) {
      return effect.kind() == Kind.SILENT && got == was && effect.start() == at;
    }
    // Whatever takes the place of the start codon, no protein begins with it.
    boolean any = wanted == 'X' || wanted == '?' || (at == 0 && effect.kind() == Kind.START_LOST);
    return any ? got != 0 && got != was : got == wanted;
  }

  private static int residue(Matcher match, String letter, String number, String protein)
      throws MisfitException {
    int at = Integer.parseInt(match.group(number)) - 1;
    if (at < 0 || at >= protein.length()) {
      throw new MisfitException("lies outside the protein");
    }
    // Tables differ on what to call a start codon other than ATG.
    char named = match.group(letter).charAt(0);
    if (at > 0 && named != 'X' && protein.charAt(at) != named) {
      throw new MisfitException("replaces a residue that the target does not have there");
    }
    return at;
  }

  private static Feature.Part codons(CodingSequence gene, int start, int end) {
    return gene.feature().onTarget(3 * start, 3 * end);
  }

  private static String toFirstStop(String protein) {
    return protein.contains("*") ? protein.substring(0, protein.indexOf('*')) : protein;
  }

  /** A frameshift whose first new codon is a stop is written as a stop. */
  private static boolean shiftsFrame(Change change, ProteinChange effect) {
    return effect.kind() == Kind.FRAMESHIFT
        || (effect.kind() == Kind.STOP_GAINED && change.growth() % 3 != 0);
  }

  private static boolean removesMuch(Change change, ProteinChange effect) {
    return effect.breaks() && change.form() == Change.Form.LARGE && !change.removed().isEmpty();
  }

  private static boolean inFrame(ProteinChange effect) {
    return effect.kind() == Kind.IN_FRAME;
  }

  private static int growth(ProteinChange effect) {
    return inFrame(effect) ? effect.added().length() - (effect.end() - effect.start()) : 0;
  }
}
