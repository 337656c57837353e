package io.nearmiss.core.finding;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.panel.Primer;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One amplicon of a tiled scheme in one sample.
 *
 * @param start its first base after the primers, and {@code end} its last; 1-based
 * @param dropout whether it is too shallow for its bases to be in the consensus
 */
public record AmpliconDepth(
    int target, String amplicon, int start, int end, int depth, boolean dropout) {
  /** Each amplicon of these primers, in their order, with no reads. */
  static List<AmpliconDepth> of(List<Primer> primers) {
    Map<List<Object>, AmpliconDepth> amplicons = new LinkedHashMap<>();
    for (Primer primer : primers) {
      int start = primer.left() ? primer.end() + 1 : 0;
      int end = primer.left() ? Integer.MAX_VALUE : primer.start();
      amplicons.merge(
          List.of(primer.target(), primer.amplicon()),
          new AmpliconDepth(primer.target(), primer.amplicon(), start, end, 0, true),
          (known, _) ->
              new AmpliconDepth(
                  known.target,
                  known.amplicon,
                  Math.max(start, known.start),
                  Math.min(end, known.end),
                  0,
                  true));
    }
    return amplicons.values().stream()
        .sorted(
            Comparator.comparingInt(AmpliconDepth::target).thenComparingInt(AmpliconDepth::start))
        .toList();
  }

  AmpliconDepth in(List<Call> calls, int leastDepth) {
    int sum =
        calls.stream()
            .filter(call -> call.target() == target)
            .mapToInt(call -> call.amplicons().getOrDefault(amplicon, 0))
            .sum();
    return new AmpliconDepth(target, amplicon, start, end, sum, sum < Math.max(1, leastDepth));
  }
}
