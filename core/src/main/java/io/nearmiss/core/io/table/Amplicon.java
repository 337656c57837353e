package io.nearmiss.core.io.table;

import io.nearmiss.core.io.table.PrimerPairs.End;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The primers whose names share a stem, such as {@code nCoV_7}, on one chromosome.
 *
 * @param chromosome empty unless the file is BED
 */
record Amplicon(String chromosome, String stem) {
  /**
   * The name of the pair that each belongs to. In ARTIC's primer.bed the chromosome and number make
   * a pair, and a primer that was replaced may bear another prefix. So one that lacks an end joins
   * the one of its number, or else that of its stem on another chromosome. Two that are whole stay
   * apart, as {@code gyrA_1} and {@code rpoB_1} must.
   */
  static Map<Amplicon, String> names(Map<Amplicon, Set<End>> ends) {
    Map<Amplicon, Amplicon> pairOf = new HashMap<>();
    var byNumber = ends.keySet().stream().collect(Collectors.groupingBy(Amplicon::number));
    var byStem = ends.keySet().stream().collect(Collectors.groupingBy(Amplicon::stem));
    Set<Amplicon> whole =
        ends.entrySet().stream()
            .filter(each -> each.getValue().containsAll(Set.of(End.FORWARD, End.REVERSE)))
            .map(Map.Entry::getKey)
            .collect(Collectors.toSet());
    for (Amplicon amplicon : ends.keySet()) {
      List<Amplicon> kin = byNumber.getOrDefault(amplicon.number(), List.of());
      kin = kin.size() > 1 ? kin : byStem.getOrDefault(amplicon.stem(), kin);
      List<Amplicon> wholeKin = kin.stream().filter(whole::contains).toList();
      boolean stays = whole.contains(amplicon) || wholeKin.size() > 1;
      pairOf.put(amplicon, stays ? amplicon : (wholeKin.isEmpty() ? kin : wholeKin).getFirst());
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
}
