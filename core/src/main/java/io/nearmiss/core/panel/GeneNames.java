package io.nearmiss.core.panel;

import io.nearmiss.core.panel.Genes.Gene;
import io.nearmiss.core.sequence.Catalog;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The one rule by which a name that a user types picks targets, for searches and alerts. Case,
 * brackets, hyphens and a bla prefix do not matter. Without {@code *} a name is a whole gene or
 * allele, so TEM-1 is not TEM-10.
 */
public record GeneNames(Catalog catalog, Genes genes) {
  private static final Pattern BETWEEN_DIGITS = Pattern.compile("(?<=\\d)[\\p{Pd}\\h]+(?=\\d)");
  private static final Pattern IGNORED = Pattern.compile("[\\p{Pd}\\h()\\[\\]]");

  /** Where a word of a name ends: bla|CTX|-M|-15, or qnr|S|1. */
  private static final Pattern WORD_END =
      Pattern.compile("(?=[-._(/])|(?<=\\))|(?<=\\D)(?=\\d)|(?<=\\d)(?=\\D)|(?<=[a-z])(?=[A-Z])");

  /** Where the genes of a fusion such as aac(6')-aph(2'') meet. */
  private static final Pattern FUSED = Pattern.compile("-(?=[a-z]{3}(?![a-z]))");

  /** A locus and the letters of its genes, as in VanHAX, VanC1XY or sitABCD. */
  private static final Pattern OPERON =
      Pattern.compile("(?!bla)([A-Za-z][a-z]{2})((?:[A-Z]\\d?)+)");

  /** With fewer bases for each capital, the name is that of one gene, as qnrVC1 is. */
  private static final int SHORTEST_GENE = 450;

  /** The targets that the name means, with the longer entries that hold such a gene. */
  public BitSet find(String name) {
    if (name.equals("*")) {
      return where(_ -> true);
    }
    String key = key(name);
    BitSet found = byName(name, key);
    if (found.isEmpty() && key.matches("bla[^*].*")) {
      found = byName(name, key.substring("bla".length()));
    }
    if (found.isEmpty()) {
      found = where(target -> means(name, genes.of(target).name()));
    }

    // A pattern says for itself how far it reaches.
    return isPattern(name) ? found : withHolders(found);
  }

  /** The targets whose names hold the text anywhere, which a user may have meant as well. */
  public BitSet similar(String name) {
    var anywhere = new Glob("*" + key(name).replaceFirst("^bla(?=[^*]{3})", "") + "*");
    return where(target -> anywhere.matches(key(catalog.name(target))));
  }

  /** Whether a typed name means this word, such as a gene's name, a drug or a change. */
  public static boolean means(String name, String word) {
    return fits(new Glob(key(name)), word);
  }

  public static boolean isPattern(String name) {
    return !new Glob(name).isLiteral();
  }

  private BitSet byName(String name, String key) {
    var glob = new Glob(key);
    Predicate<String> whole = word -> fits(glob, word);
    BitSet found = where(target -> catalog.name(target).equals(name));
    // Three letters are a family's name, even where one old entry is just tet or cat.
    if (found.isEmpty() && !key.matches("[a-z]{3}")) {
      found = where(target -> namesOf(target).anyMatch(whole));
    }
    // mecA is not mecA1, but where no entry is just TEM-1, that means TEM-1A and TEM-1B.
    Predicate<String> test =
        found.isEmpty() && glob.isLiteral() ? word -> stems(word).anyMatch(whole) : whole;
    if (found.isEmpty()) {
      found = where(target -> test.test(symbol(target)));
    }
    found.or(where(target -> genesWithin(target).stream().anyMatch(test)));
    return found;
  }

  /** An entry may add its source to a gene's name, as VanA_bc does. */
  private Stream<String> namesOf(int target) {
    String symbol = symbol(target);
    return Stream.of(catalog.name(target), symbol, symbol.replaceFirst("_[A-Za-z].*", ""));
  }

  private List<String> genesWithin(int target) {
    String symbol = symbol(target);
    List<String> fused = List.of(FUSED.split(symbol, -1));
    if (fused.size() > 1) {
      return fused;
    }
    List<String> parts = new ArrayList<>();
    for (Matcher locus = OPERON.matcher(symbol); locus.find(); ) {
      for (String gene : locus.group(2).split("(?=[A-Z])", -1)) {
        parts.add(locus.group(1) + gene);
      }
    }
    return parts.size() > 1 && catalog.length(target) >= SHORTEST_GENE * parts.size()
        ? parts
        : List.of();
  }

  /** Whatever it is called, an entry that holds a gene's sequence has that gene. */
  private BitSet withHolders(BitSet named) {
    var all = (BitSet) named.clone();
    for (Gene gene : named.stream().mapToObj(genes::of).distinct().toList()) {
      if (gene.alleles().stream().allMatch(named::get)) {
        int longest = gene.alleles().stream().mapToInt(catalog::length).max().orElseThrow();
        gene.relatives().stream().filter(each -> catalog.length(each) > longest).forEach(all::set);
      }
    }
    return all;
  }

  private String symbol(int target) {
    return TargetName.of(catalog.name(target)).gene();
  }

  private BitSet where(IntPredicate test) {
    var found = new BitSet();
    IntStream.range(0, catalog.size()).filter(test).forEach(found::set);
    return found;
  }

  private static Stream<String> stems(String name) {
    IntStream ends = WORD_END.matcher(name).results().mapToInt(MatchResult::start);
    return Stream.concat(ends.mapToObj(end -> name.substring(0, end)), Stream.of(name));
  }

  private static boolean fits(Glob glob, String word) {
    String key = key(word);
    return !key.isEmpty()
        && (glob.matches(key) || (key.matches("bla.+") && glob.matches(key.substring(3))));
  }

  /** Numbers stay apart, since blaOXY-1-1 is not blaOXY-11. Documents curl their primes. */
  private static String key(String name) {
    return IGNORED
        .matcher(BETWEEN_DIGITS.matcher(name).replaceAll("."))
        .replaceAll("")
        .replace('′', '\'')
        .replace('’', '\'')
        .replace("″", "''")
        .replace("\"", "''")
        .toLowerCase(Locale.ROOT);
  }
}
