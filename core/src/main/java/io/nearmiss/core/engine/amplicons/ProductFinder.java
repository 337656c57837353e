package io.nearmiss.core.engine.amplicons;

import io.nearmiss.core.engine.locate.Circles;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.io.table.PrimerPair;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.ByteRows;
import io.nearmiss.core.sequence.SequenceBatch;
import io.nearmiss.core.sequence.Sorted;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Turns the {@code locate} hits of primers into products. A target's sites are held until it is
 * searched, and its products then come by start, end, pair and strand. One thread at a time.
 */
public final class ProductFinder {
  /** Takes a product of one record of a batch. */
  public interface Sink {
    void product(SequenceBatch targets, int record, Product product);
  }

  private static final Comparator<Product> BY_PLACE =
      Comparator.comparingInt(Product::end)
          .thenComparingInt(Product::pair)
          .thenComparing(Product::reverse);

  /** Of alternative primers that give the same product, the closer ones come first, and stay. */
  private static final Comparator<Product> ORDER =
      BY_PLACE
          .thenComparingInt(product -> product.forwardDistance() + product.reverseDistance())
          .thenComparingInt(Product::primers);

  private record Site(int primer, int start, int end, int distance) {}

  /** What a primer on the plus strand makes with one on the minus strand. */
  private record Partner(int primer, int pair, int combination, boolean isForward) {}

  private final ProductRules rules;
  private final Sink sink;
  private final SequenceBatch primers;
  private final List<List<Partner>> partners = new ArrayList<>();

  // The open target's sites, in order of start.
  private final List<Site> plus = new ArrayList<>();
  private Map<Integer, List<Site>> minusByPrimer = new HashMap<>();

  public ProductFinder(List<PrimerPair> pairs, ProductRules rules, Sink sink) {
    this.rules = rules;
    this.sink = sink;
    Map<String, Integer> places = new HashMap<>();
    List<String> namesAndLetters = new ArrayList<>();
    for (int pair = 0; pair < pairs.size(); pair++) {
      PrimerPair each = pairs.get(pair);
      int combination = 0;
      for (String forward : each.forward()) {
        for (String reverse : each.reverse()) {
          int first = place(each.name() + "_forward", forward, places, namesAndLetters);
          int second = place(each.name() + "_reverse", reverse, places, namesAndLetters);
          partners.get(first).add(new Partner(second, pair, combination, false));
          partners.get(second).add(new Partner(first, pair, combination++, true));
        }
      }
    }
    primers = SequenceBatch.of(namesAndLetters.toArray(String[]::new));
  }

  /** The patterns to search for. A primer that several pairs share is there once. */
  public SequenceBatch primers() {
    return primers;
  }

  /** Takes the pieces of a search for the {@link #primers} that drops no hit, in order. */
  public void accept(Results results) {
    HitBatch hits = results.hits();
    int hit = 0;
    for (int record = results.firstRecord();
        record < results.endRecord() || hit < hits.size();
        record++) {
      for (int end = hits.endOfRecord(record, hit); hit < end; hit++) {
        keep(results.records().letters(), hits, hit);
      }
      if (record < results.endRecord()) {
        finish(results.records(), record);
      }
    }
  }

  private int place(
      String name, String letters, Map<String, Integer> places, List<String> namesAndLetters) {
    Integer known = places.putIfAbsent(letters, places.size());
    if (known != null) {
      return known;
    }
    Collections.addAll(namesAndLetters, name, letters);
    partners.add(new ArrayList<>());
    return places.size() - 1;
  }

  private void keep(ByteRows targets, HitBatch hits, int hit) {
    if (!hasExactEnd(targets, hits, hit)) {
      return;
    }
    var site =
        new Site(
            hits.sequence(hit), hits.targetStart(hit), hits.targetEnd(hit), hits.distance(hit));
    (hits.reverse(hit)
            ? minusByPrimer.computeIfAbsent(site.primer(), _ -> new ArrayList<>())
            : plus)
        .add(site);
  }

  /**
   * Compares letters, since a CIGAR is only one of the cheapest alignments. Where the last letters
   * match, one of those has no error among them.
   */
  private boolean hasExactEnd(ByteRows targets, HitBatch hits, int hit) {
    int count = Math.min(rules.exactLetters(), primers.length(hits.sequence(hit)));
    if (count > hits.targetEnd(hit) - hits.targetStart(hit)) {
      return false;
    }
    boolean reverse = hits.reverse(hit);
    byte[] letters =
        Circles.around(
            targets,
            hits.record(hit),
            reverse ? hits.targetStart(hit) : hits.targetEnd(hit) - count,
            count);
    int last = primers.letters().end(hits.sequence(hit)) - 1;
    for (int i = 0; i < count; i++) {
      byte base = Alphabet.DNA.code(letters[reverse ? i : count - 1 - i]);
      byte wanted = Alphabet.DNA.patternCode(primers.letters().bytes()[last - i]);
      if (!Alphabet.DNA.matches(wanted, reverse ? Alphabet.complement(base) : base)) {
        return false;
      }
    }
    return true;
  }

  private void finish(SequenceBatch targets, int record) {
    List<Product> ofOneStart = new ArrayList<>();
    for (int i = 0; i < plus.size(); i++) {
      Site left = plus.get(i);
      for (Partner partner : partners.get(left.primer())) {
        join(left, partner, 0, ofOneStart);
        if (rules.circular()) {
          join(left, partner, targets.length(record), ofOneStart);
        }
      }
      if (i + 1 == plus.size() || plus.get(i + 1).start() != left.start()) {
        ofOneStart.sort(ORDER);
        for (int j = 0; j < ofOneStart.size(); j++) {
          if (j == 0 || BY_PLACE.compare(ofOneStart.get(j - 1), ofOneStart.get(j)) != 0) {
            sink.product(targets, record, ofOneStart.get(j));
          }
        }
        ofOneStart.clear();
      }
    }
    plus.clear();
    minusByPrimer = minusByPrimer.isEmpty() ? minusByPrimer : new HashMap<>();
  }

  /** Adds the products with the partner's sites, which a {@code turn} of the circle moves on. */
  private void join(Site left, Partner partner, long turn, List<Product> products) {
    List<Site> sites = minusByPrimer.getOrDefault(partner.primer(), List.of());
    long limit = Math.min(Integer.MAX_VALUE, (long) left.start() + rules.maxLength());
    int first =
        Sorted.firstWhere(0, sites.size(), i -> sites.get(i).start() + turn >= left.start());
    for (int i = first; i < sites.size() && sites.get(i).start() + turn < limit; i++) {
      Site right = sites.get(i);
      long end = right.end() + turn;
      boolean metBefore = turn > 0 && right.start() >= left.start() && right.end() >= left.end();
      if (!metBefore
          && end >= left.end()
          && end <= limit
          && end - left.start() >= rules.minLength()) {
        Site forward = partner.isForward() ? right : left;
        Site reverse = partner.isForward() ? left : right;
        products.add(
            new Product(
                left.start(),
                (int) end,
                partner.pair(),
                partner.combination(),
                partner.isForward(),
                forward.distance(),
                reverse.distance()));
      }
    }
  }
}
