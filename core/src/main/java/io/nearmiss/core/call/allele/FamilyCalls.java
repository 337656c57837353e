package io.nearmiss.core.call.allele;

import io.nearmiss.core.call.model.Haplotype;
import io.nearmiss.core.call.model.Pile;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One family's calls in one sample.
 *
 * @param records for each call, the sorted names of its long reads or contigs, as hashes
 */
public record FamilyCalls(List<Call> calls, List<long[]> records) {
  public static final FamilyCalls NONE = new FamilyCalls(List.of(), List.of());

  private record Named(Naming.Name name, Consensus consensus) {}

  /** Haplotypes that come to the same target and changes are one row. */
  public static FamilyCalls of(List<Pile> piles) {
    List<Named> named = new ArrayList<>();
    for (Pile pile : piles) {
      for (Naming.Name name : Naming.of(pile)) {
        add(new Named(name, Consensus.of(pile, name.match())), named);
      }
    }
    List<Call> calls = new ArrayList<>();
    List<long[]> records = new ArrayList<>();
    List<Haplotype> haplotypes = new ArrayList<>();
    for (Named each : named) {
      var row = new Row(each.consensus.checked());
      row.call(each.name)
          .ifPresent(
              call -> {
                calls.add(call);
                records.add(row.longRecords());
                haplotypes.add(each.consensus.pile.haplotype);
              });
    }
    List<Call> shared = new ArrayList<>();
    for (int n = 0; n < calls.size(); n++) {
      Haplotype own = haplotypes.get(n);
      double all =
          IntStream.range(0, calls.size())
              .filter(other -> own.resembles(haplotypes.get(other)))
              .mapToDouble(other -> calls.get(other).depth())
              .sum();
      shared.add(calls.get(n).among(100 * (calls.get(n).depth() / all), List.of()));
    }
    return new FamilyCalls(shared, records);
  }

  private static void add(Named next, List<Named> named) {
    for (int n = 0; n < named.size(); n++) {
      Named other = named.get(n);
      if (other.consensus.target == next.consensus.target
          && other.consensus.edits.equals(next.consensus.edits)) {
        named.set(
            n,
            new Named(
                other.name.rivalled() ? next.name : other.name,
                other.consensus.joinedBy(next.consensus)));
        return;
      }
    }
    named.add(next);
  }
}
