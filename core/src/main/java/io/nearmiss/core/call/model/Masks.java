package io.nearmiss.core.call.model;

import io.nearmiss.core.call.evidence.Molecule;
import io.nearmiss.core.call.evidence.Segment;
import io.nearmiss.core.panel.Primer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds which bases of the molecules on a haplotype are evidence. Adapters and primers are not, and
 * the PCR copies of a shotgun fragment share one molecule's weight. No primers need be given:
 * amplicons show as stacks of molecules that all start and end alike.
 */
public final class Masks {
  /** The ends of a stack's molecules lie so near each other. */
  private static final int WOBBLE = 3;

  /** A stack is compared with the ends within so many bases. */
  private static final int NEARBY = 64;

  /** A read that passes a junction by fewer bases may align straight on, with small changes. */
  private static final int OVERHANG = 2 * Parameters.LARGE;

  /**
   * One read as evidence.
   *
   * @param from with {@code to}, the stretch on which its bases count
   * @param innerFrom with {@code innerTo}, that stretch without what may be primer
   * @param reads how many reads it stands for, copies included
   * @param amplicon whether its molecule is one, so that what lies beyond its ends is adapter
   */
  public record Observed(
      int molecule,
      Placement placement,
      double weight,
      double reads,
      int from,
      int to,
      int innerFrom,
      int innerTo,
      boolean amplicon) {
    public Segment segment() {
      return placement.read.segment;
    }
  }

  /** A molecule on the haplotype, whose outer ends are those of the first and last placement. */
  private record Placed(Molecule molecule, List<Placement> reads, Placement first, Placement last) {
    int start() {
      return first.left.tail() > Parameters.READ_END ? first.left.firm() : first.start();
    }

    int end() {
      return last.right.tail() > Parameters.READ_END ? last.right.firm() : last.end();
    }

    /** Where a short fragment's ends would lie, if its reads aligned whole. */
    long fragment() {
      long from = (long) first.start() - first.read.before() - first.alignment.queryStart();
      long to =
          (long) last.end()
              + last.read.segment.recordLength()
              - last.read.before()
              - last.alignment.queryEnd();
      return from << 32 ^ to << 1 ^ (reads.size() == 1 && first.read.isForward() ? 1 : 0);
    }
  }

  private final Haplotype haplotype;
  private final double[] weights;
  private final List<Placed> placed = new ArrayList<>();
  private final double[] starts;
  private final double[] ends;
  private final double[] clips;
  private final double[] depths;
  private final BitSet startStacks;
  private final BitSet endStacks;

  /** Where several reads leave the haplotype, or return to it. */
  private final BitSet junctions = new BitSet();

  private final Map<Long, Integer> copies = new HashMap<>();
  private final boolean shortAmplicons;

  private Masks(Haplotype haplotype, double[] weights) {
    this.haplotype = haplotype;
    this.weights = weights;
    starts = new double[haplotype.codes.length + 1];
    ends = new double[starts.length];
    clips = new double[starts.length];
    depths = new double[starts.length];
    for (Molecule molecule : haplotype.family.molecules) {
      List<Placement> reads = weights[molecule.index()] > 0 ? haplotype.place(molecule) : List.of();
      if (!reads.isEmpty()) {
        Placement first = reads.getFirst();
        Placement last = first;
        for (Placement read : reads) {
          first = read.start() < first.start() ? read : first;
          last = read.end() > last.end() ? read : last;
          noteClip(read.left, weights[molecule.index()]);
          noteClip(read.right, weights[molecule.index()]);
        }
        var each = new Placed(molecule, reads, first, last);
        placed.add(each);
        starts[each.start()] += weights[molecule.index()];
        ends[each.end()] += weights[molecule.index()];
      }
    }
    for (int at = 0; at < depths.length; at++) {
      depths[at] = (at > 0 ? depths[at - 1] : 0) + starts[at] - ends[at];
    }
    startStacks = stacks(starts, WOBBLE);
    endStacks = stacks(ends, -WOBBLE - 1);
    shortAmplicons = !haplotype.family.isAssembly() && areAmplicons();
  }

  /** The reads of the molecules that have weight, molecule by molecule. */
  static List<Observed> observe(Haplotype haplotype, double[] weights) {
    var masks = new Masks(haplotype, weights);
    List<Observed> observed = new ArrayList<>();
    for (Placed each : masks.placed) {
      for (Placement read : each.reads) {
        observed.add(masks.observe(each, read));
      }
    }
    return observed;
  }

  /** Whether most short fragments have many copies, which are then all that there is. */
  private boolean areAmplicons() {
    List<Placed> fragments = placed.stream().filter(Masks::isShort).toList();
    fragments.forEach(each -> copies.merge(each.fragment(), 1, Integer::sum));
    int stacked = 0;
    for (Placed each : fragments) {
      int count = copies.getOrDefault(each.fragment(), 1);
      double least = Parameters.COPIES_SHARE * depths[each.start()];
      if (count >= Parameters.LEAST_MOLECULES && count * weights[each.molecule.index()] >= least) {
        stacked++;
      }
    }
    return 2 * stacked > fragments.size() || !haplotype.primers.isEmpty();
  }

  private static boolean isShort(Placed molecule) {
    return molecule.first.read.segment.recordLength() <= Segment.SHORT_READ;
  }

  private Observed observe(Placed molecule, Placement read) {
    boolean contig = haplotype.family.isAssembly();
    int stackStart =
        contig || molecule.first.left.tail() > Parameters.ADAPTER
            ? -1
            : startStacks.previousSetBit(molecule.start());
    int stackEnd =
        contig || molecule.last.right.tail() > Parameters.ADAPTER
            ? -1
            : endStacks.nextSetBit(molecule.end());
    // Errors and fragmenting move the ends of some molecules into the primer.
    boolean stackedLeft = stackStart >= 0 && molecule.start() - stackStart < Parameters.PRIMER;
    boolean stackedRight = stackEnd >= 0 && stackEnd - molecule.end() < Parameters.PRIMER;
    boolean amplicon = (stackedLeft && stackedRight) || (shortAmplicons && isShort(molecule));
    int margin = contig ? 0 : Parameters.READ_END;
    boolean firmLeft = (read.left.parts() || amplicon) && read.left.tail() > Parameters.READ_END;
    boolean firmRight = (read.right.parts() || amplicon) && read.right.tail() > Parameters.READ_END;
    int from = firmLeft ? read.left.firm() : read.start();
    int to = firmRight ? read.right.firm() : read.end();
    from += from == 0 ? 0 : read.left.parts() ? 2 * margin : margin;
    to -= to == haplotype.codes.length ? 0 : read.right.parts() ? 2 * margin : margin;
    if (!contig && !amplicon) {
      int left = junctions.previousSetBit(read.start() + OVERHANG);
      if (left >= read.start() && read.start() > 0) {
        from = Math.max(from, left + 2 * margin);
      }
      int right = junctions.nextSetBit(Math.max(0, read.end() - OVERHANG));
      if (right >= 0 && right <= read.end() && read.end() < haplotype.codes.length) {
        to = Math.min(to, right - 2 * margin);
      }
    }
    for (Primer primer : haplotype.primers) {
      if (primer.left()
          && molecule.start() >= primer.start() - Parameters.READ_END
          && molecule.start() < primer.end()) {
        from = Math.max(from, primer.end());
      } else if (!primer.left()
          && molecule.end() > primer.start()
          && molecule.end() <= primer.end() + Parameters.READ_END) {
        to = Math.min(to, primer.start());
      }
    }
    boolean guess = haplotype.primers.isEmpty();
    double weight = weights[molecule.molecule.index()];
    boolean mayBeCopy = !contig && !shortAmplicons && isShort(molecule);
    return new Observed(
        molecule.molecule.index(),
        read,
        weight / (mayBeCopy ? copies.getOrDefault(molecule.fragment(), 1) : 1),
        weight * molecule.molecule.copies(),
        from,
        to,
        guess && stackedLeft ? Math.max(from, stackStart + Parameters.PRIMER) : from,
        guess && stackedRight ? Math.min(to, stackEnd - Parameters.PRIMER) : to,
        amplicon);
  }

  private void noteClip(Placement.End end, double weight) {
    if (end.clipped()) {
      clips[end.firm()] += weight;
      junctions.set(end.firm(), clips[end.firm()] >= haplotype.family.leastMolecules());
    }
  }

  /** Where far more molecules start, or end, than do nearby. {@code inside} points into them. */
  private BitSet stacks(double[] counts, int inside) {
    double[] sums = new double[counts.length + 1];
    for (int at = 0; at < counts.length; at++) {
      sums[at + 1] = sums[at] + counts[at];
    }
    var stacks = new BitSet();
    for (int at = 0; at < counts.length; at++) {
      double count =
          sums[Math.min(counts.length, at + WOBBLE + 1)] - sums[Math.max(0, at - WOBBLE)];
      double nearby = sums[Math.min(counts.length, at + NEARBY)] - sums[Math.max(0, at - NEARBY)];
      double least =
          Math.max(
              Parameters.STACK_SHARE * depths[Math.clamp(at + inside, 0, depths.length - 1)],
              Parameters.STACK_OF_NEARBY * nearby);
      stacks.set(at, count >= Math.max(haplotype.family.leastMolecules(), least));
    }
    // All molecules that run off the haplotype end there.
    stacks.clear(0, Math.min(counts.length, WOBBLE + 1));
    stacks.clear(Math.max(0, counts.length - WOBBLE - 1), counts.length);
    return stacks;
  }
}
