package io.nearmiss.core.engine.locate;

import static org.assertj.core.api.Assertions.assertThat;

import io.nearmiss.core.align.pattern.EditCosts;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.oracle.Row;
import io.nearmiss.core.search.SearchSpec;
import io.nearmiss.core.search.SearchSpec.Metric;
import io.nearmiss.core.search.SearchSpec.Report;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.SequenceBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** The hits of locate, with PAMs and costs, from the cost of every substring. */
final class LocateOracle {
  static final Comparator<Row> ORDER =
      Comparator.comparingInt(Row::record)
          .thenComparingInt(Row::targetStart)
          .thenComparingInt(Row::sequence)
          .thenComparing(Row::reverse)
          .thenComparingInt(Row::targetEnd);

  private record Span(int start, int end, long cost) {}

  private final SearchSpec spec;
  private final EditCosts costs;
  private final int k;

  LocateOracle(SearchSpec spec) {
    this.spec = spec;
    EditCosts edits = spec.costs() == null ? EditCosts.UNIT : EditCosts.parse(spec.costs());
    costs = spec.metric() == Metric.HAMMING ? EditCosts.HAMMING : edits;
    k = spec.maxErrors(0);
  }

  List<Row> hits(SequenceBatch patterns, SequenceBatch records) {
    List<Row> rows = new ArrayList<>();
    for (int record = 0; record < records.size(); record++) {
      byte[] text = text(records, record);
      for (int probe = 0; probe < 2 * patterns.size(); probe += spec.bothStrands() ? 1 : 2) {
        boolean reverse = probe % 2 == 1;
        byte[] query = pattern(patterns.letters().text(probe / 2), reverse);
        for (Span s : spans(query, text, reverse)) {
          rows.add(
              new Row(record, probe / 2, reverse, 0, query.length, s.start, s.end, (int) s.cost));
        }
      }
    }
    rows.sort(ORDER);
    return rows;
  }

  void assertCigarsReplay(SequenceBatch patterns, SequenceBatch records, HitBatch hits) {
    for (int hit = 0; hit < hits.size(); hit++) {
      byte[] query = pattern(patterns.letters().text(hits.sequence(hit)), hits.reverse(hit));
      int offset = records.letters().start(hits.record(hit));
      int i = 0;
      int j = hits.targetStart(hit);
      int cost = 0;
      for (int run = hits.cigarStart(hit); run < hits.cigarEnd(hit); run++) {
        int operation = Cigar.operation(hits.cigars()[run]);
        for (int n = Cigar.length(hits.cigars()[run]); n > 0; n--) {
          if (operation == Cigar.INSERTION) {
            cost += costs.insertion();
            i++;
          } else if (operation == Cigar.DELETION) {
            cost += costs.deletion();
            j++;
          } else {
            byte letter = spec.alphabet().code(records.letters().bytes()[offset + j++]);
            boolean equal = spec.alphabet().matches(query[i++], letter);
            cost += equal != (operation == Cigar.MATCH) ? k + 1 : equal ? 0 : costs.substitution();
          }
        }
      }
      if (i != query.length || j != hits.targetEnd(hit) || cost != hits.distance(hit)) {
        assertThat(hits.cigar(hit)).as("hit %d under %s", hit, spec).isEqualTo("one that replays");
      }
    }
  }

  private List<Span> spans(byte[] query, byte[] text, boolean reverse) {
    int m = query.length;
    if ((long) m * Math.min(costs.substitution(), costs.insertion()) <= k) {
      return List.of();
    }
    boolean pamFirst = spec.pam() != null && (spec.pamSide() == 5) != reverse;
    Comparator<Span> rank =
        Comparator.comparingLong(Span::cost).thenComparingInt(s -> Math.abs(s.end - s.start - m));
    Comparator<Span> thenLonger = rank.thenComparingInt(s -> s.start - s.end);
    // The best span for each end, or for each start if the PAM is there.
    Span[] best = new Span[text.length + 2];
    Arrays.fill(best, new Span(0, 0, k + 1));
    for (int start = 0; start < text.length; start++) {
      for (Span span : spansFrom(query, text, start)) {
        int anchor = pamFirst ? span.start : span.end;
        best[anchor] = thenLonger.compare(span, best[anchor]) < 0 ? span : best[anchor];
      }
    }
    List<Span> all = Arrays.stream(best).filter(s -> s.cost <= k).toList();
    if (spec.pam() != null) {
      byte[] pam = pattern(spec.pam(), reverse);
      return all.stream()
          .filter(s -> has(text, pam, pamFirst ? s.start - pam.length : s.end))
          .toList();
    }
    if (spec.metric() == Metric.HAMMING || spec.report() == Report.ENDS) {
      return all;
    }
    Span[] byStart = new Span[text.length];
    for (Span span : all) {
      Span rival = byStart[span.start];
      if (isSite(best, span) && (rival == null || rank.compare(span, rival) < 0)) {
        byStart[span.start] = span;
      }
    }
    return Arrays.stream(byStart).filter(s -> s != null).toList();
  }

  private static boolean isSite(Span[] byEnd, Span span) {
    int before = span.end - 1;
    while (byEnd[before].cost == span.cost) {
      before--;
    }
    return span.cost == 0
        || (byEnd[before].cost > span.cost && byEnd[span.end + 1].cost > span.cost);
  }

  private List<Span> spansFrom(byte[] query, byte[] text, int start) {
    List<Span> spans = new ArrayList<>();
    long[] column = new long[query.length + 1];
    Arrays.setAll(column, i -> (long) i * costs.insertion());
    long least = 0;
    for (int end = start + 1; end <= text.length && least <= k; end++) {
      long corner = column[0];
      least = column[0] += costs.deletion();
      for (int i = 1; i <= query.length; i++) {
        boolean equal = spec.alphabet().matches(query[i - 1], text[end - 1]);
        long paired = corner + (equal ? 0 : costs.substitution());
        corner = column[i];
        column[i] =
            Math.min(
                paired, Math.min(corner + costs.deletion(), column[i - 1] + costs.insertion()));
        least = Math.min(least, column[i]);
      }
      if (column[query.length] <= k) {
        spans.add(new Span(start, end, column[query.length]));
      }
    }
    return spans;
  }

  private static boolean has(byte[] text, byte[] pam, int at) {
    boolean found = at >= 0 && at + pam.length <= text.length;
    for (int i = 0; found && i < pam.length; i++) {
      found = Alphabet.DNA.matches(pam[i], text[at + i]);
    }
    return found;
  }

  private byte[] pattern(String letters, boolean reverse) {
    byte[] codes = new byte[letters.length()];
    for (int i = 0; i < codes.length; i++) {
      codes[i] = spec.alphabet().patternCode((byte) letters.charAt(i));
    }
    if (reverse) {
      Alphabet.reverseComplement(codes, codes.length);
    }
    return codes;
  }

  private byte[] text(SequenceBatch records, int record) {
    byte[] codes = new byte[records.length(record)];
    int start = records.letters().start(record);
    spec.alphabet().encode(records.letters().bytes(), start, start + codes.length, codes);
    return codes;
  }
}
