package io.nearmiss.core.call.allele;

import io.nearmiss.core.call.model.Haplotype;
import io.nearmiss.core.call.model.Pile;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * One family's calls in one sample.
 *
 * @param records for each call, the sorted names of its long reads or contigs, as hashes
 */
public record FamilyCalls(List<Call> calls, List<long[]> records) {
  public static final FamilyCalls NONE = new FamilyCalls(List.of(), List.of());

  private record Named(Naming.Name name, Consensus consensus) {
    Named joinedBy(Named next) {
      return new Named(name.rivalled() ? next.name : name, consensus.joinedBy(next.consensus));
    }
  }

  /** Haplotypes that come to the same target and changes are one row. */
  public static FamilyCalls of(List<Pile> piles) {
    Map<List<Object>, Named> named = new LinkedHashMap<>();
    for (Pile pile : piles) {
      for (Naming.Name name : Naming.of(pile)) {
        var consensus = Consensus.of(pile, name.match());
        named.merge(
            List.of(consensus.target, consensus.edits),
            new Named(name, consensus),
            Named::joinedBy);
      }
    }
    List<Call> calls = new ArrayList<>();
    List<long[]> records = new ArrayList<>();
    List<Haplotype> haplotypes = new ArrayList<>();
    for (Named each : named.values()) {
      var row = new Row(each.consensus.checked());
      Call call = row.call(each.name);
      if (call != null) {
        calls.add(Effects.annotate(each.consensus.pile.haplotype.family.panel, List.of(), call));
        records.add(row.longRecords());
        haplotypes.add(each.consensus.pile.haplotype);
      }
    }
    for (int n = 0; n < calls.size(); n++) {
      Haplotype own = haplotypes.get(n);
      double all =
          IntStream.range(0, calls.size())
              .filter(other -> own.resembles(haplotypes.get(other)))
              .mapToDouble(other -> calls.get(other).depth())
              .sum();
      calls.set(n, calls.get(n).among(100 * (calls.get(n).depth() / all), List.of()));
    }
    return new FamilyCalls(calls, records);
  }
}
