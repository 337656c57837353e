package io.nearmiss.core.panel;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What lies between the primers of one amplicon of a tiled scheme; 0-based and half-open. */
public record Amplicon(int target, String name, int start, int end) {
  /**
   * Those of some primers, in order along the panel. Of alternative primers the innermost count.
   */
  public static List<Amplicon> of(List<Primer> primers) {
    Map<List<Object>, Amplicon> amplicons = new LinkedHashMap<>();
    for (Primer primer : primers) {
      int start = primer.left() ? primer.end() : 0;
      int end = primer.left() ? Integer.MAX_VALUE : primer.start();
      amplicons.merge(
          List.of(primer.target(), primer.amplicon()),
          new Amplicon(primer.target(), primer.amplicon(), start, end),
          (known, _) ->
              new Amplicon(
                  known.target,
                  known.name,
                  Math.max(start, known.start),
                  Math.min(end, known.end)));
    }
    return amplicons.values().stream()
        .sorted(Comparator.comparingInt(Amplicon::target).thenComparingInt(Amplicon::start))
        .toList();
  }
}
