package io.nearmiss.core.call.model;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.call.evidence.Molecule;
import io.nearmiss.core.call.evidence.Read;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.panel.Primer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A sequence that may be in the sample, with the alignments of the molecules that were tried. */
public final class Haplotype {
  /** A molecule is not aligned where it shares less than this of its most k-mers elsewhere. */
  private static final double COMPETITIVE = 0.6;

  private static final int SLACK_KMERS = 2;

  public final Family family;

  /** The target that it was made from. */
  public final int origin;

  public final byte[] codes;
  public final Placer placer;
  public final List<Primer> primers;

  /** Alleles that could stand in its place, because the reads do not phase it. */
  public final List<Integer> otherPhases = new ArrayList<>();

  private final boolean unedited;
  private final Map<Integer, Optional<Match>> matches = new HashMap<>();
  private final Map<Read, Optional<Placement>> placements = new HashMap<>();

  /** By molecule, or -1 until it is counted. */
  private short[] shared = new short[0];

  Haplotype(Family family, int origin, byte[] codes, boolean unedited, List<Primer> primers) {
    this.family = family;
    this.origin = origin;
    this.codes = codes;
    this.unedited = unedited;
    this.primers = primers;
    placer = new Placer(codes, family.extender);
  }

  /** Whether a molecule with so many shared k-mers could fit about as well as at its most. */
  public static boolean competes(int shared, int most) {
    return shared >= COMPETITIVE * most - SLACK_KMERS;
  }

  /** The edits must be in order, and must not overlap. */
  public Haplotype edited(List<Edit> edits) {
    if (edits.isEmpty()) {
      return this;
    }
    List<Primer> moved = new ArrayList<>();
    for (Primer each : primers) {
      int start = Edit.shift(each.start(), edits);
      int end = Edit.shift(each.end(), edits);
      moved.add(new Primer(each.target(), start, end, each.left(), each.amplicon()));
    }
    var edited = new Haplotype(family, origin, Edit.apply(codes, edits), false, moved);
    edited.otherPhases.addAll(otherPhases);
    return edited;
  }

  /** How many of a molecule's sampled k-mers this has. */
  public int shared(Molecule molecule) {
    if (shared.length == 0) {
      shared = new short[family.molecules.size()];
      Arrays.fill(shared, (short) -1);
    }
    if (shared[molecule.index()] < 0) {
      int sum = 0;
      for (Read read : molecule.reads()) {
        sum += Math.max(shared(read), shared(read.opposite()));
      }
      shared[molecule.index()] = (short) sum;
    }
    return shared[molecule.index()];
  }

  /** About how many it has of a read that is aligned to it, without a table of its k-mers. */
  public int sharedAlong(Placement placement) {
    int whole = 0;
    for (int run : placement.alignment.runs()) {
      whole +=
          Cigar.operation(run) == Cigar.MATCH ? Math.max(0, Cigar.length(run) - placer.k + 1) : 0;
    }
    return (int)
        ((long) whole
            * placement.read.sampledKmers(placer.k).length
            / Math.max(1, placement.read.codes.length - placer.k + 1));
  }

  /** Whether they are about 85% identical or more, along the shorter. */
  public boolean resembles(Haplotype other) {
    double least = Parameters.RESEMBLING * Math.min(codes.length, other.codes.length);
    return other.equals(this)
        || placer.shared(other.codes) >= least
        || placer.shared(Match.turned(other.codes)) >= least;
  }

  /** How many edits lie between them, where they align. */
  public int differences(Haplotype other) {
    Alignment alignment = placer.whole(other.codes);
    return alignment == null ? codes.length : Placement.differences(alignment, other.codes).size();
  }

  public Optional<Match> match(int target) {
    return matches.computeIfAbsent(target, _ -> Match.of(this, target));
  }

  /** Those of a molecule's reads that align. */
  public List<Placement> place(Molecule molecule) {
    List<Placement> placed = new ArrayList<>(molecule.reads().size());
    for (Read read : molecule.reads()) {
      place(read).ifPresent(placed::add);
    }
    return placed;
  }

  Optional<Placement> place(Read read) {
    return placements.computeIfAbsent(read, this::align);
  }

  /** The log of P(molecule | this), against chance; negative infinity if it does not align. */
  public double logLikelihood(Molecule molecule) {
    List<Placement> placed = place(molecule);
    double sum = placed.isEmpty() ? Double.NEGATIVE_INFINITY : 0;
    for (Placement placement : placed) {
      sum += family.logLikelihood(placement, codes);
    }
    return sum;
  }

  private Optional<Placement> align(Read read) {
    if (unedited && read.segment.target() == origin) {
      return Optional.of(new Placement(read, read.segment.hit(), placer, family.isAssembly()));
    }
    Read strand =
        read.segment.target() != origin && shared(read.opposite()) > shared(read)
            ? read.opposite()
            : read;
    Alignment local = placer.local(strand.codes, Placer.LEAST_SCORE);
    return local == null
        ? Optional.empty()
        : Optional.of(new Placement(strand, local, placer, family.isAssembly()));
  }

  private int shared(Read read) {
    return placer.shared(read.sampledKmers(placer.k));
  }
}
