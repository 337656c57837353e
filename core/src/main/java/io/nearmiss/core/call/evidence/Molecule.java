package io.nearmiss.core.call.evidence;

import io.nearmiss.core.call.evidence.FamilyEvidence.Kept;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What comes from one copy of a gene and counts once: the segments of two mates, or one segment of
 * a long read or contig, which may hold further copies.
 *
 * @param index its place in its family's list
 * @param weight how many molecules it stands for
 * @param copies how many times each of its reads counts, for each unit of that weight
 */
public record Molecule(int index, List<Read> reads, double weight, double copies) {
  /** Two mates have no more segments, so reads that share a name more often are not mates. */
  private static final int MOST_SEGMENTS = 4;

  /** In an order that depends only on the set of segments. A duplex read's parents are left out. */
  public static List<Molecule> of(FamilyEvidence evidence) {
    Set<Long> parents =
        evidence.segments().stream()
            .map(Kept::segment)
            .filter(segment -> segment.secondParent() != 0)
            .flatMap(duplex -> Stream.of(duplex.molecule(), duplex.secondParent()))
            .collect(Collectors.toSet());
    List<Kept> all =
        evidence.segments().stream()
            .filter(
                kept ->
                    kept.segment().secondParent() != 0
                        || !parents.contains(kept.segment().molecule()))
            .sorted(Comparator.comparing(Kept::segment, Segment.ORDER))
            .toList();
    all = withoutRenamedCopies(all);
    List<Molecule> molecules = new ArrayList<>();
    for (int from = 0, to = 0; from < all.size(); from = to) {
      boolean mates = !evidence.assembly();
      for (long name = all.get(from).segment().molecule();
          to < all.size() && all.get(to).segment().molecule() == name;
          to++) {
        mates &= all.get(to).segment().recordLength() <= Segment.LONGEST_MATE;
      }
      int size = mates && to - from <= MOST_SEGMENTS ? to - from : 1;
      for (int first = from; first < to; first += size) {
        molecules.add(of(molecules.size(), all.subList(first, first + size)));
      }
    }
    return molecules;
  }

  /** No two reads have the same bases and the same uneven qualities, so such a read counts once. */
  private static List<Kept> withoutRenamedCopies(List<Kept> segments) {
    Map<ByteBuffer, Integer> places = new HashMap<>();
    List<Kept> distinct = new ArrayList<>();
    for (Kept kept : segments) {
      Integer place =
          kept.segment().hasUnevenGrades()
              ? places.putIfAbsent(ByteBuffer.wrap(kept.segment().packed()), distinct.size())
              : null;
      if (place == null) {
        distinct.add(kept);
      } else {
        distinct.set(
            place,
            new Kept(distinct.get(place).segment(), 1, distinct.get(place).reads() + kept.reads()));
      }
    }
    return distinct;
  }

  private static Molecule of(int index, List<Kept> segments) {
    List<Read> reads = new ArrayList<>(segments.size());
    double weight = 0;
    double counted = 0;
    for (Kept kept : segments) {
      reads.add(new Read(kept.segment(), false));
      weight += kept.weight();
      counted += kept.reads();
    }
    return new Molecule(index, reads, weight / segments.size(), counted / weight);
  }
}
