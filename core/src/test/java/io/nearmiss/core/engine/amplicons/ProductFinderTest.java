package io.nearmiss.core.engine.amplicons;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.locate.LocateSearch;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.Results;
import io.nearmiss.core.io.table.PrimerPair;
import io.nearmiss.core.oracle.Row;
import io.nearmiss.core.oracle.Searches;
import io.nearmiss.core.oracle.Sequences;
import io.nearmiss.core.search.Mode;
import io.nearmiss.core.search.Search;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Products against a plain double loop over the sites of each primer. */
class ProductFinderTest {
  private record Found(
      int record,
      int start,
      int end,
      int pair,
      boolean reverse,
      int forwardDistance,
      int reverseDistance) {}

  private static final Comparator<Found> ORDER =
      Comparator.comparingInt(Found::record)
          .thenComparingInt(Found::start)
          .thenComparingInt(Found::end)
          .thenComparingInt(Found::pair)
          .thenComparing(Found::reverse);

  private final Random random = new Random(7);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void everyTwoSitesThatFaceEachOtherGiveAProduct(boolean circular) {
    List<Found> all = new ArrayList<>();
    for (int trial = 0; trial < 200; trial++) {
      String text = Sequences.repetitiveDna(random, 300);
      List<String> targets =
          List.of(text, "", Sequences.reverseComplement(text), Sequences.piece(random, text, 60));
      String shared = primer(text);
      List<PrimerPair> pairs =
          List.of(
              PrimerPair.of(shared, Sequences.reverseComplement(primer(text))),
              PrimerPair.of(primer(text), shared),
              PrimerPair.of(shared, shared));
      int shortest = random.nextInt(3) * random.nextInt(40);
      var rules =
          new ProductRules(
              shortest,
              shortest + random.nextInt(350),
              random.nextInt(2) * random.nextInt(12),
              circular);
      SearchSpec spec =
          SearchSpec.of(Mode.LOCATE)
              .k(random.nextInt(3))
              .metric(random.nextBoolean() ? Metric.EDIT : Metric.HAMMING)
              .build();

      List<Found> expected = new ArrayList<>();
      for (int pair = 0; pair < pairs.size(); pair++) {
        expected.addAll(plainly(spec, rules, pairs.get(pair), pair, targets));
      }
      expected.sort(ORDER);
      assertThat(found(spec, rules, pairs, Sequences.batch(targets)))
          .as("%s %s", spec, rules)
          .isEqualTo(expected);
      all.addAll(expected);
    }
    assertThat(all)
        .anyMatch(Found::reverse)
        .anyMatch(product -> !product.reverse() && product.forwardDistance() > 0);
    assertThat(all.stream().anyMatch(product -> product.end() > 300)).isEqualTo(circular);
  }

  @ParameterizedTest
  @CsvSource({"0, 39, 0", "0, 40, 1", "40, 40, 1", "41, 99, 0"})
  void boundsIncludeBothPrimers(int shortest, int longest, int products) {
    var pair = PrimerPair.of("GATTACAGGC", "TTGCAGCCAT");
    var target = SequenceBatch.of("t", "CCGATTACAGGC" + "A".repeat(20) + "ATGGCTGCAACC");
    SearchSpec exact = SearchSpec.of(Mode.LOCATE).k(0).build();
    assertThat(found(exact, new ProductRules(shortest, longest, 0, false), List.of(pair), target))
        .hasSize(products);
  }

  @Test
  void alternativePrimersAtOnePlaceGiveOneProduct() {
    var pair = new PrimerPair("p", List.of("GATTTCAGGC", "GATTACAGGC"), List.of("TTGCAGCCAT"));
    var target = SequenceBatch.of("t", "CCGATTACAGGCAAAAATGGCTGCAACC");
    SearchSpec spec = SearchSpec.of(Mode.LOCATE).k(1).build();
    assertThat(found(spec, new ProductRules(0, 99, 0, false), List.of(pair), target))
        .containsExactly(new Found(0, 2, 26, 0, false, 0, 0));
  }

  private String primer(String text) {
    String piece = Sequences.piece(random, text + text.substring(0, 10), 7 + random.nextInt(10));
    return Sequences.mutate(random, piece, random.nextInt(2), true)
        .toUpperCase(Locale.ROOT)
        .replace('N', 'A');
  }

  /** In pieces of a few hits, so that a target's sites span several. */
  private List<Found> found(
      SearchSpec spec, ProductRules rules, List<PrimerPair> pairs, SequenceBatch targets) {
    List<Found> found = new ArrayList<>();
    var finder =
        new ProductFinder(
            pairs,
            rules,
            (_, record, product) ->
                found.add(
                    new Found(
                        record,
                        product.start(),
                        product.end(),
                        product.pair(),
                        product.reverse(),
                        product.forwardDistance(),
                        product.reverseDistance())));
    HitBatch hits = sites(spec, rules, finder.primers(), targets);
    var piece = new HitBatch.Builder();
    int first = 0;
    for (int from = 0, to; from < hits.size(); from = to) {
      to = Math.min(hits.size(), from + 1 + random.nextInt(9));
      piece.addAll(hits, from, to);
      finder.accept(new Results(targets, piece.take(), first, hits.record(to - 1), from > 0, 0));
      first = hits.record(to - 1);
    }
    finder.accept(new Results(targets, HitBatch.EMPTY, first, targets.size(), hits.size() > 0, 0));
    return found;
  }

  private static List<Found> plainly(
      SearchSpec spec, ProductRules rules, PrimerPair pair, int number, List<String> targets) {
    List<Found> products = new ArrayList<>();
    List<Row> reverses = bound(spec, rules, pair.reverse().getFirst(), targets);
    for (Row forward : bound(spec, rules, pair.forward().getFirst(), targets)) {
      for (Row reverse : reverses) {
        Row plus = forward.reverse() ? reverse : forward;
        Row minus = forward.reverse() ? forward : reverse;
        int turn =
            faces(plus, minus, 0) || !rules.circular() ? 0 : targets.get(plus.record()).length();
        int length = minus.targetEnd() + turn - plus.targetStart();
        if (forward.record() == reverse.record()
            && forward.reverse() != reverse.reverse()
            && faces(plus, minus, turn)
            && length >= rules.minLength()
            && length <= rules.maxLength()) {
          products.add(
              new Found(
                  plus.record(),
                  plus.targetStart(),
                  plus.targetStart() + length,
                  number,
                  forward.reverse(),
                  forward.distance(),
                  reverse.distance()));
        }
      }
    }
    return products;
  }

  private static boolean faces(Row plus, Row minus, int turn) {
    return plus.targetStart() <= minus.targetStart() + turn
        && plus.targetEnd() <= minus.targetEnd() + turn;
  }

  private static List<Row> bound(
      SearchSpec spec, ProductRules rules, String primer, List<String> targets) {
    String end = primer.substring(Math.max(0, primer.length() - rules.exactLetters()));
    return Searches.rows(
            sites(spec, rules, SequenceBatch.of("p", primer), Sequences.batch(targets)))
        .stream()
        .filter(
            row -> {
              String site =
                  targets.get(row.record()).repeat(2).substring(row.targetStart(), row.targetEnd());
              return (row.reverse() ? Sequences.reverseComplement(site) : site)
                  .toUpperCase(Locale.ROOT)
                  .endsWith(end);
            })
        .toList();
  }

  private static HitBatch sites(
      SearchSpec spec, ProductRules rules, SequenceBatch primers, SequenceBatch targets) {
    try (Search<?> search =
        rules.circular()
            ? LocateSearch.planCircular(spec, primers, Backend.SCALAR, _ -> {})
            : LocateSearch.plan(spec, primers, null, Backend.SCALAR, _ -> {})) {
      return Searches.run(search, targets);
    }
  }
}
