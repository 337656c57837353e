package io.nearmiss.core.panel;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.Bases;
import io.nearmiss.core.sequence.Catalog;
import io.nearmiss.core.sequence.Kmers;
import io.nearmiss.core.sequence.Reference;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The sequences that calls choose from, and how they are related. Thread-safe. */
public final class Panel {
  /** Targets that share a k-mer of this length, on either strand, are of one family. */
  private static final int LINK = 20;

  /**
   * One k-mer in so many is compared, or fewer where that would be more than {@code MOST_LINKS}.
   */
  private static final int LINK_SAMPLING = 4;

  private static final int MOST_LINKS = 1 << 21;

  /** The k-mers by which a consensus is compared with a family. */
  private static final int WORD = 14;

  private static final int LONGEST_SUITED = 1_000_000;

  private final Catalog catalog;
  private final byte[][] codes;
  private final AtomicReferenceArray<int @Nullable []> tiles;
  private final int[] families;

  private final Map<Integer, List<Integer>> members;
  private @Nullable Genes genes;

  /** Copies what it needs, so the reference may be closed afterwards. */
  public Panel(Reference reference) {
    catalog = reference.catalog();
    codes = new byte[catalog.size()][];
    for (int target = 0; target < codes.length; target++) {
      codes[target] = new byte[catalog.length(target)];
      reference.copyCodes(reference.start(target), codes[target].length, codes[target], 0);
    }
    tiles = new AtomicReferenceArray<>(catalog.size());
    families = IntStream.range(0, catalog.size()).toArray();

    link();
    Arrays.setAll(families, this::root);
    members =
        IntStream.range(0, catalog.size()).boxed().collect(Collectors.groupingBy(this::family));
  }

  public Catalog catalog() {
    return catalog;
  }

  /** Which targets are the same gene. The first call takes a moment. */
  public synchronized Genes genes() {
    if (genes == null) {
      genes = new Genes(catalog, Alphabet.DNA, this::codes);
    }
    return genes;
  }

  /** Says so if a target is far longer than those that calls are designed for. */
  public Optional<String> warning() {
    return IntStream.range(0, catalog.size())
        .filter(target -> catalog.length(target) > LONGEST_SUITED)
        .mapToObj(
            target ->
                catalog.name(target)
                    + " is over a million bases long. Calls are for genes and viral genomes, and"
                    + " can take minutes here; for whole genomes, use screen --metric edit")
        .findFirst();
  }

  /** A target in upper case, with N for any letter that is not a base. */
  public String letters(int target) {
    return new String(
        Bases.of(codes[target]).letters(0, codes[target].length), StandardCharsets.US_ASCII);
  }

  /** The first target of a target's family. Calls of different families never affect each other. */
  public int family(int target) {
    return families[target];
  }

  public byte[] codes(int target) {
    return codes[target];
  }

  public int shortestOf(int family) {
    return members(family).stream().mapToInt(catalog::length).min().orElseThrow();
  }

  /**
   * The family's targets with the least share of k-mers that these sequences lack, nearest first. A
   * target that one of them contains whole comes first.
   */
  public List<Integer> nearest(int family, int most, List<byte[]> sequences) {
    int bits =
        Math.clamp(
            Integer.SIZE
                + 7
                - Integer.numberOfLeadingZeros(
                    sequences.stream().mapToInt(each -> each.length).sum()),
            12,
            2 * WORD);
    long[] present = new long[1 << bits - 6];
    for (byte[] sequence : sequences) {
      for (int kmer : Kmers.of(sequence, WORD)) {
        int bit = kmer * 0x9e3779b1 >>> -bits;
        present[bit >>> 6] |= kmer < 0 ? 0 : 1L << bit;
      }
    }
    record Near(int target, int length, double missing) {}
    var nearest =
        new TreeSet<>(
            Comparator.comparingDouble(Near::missing)
                .thenComparingInt(near -> -near.length)
                .thenComparingInt(Near::target));
    for (int target : members(family)) {
      int[] hashes = tilesOf(target);
      double worst = nearest.size() < most ? 1 : nearest.last().missing;
      double missing =
          (double) missing(hashes, present, bits, worst * hashes.length + 1)
              / Math.max(1, hashes.length);
      if (missing <= worst) {
        nearest.add(new Near(target, codes[target].length, missing));
      }
      if (nearest.size() > most) {
        nearest.removeLast();
      }
    }
    return nearest.stream().map(Near::target).toList();
  }

  /** SplitMix64's finaliser. */
  public static long mix(long value) {
    long mixed = (value ^ value >>> 30) * 0xbf58476d1ce4e5b9L;
    mixed = (mixed ^ mixed >>> 27) * 0x94d049bb133111ebL;
    return mixed ^ mixed >>> 31;
  }

  private List<Integer> members(int family) {
    return Objects.requireNonNull(members.get(family));
  }

  /** Hashes of k-mers laid end to end over a target, so that each difference spoils about one. */
  private int[] tilesOf(int target) {
    int[] known = tiles.get(target);
    if (known == null) {
      int[] kmers = Kmers.of(codes[target], WORD);
      known = new int[kmers.length == 0 ? 0 : Math.ceilDiv(codes[target].length, WORD)];
      Arrays.setAll(known, tile -> kmers[Math.min(tile * WORD, kmers.length - 1)] * 0x9e3779b1);
      tiles.set(target, known);
    }
    return known;
  }

  /** Counts until more than {@code allowed} are missing. */
  private static int missing(int[] hashes, long[] present, int bits, double allowed) {
    int missing = 0;
    for (int i = 0; i < hashes.length && missing <= allowed; i++) {
      int bit = hashes[i] >>> -bits;
      missing += (int) (~present[bit >>> 6] >>> bit & 1);
    }
    return missing;
  }

  private void link() {
    long sampling = Math.max(LINK_SAMPLING, catalog.totalLetters() / MOST_LINKS);
    long sampled = Long.MAX_VALUE / sampling;
    int slots = Integer.highestOneBit((int) (catalog.totalLetters() / sampling) + 64) * 4;
    long[] hashes = new long[slots];
    int[] owners = new int[slots];
    for (int target = 0, free = slots - 1; target < codes.length; target++) {

      long forward = 0;
      long reverse = 0;
      int known = 0;
      for (byte code : codes[target]) {
        long base = Integer.numberOfTrailingZeros(code) & 3;
        known = code == 0 ? 0 : known + 1;
        forward = (forward << 2 | base) & (1L << 2 * LINK) - 1;
        reverse = reverse >>> 2 | 3 - base << 2 * LINK - 2;
        long hash = mix(Math.min(forward, reverse) + 1) >>> 1;
        if (hash <= sampled && known >= LINK) {

          int slot = (int) hash & slots - 1;
          while (hashes[slot] != 0 && hashes[slot] != hash) {
            slot = slot + 1 & slots - 1;
          }
          if (hashes[slot] != 0) {
            join(target, owners[slot]);
          } else if (free > 0) {
            free--;
            hashes[slot] = hash;
            owners[slot] = target;
          }
        }
      }
    }
  }

  private void join(int one, int other) {
    int a = root(one);
    int b = root(other);
    families[Math.max(a, b)] = Math.min(a, b);
  }

  private int root(int target) {
    int at = target;
    while (families[at] != at) {
      families[at] = families[families[at]];
      at = families[at];
    }
    return at;
  }
}
