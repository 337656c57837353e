package io.nearmiss.core.engine.amplicons;

import io.nearmiss.core.io.table.PrimerPair;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Counts each pair's products, to say which pairs give none or several. One thread at a time. */
public final class ProductCounts {
  private static final int PAIRS_NAMED = 10;

  /**
   * A bit for each code's place in the alphabet, which a shift by a letter of either case finds.
   */
  private static final int AMBIGUITY_CODES = "RYSWKMBDHV".chars().map(letter -> 1 << letter).sum();

  private static final class Count {
    final PrimerPair pair;

    /** Alternative primers give products that overlap, so each combination counts apart too. */
    final long[] byPrimers;

    long targets;
    long lastTarget = -1;
    int shortest = Integer.MAX_VALUE;
    int longest;

    Count(PrimerPair pair) {
      this.pair = pair;
      byPrimers = new long[pair.forward().size() * pair.reverse().size()];
    }

    long products() {
      return Arrays.stream(byPrimers).sum();
    }

    String verdict() {
      long most = Arrays.stream(byPrimers).max().orElse(0);
      return most == 0 ? "none" : most == 1 ? "one" : "several";
    }
  }

  private final List<Count> counts;
  private @Nullable String ambiguous;

  public ProductCounts(List<PrimerPair> pairs) {
    counts = pairs.stream().map(Count::new).toList();
  }

  /** Counts a product of the target with this number. Targets come in order. */
  public void add(Product product, long target) {
    Count count = counts.get(product.pair());
    count.byPrimers[product.primers()]++;
    count.targets += count.lastTarget == target ? 0 : 1;
    count.lastTarget = target;
    count.shortest = Math.min(count.shortest, product.length());
    count.longest = Math.max(count.longest, product.length());
  }

  /** Remembers the first target with an ambiguity code other than N, which may hide a site. */
  public void noteAmbiguity(SequenceBatch targets) {
    if (ambiguous != null || counts.stream().allMatch(count -> count.targets > 0)) {
      return;
    }
    ByteRows letters = targets.letters();
    byte[] bytes = letters.bytes();
    for (int at = letters.start(0), end = at + letters.totalLength(); at < end; at++) {
      if ((AMBIGUITY_CODES >>> bytes[at] & 1) != 0) {
        ambiguous = targets.name(letters.rowAt(at));
        return;
      }
    }
  }

  /** Sentences that name the first pairs without a product, and with several. */
  public List<String> findings() {
    return Stream.of(
            finding("none", "no product", count -> count.pair.name()),
            Optional.ofNullable(ambiguous)
                .filter(_ -> counts.stream().anyMatch(count -> count.targets == 0))
                .map(
                    name ->
                        name
                            + " holds ambiguity codes such as R or Y; in a target each counts as a mismatch, even with the same code in a primer, so raise -k or use a real genome"),
            finding(
                "several",
                "several products",
                count ->
                    "%s (%d on %d %s)"
                        .formatted(
                            count.pair.name(),
                            count.products(),
                            count.targets,
                            count.targets == 1 ? "target" : "targets")))
        .flatMap(Optional::stream)
        .toList();
  }

  /** TSV with a row for every pair. */
  public String table() {
    var text = new StringBuilder("#pair\tverdict\tproducts\ttargets\tshortest\tlongest\n");
    for (Count count : counts) {
      String lengths = count.targets == 0 ? "\t" : count.shortest + "\t" + count.longest;
      text.append(
          "%s\t%s\t%s\t%s\t%s\n"
              .formatted(
                  count.pair.name(), count.verdict(), count.products(), count.targets, lengths));
    }
    return text.toString();
  }

  private Optional<String> finding(String verdict, String gives, Function<Count, String> label) {
    List<Count> found = counts.stream().filter(count -> count.verdict().equals(verdict)).toList();
    if (found.isEmpty()) {
      return Optional.empty();
    }
    String names = String.join(", ", found.stream().limit(PAIRS_NAMED).map(label).toList());
    String share =
        counts.size() == 1 ? "the pair" : found.size() + " of " + counts.size() + " pairs";
    return Optional.of(
        "%s %s %s: %s%s"
            .formatted(
                share,
                found.size() == 1 ? "gives" : "give",
                gives,
                names,
                found.size() > PAIRS_NAMED ? ", ...; --summary lists all" : ""));
  }
}
