package io.nearmiss.core.panel;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.Catalog;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Which targets are the same gene. Two are alike if they are about 95% identical along the shorter,
 * on either strand. A gene is a chain of alike targets of similar length, so a fusion does not join
 * the genes that it holds. Thread-safe.
 */
public final class Genes {
  private static final double IDENTITY = 0.95;
  private static final double NEAR_IDENTITY = 0.85;
  private static final double SIMILAR_LENGTH = 0.75;

  /** With fewer k-mers to compare, a match could be chance. */
  private static final int LEAST_COMPARED = 8;

  /** A longer target is a chromosome, and stands alone. */
  private static final int LONGEST = 10_000_000;

  /**
   * One gene.
   *
   * @param alleles its targets, in the catalog's order
   * @param relatives those, and the targets that hold one of them or lie within one
   */
  public record Gene(String name, List<Integer> alleles, List<Integer> relatives) {}

  private final Catalog catalog;
  private final int k;
  private final int[][] sketches;

  /** Each is {@code k-mer hash << 32 | target}, sorted. */
  private final long[] owners;

  private final Map<Integer, Gene> known = new HashMap<>();
  private final List<String> symbols = new ArrayList<>();

  /** {@code codes} gives a target's letters, and is not kept. A target with none stands alone. */
  public Genes(Catalog catalog, Alphabet alphabet, IntFunction<byte[]> codes) {
    this.catalog = catalog;
    k = alphabet == Alphabet.DNA ? 16 : 8;
    int limit = Integer.MAX_VALUE / Math.clamp(catalog.totalLetters() >> 19, 1, 32);
    sketches = new int[catalog.size()][];
    LongStream.Builder all = LongStream.builder();
    for (int target = 0; target < sketches.length; target++) {
      byte[] letters = catalog.length(target) > LONGEST ? new byte[0] : codes.apply(target);
      sketches[target] = sketch(letters, alphabet == Alphabet.DNA, limit);
      for (int hash : sketches[target]) {
        all.add((long) hash << 32 | target);
      }
    }
    owners = all.build().sorted().toArray();
  }

  public synchronized Gene of(int target) {
    Gene gene = known.get(target);
    if (gene == null) {
      gene = gather(target);
      for (int allele : gene.alleles()) {
        known.put(allele, gene);
      }
    }
    return gene;
  }

  /** Whether they are alleles of one gene, or one's gene holds the other. */
  public boolean areRelated(int one, int other) {
    return of(one).relatives().contains(other) || of(other).relatives().contains(one);
  }

  private Gene gather(int target) {
    var alleles = new BitSet();
    var relatives = new BitSet();
    alleles.set(target);
    relatives.set(target);
    for (var queue = new ArrayList<>(List.of(target)); !queue.isEmpty(); ) {
      int one = queue.removeLast();
      for (int other : alike(one, IDENTITY)) {
        relatives.set(other);
        int shorter = Math.min(catalog.length(one), catalog.length(other));
        int longer = Math.max(catalog.length(one), catalog.length(other));
        if (!alleles.get(other) && shorter >= SIMILAR_LENGTH * longer) {
          alleles.set(other);
          queue.add(other);
        }
      }
    }
    return new Gene(
        name(alleles), alleles.stream().boxed().toList(), relatives.stream().boxed().toList());
  }

  private int[] alike(int target, double identity) {
    if (sketches[target].length < LEAST_COMPARED) {
      return new int[0];
    }
    int[] shared = new int[sketches.length];
    for (int hash : sketches[target]) {
      int at = Arrays.binarySearch(owners, (long) hash << 32);
      for (at = at < 0 ? ~at : at; at < owners.length && owners[at] >> 32 == hash; at++) {
        shared[(int) owners[at]]++;
      }
    }
    double least = Math.pow(identity, k);
    return IntStream.range(0, shared.length)
        .filter(
            other -> {
              int compared = Math.min(sketches[target].length, sketches[other].length);
              return compared >= LEAST_COMPARED && shared[other] >= least * compared;
            })
        .toArray();
  }

  /**
   * What most of the alleles' names begin with: blaKPC-2 and -3 are blaKPC. If that would not tell
   * it from other genes, the gene is named after its first allele, as blaOXA-48-like is.
   */
  private String name(BitSet alleles) {
    if (alleles.cardinality() == 1) {
      return TargetName.of(catalog.name(alleles.nextSetBit(0))).gene();
    }
    while (symbols.size() < catalog.size()) {
      symbols.add(TargetName.of(catalog.name(symbols.size())).gene());
    }
    List<String> names =
        alleles.stream()
            .mapToObj(symbols::get)
            .sorted(Comparator.comparingInt(String::length).thenComparing(name -> name))
            .toList();
    for (String first : names) {
      // Fewer than three characters are more likely the start of an accession.
      for (int end = first.length(); end >= Math.min(3, first.length()); end--) {
        String stem = first.substring(0, end);
        if (beginsWithWord(first, stem)
            && stem.lastIndexOf('(') <= stem.lastIndexOf(')')
            && 4 * names.stream().filter(name -> beginsWithWord(name, stem)).count()
                > 3L * names.size()) {
          boolean isShared =
              IntStream.range(0, symbols.size())
                  .anyMatch(
                      other -> !alleles.get(other) && beginsWithWord(symbols.get(other), stem));
          if (!isShared || names.stream().allMatch(stem::equals)) {
            return stem;
          }
          // Hybrids chain alleles that are far apart, and then none of them stands for the rest.
          int lead =
              alleles.stream().filter(each -> symbols.get(each).equals(first)).min().orElseThrow();
          long near = IntStream.of(alike(lead, NEAR_IDENTITY)).filter(alleles::get).count();
          return (4 * near > 3L * names.size() ? first : stem) + "-like";
        }
      }
    }
    return names.getFirst() + "-like";
  }

  /** Whether the name begins with this stem, and a word or a number of it ends there. */
  private static boolean beginsWithWord(String name, String stem) {
    if (!name.startsWith(stem) || name.equals(stem)) {
      return name.equals(stem);
    }
    char last = stem.charAt(stem.length() - 1);
    char next = name.charAt(stem.length());
    return (Character.isLetterOrDigit(last) || last == ')')
        && (!Character.isLetterOrDigit(next) || Character.isDigit(next) != Character.isDigit(last));
  }

  /** The distinct hashes of the k-mers, up to a limit. */
  private int[] sketch(byte[] codes, boolean dna, int limit) {
    IntStream.Builder hashes = IntStream.builder();
    long forward = 0;
    long reverse = 0;
    int run = 0;
    for (byte code : codes) {
      // Either way a k-mer fills a long: 16 codes of four bits, or 8 of eight.
      forward = forward << Long.SIZE / k | code & 0xff;
      reverse = dna ? reverse >>> 4 | (long) Alphabet.complement(code) << 60 : forward;
      run = code == 0 ? 0 : run + 1;
      long kmer = Math.min(forward, reverse);
      int hash = (int) ((kmer ^ kmer >>> 29) * 0x9e3779b97f4a7c15L >>> 33);
      if (run >= k && hash <= limit) {
        hashes.add(hash);
      }
    }
    return hashes.build().sorted().distinct().toArray();
  }
}
