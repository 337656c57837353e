package io.nearmiss.core.io.table;

import io.nearmiss.core.io.table.PrimerPairs.End;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The primers whose names share a stem, such as {@code nCoV_7}, on one chromosome.
 *
 * @param chromosome empty unless the file is BED
 */
record Amplicon(String chromosome, String stem) {
  /**
   * The name of the pair that each belongs to. In ARTIC's primer.bed the chromosome and number make
   * a pair, and added primers may bear another prefix. Only two that each have both ends and lie
   * apart, as {@code gyrA_1} and {@code rpoB_1} do, are two pairs. One that lacks an end and has no
   * kin by number joins its stem on another chromosome.
   */
  static Map<Amplicon, String> names(Map<Amplicon, List<NamedPattern>> primers) {
    Map<Amplicon, Amplicon> pairOf = new HashMap<>();
    var byNumber = primers.keySet().stream().collect(Collectors.groupingBy(Amplicon::number));
    var byStem = primers.keySet().stream().collect(Collectors.groupingBy(Amplicon::stem));
    Map<Amplicon, LongSummaryStatistics> whole = new HashMap<>();
    primers.forEach(
        (amplicon, own) -> {
          List<End> ends =
              own.stream().map(primer -> PrimerPairs.endOfName(primer.name())).toList();
          if (ends.contains(End.FORWARD) && ends.contains(End.REVERSE)) {
            whole.put(
                amplicon,
                own.stream().mapToLong(primer -> primer.site().start()).summaryStatistics());
          }
        });
    for (Amplicon amplicon : primers.keySet()) {
      LongSummaryStatistics span = whole.get(amplicon);
      List<Amplicon> kin = byNumber.getOrDefault(amplicon.number(), List.of());
      kin = kin.size() > 1 || span != null ? kin : byStem.getOrDefault(amplicon.stem(), kin);
      List<Amplicon> pairs =
          kin.stream()
              .filter(
                  other ->
                      whole.containsKey(other) && (span == null || overlap(span, whole.get(other))))
              .toList();
      boolean undecided =
          span == null
              && pairs.size() > 1
              && !overlap(whole.get(pairs.getFirst()), whole.get(pairs.getLast()));
      pairOf.put(amplicon, undecided ? amplicon : (pairs.isEmpty() ? kin : pairs).getFirst());
    }
    Map<String, Long> uses =
        pairOf.values().stream()
            .distinct()
            .collect(Collectors.groupingBy(Amplicon::stem, Collectors.counting()));
    return pairOf.keySet().stream()
        .collect(
            Collectors.toMap(
                Function.identity(),
                amplicon -> {
                  Amplicon pair = pairOf.getOrDefault(amplicon, amplicon);
                  return uses.getOrDefault(pair.stem(), 0L) > 1
                      ? pair.chromosome() + "/" + pair.stem()
                      : pair.stem();
                }));
  }

  private Amplicon number() {
    return chromosome.isEmpty()
        ? this
        : new Amplicon(chromosome, stem.replaceFirst(".*_(?=\\d+$)", ""));
  }

  private static boolean overlap(
      @Nullable LongSummaryStatistics one, @Nullable LongSummaryStatistics other) {
    return one != null
        && other != null
        && one.getMin() <= other.getMax()
        && other.getMin() <= one.getMax();
  }
}
