package io.nearmiss.core.call.model;

import io.nearmiss.core.call.evidence.Read;
import io.nearmiss.core.call.model.Masks.Observed;
import io.nearmiss.core.hit.Cigar;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The molecules on one haplotype: what they show at each base, and their votes on any edit. */
public final class Pile {
  /** The count after those of the four bases. */
  public static final int DELETED = 4;

  private static final int BIN_BITS = 8;
  private static final int MOST_POLISHINGS = 8;

  public final Haplotype haplotype;

  /** By molecule. */
  public final double[] weights;

  /** The reads of the molecules that have weight, molecule by molecule. */
  public final List<Observed> observed;

  private final Family family;
  private final List<List<Observed>> bins = new ArrayList<>();
  private final float[][] counts;
  private final float[] besideGaps;
  private final boolean[] passedThrough;
  private final Map<Edit, Double> gaps = new HashMap<>();
  private final Map<Edit, Votes> votes = new HashMap<>();
  private @Nullable List<Junctions.Junction> junctions;

  public Pile(Haplotype haplotype, double[] weights) {
    this.haplotype = haplotype;
    this.weights = weights;
    family = haplotype.family;
    int length = haplotype.codes.length;
    observed = Masks.observe(haplotype, weights);
    counts = new float[DELETED + 1][length];
    besideGaps = new float[length];
    passedThrough = new boolean[length];
    for (int bin = 0; bin <= length >> BIN_BITS; bin++) {
      bins.add(new ArrayList<>());
    }
    int[] countedFor = new int[length];
    float[][] underPrimers = new float[DELETED + 1][length];
    for (Observed read : observed) {
      for (int bin = read.from() >> BIN_BITS;
          read.from() < read.to() && bin <= read.to() >> BIN_BITS;
          bin++) {
        bins.get(bin).add(read);
      }
      countBases(read, countedFor, underPrimers);
    }
    for (int at = 0; at < length; at++) {
      maskPrimers(at, underPrimers);
    }
    Set<Edit> ofMolecule = new HashSet<>();
    for (int n = 0; n < observed.size(); n++) {
      if (n > 0 && observed.get(n - 1).molecule() != observed.get(n).molecule()) {
        ofMolecule.clear();
      }
      countGaps(observed.get(n), ofMolecule);
    }
  }

  /** Makes the haplotype the likeliest consensus of these molecules, in all but large changes. */
  public Pile polished() {
    return polished(_ -> true);
  }

  Pile polished(Predicate<Edit> allowed) {
    Pile pile = this;
    for (int round = 0; round < MOST_POLISHINGS; round++) {
      List<Edit> edits = pile.improvements(allowed);
      if (edits.isEmpty()) {
        break;
      }
      pile = new Pile(pile.haplotype.edited(edits), weights);
    }
    return pile;
  }

  /** The molecules that show a base from 0 to 3, or {@link #DELETED}, at a position. */
  public double count(int at, int kind) {
    return counts[kind][at];
  }

  /** The molecules that are evidence of a base. */
  public double depth(int at) {
    return counts[0][at] + counts[1][at] + counts[2][at] + counts[3][at] + counts[DELETED][at];
  }

  /** Whether any molecule is. */
  public boolean covers(int at) {
    return depth(Math.clamp(at, 0, haplotype.codes.length - 1)) >= Parameters.COVERED;
  }

  /** The haplotype, with N where it is not covered. */
  public byte[] coveredBases() {
    byte[] codes = haplotype.codes.clone();
    for (int at = 0; at < codes.length; at++) {
      codes[at] = covers(at) ? codes[at] : 0;
    }
    return codes;
  }

  /** The molecules whose alignments have this very edit. */
  public double shown(Edit edit) {
    return edit.isSubstitution()
        ? edit.code(0) == 0 ? 0 : count(edit.at(), Integer.numberOfTrailingZeros(edit.code(0)))
        : gaps.getOrDefault(edit, 0.0);
  }

  public boolean isShownByMost(Edit edit) {
    return covers(edit.at()) && 2 * shown(edit) > depth(edit);
  }

  public double depth(Edit edit) {
    return depth(Math.min(edit.at(), haplotype.codes.length - 1));
  }

  /** The small edits that so many molecules show, and this share of them, in order. */
  public List<Edit> editsShownBy(double least, double share) {
    List<Edit> edits = new ArrayList<>();
    for (int at = 0; at < haplotype.codes.length; at++) {
      for (int base = 0; base < DELETED; base++) {
        if (counts[base][at] >= least
            && haplotype.codes[at] != 1 << base
            && counts[base][at] >= share * depth(at)) {
          edits.add(Edit.substitution(at, 1 << base));
        }
      }
    }
    gaps.forEach(
        (gap, count) -> {
          if (count >= least && count >= share * depth(gap)) {
            edits.add(gap);
          }
        });
    // Beside a large gap, the few reads that count may only have it in pieces.
    edits.removeIf(edit -> besideGaps[edit.at()] > depth(edit));
    edits.sort(null);
    return edits;
  }

  /** The edits of so many molecules that may be more than errors, and so are worth a vote. */
  public List<Edit> beyondErrors(double least) {
    List<Edit> edits = editsShownBy(least, family.parameters.minShare() / 2);
    edits.removeIf(
        edit -> {
          double depth = depth(edit);
          double share = Math.min(shown(edit) / depth, 0.5);
          double odds = family.worth() * family.errors().costAtBest(edit, haplotype.codes);
          return shown(edit) * (odds + Math.log(share))
                  + (depth - shown(edit)) * Math.log(1 - share)
              < Parameters.TOLD_APART;
        });
    return edits;
  }

  /** The small edits that enough molecules have to be reported, at these odds or more. */
  public List<Edit> minorities(double odds) {
    return beyondErrors(family.leastMolecules()).stream()
        .filter(edit -> isMinority(votes(edit), odds) && 2 * shown(edit) >= votes(edit).support())
        .toList();
  }

  public boolean isMinority(Votes on, double odds) {
    return on.support() >= family.leastMolecules()
        && on.odds() >= odds
        && on.share() >= family.parameters.minShare()
        && !on.isOutnumberedByMisreadings();
  }

  /** Whether a proposal is too likely for what stands to be settled. */
  public boolean isDoubt(Votes on) {
    return (on.gain() > 0 && on.support() >= Parameters.TIE * on.depth())
        || (on.support() >= family.leastToDoubt()
            && on.odds() >= Parameters.DOUBT
            && on.share() >= family.parameters.minShare());
  }

  /** Whether most molecules have a proposal, beyond the doubt that a new change must overcome. */
  public boolean establishes(Votes on) {
    return 2 * on.support() > on.depth() && isMinority(on, Parameters.CHANGE_COST);
  }

  public Votes votes(Edit edit) {
    Votes known = votes.get(edit);
    if (known == null) {
      known = edit.isLarge() ? Junctions.votesOn(this, edit) : poll(edit);
      votes.put(edit, known);
    }
    return known;
  }

  /**
   * The gain in log likelihood from an edit. In a long homopolymer the error model is at its least
   * sure, so it may weaken what a clear majority shows, but never reverse it.
   */
  public double gain(Edit edit) {
    Votes on = votes(edit);
    if (isShownByMost(edit)) {
      return Math.max(on.gain(), 1);
    }
    return on.support() < Parameters.TIE * on.depth() ? Math.min(on.gain(), -1) : on.gain();
  }

  /** The large changes that the molecules show. */
  public List<Junctions.Junction> junctions() {
    if (junctions == null) {
      junctions = Junctions.of(this);
    }
    return junctions;
  }

  /** The mean number of reads over each base, whether they are evidence there or not. */
  public double[] readDepths() {
    double[] depths = new double[haplotype.codes.length + 1];
    for (Observed read : observed) {
      depths[read.placement().start()] += read.reads();
      depths[read.placement().end()] -= read.reads();
      for (Edit edit : read.placement().edits) {
        depths[edit.at()] -= edit.isLarge() ? read.reads() : 0;
        depths[edit.end()] += edit.isLarge() ? read.reads() : 0;
      }
    }
    for (int at = 1; at < depths.length; at++) {
      depths[at] += depths[at - 1];
    }
    return depths;
  }

  /** The reads that are near a position, molecule by molecule. */
  List<Observed> near(int at) {
    return bins.get(Math.clamp(at, 0, haplotype.codes.length) >> BIN_BITS);
  }

  private Votes poll(Edit edit) {
    int margin = edit.isSubstitution() ? 0 : 1;
    int first = Math.max(0, edit.at() - margin);
    int last =
        Math.min(haplotype.codes.length, edit.end() + edit.slack(haplotype.codes) + margin) - 1;
    double most = Parameters.MOLECULE_ODDS;

    List<Votes.Vote> cast = new ArrayList<>();
    for (Observed read : near(first)) {
      if (isEvidence(read, first)
          && isEvidence(read, last)
          && !read.placement().hasLargeGapNear(edit.at())) {
        double favour = family.errors().favour(read.placement(), haplotype.codes, edit);
        double odds = family.worth() * Math.clamp(favour, -most, most);
        int strands = read.placement().strand();
        if (!cast.isEmpty() && cast.getLast().molecule() == read.molecule()) {
          Votes.Vote mate = cast.removeLast();
          odds = Math.clamp(odds + mate.odds(), -most, most);
          strands |= mate.strands();
        }
        cast.add(new Votes.Vote(read.molecule(), odds, read.weight(), strands));
      }
    }
    return new Votes(cast, Votes.Misreading.of(edit, haplotype.codes));
  }

  /** Best first, leaving out each edit that may be another spelling of a better one. */
  private List<Edit> improvements(Predicate<Edit> allowed) {
    var chosen = new TreeSet<Edit>();
    List<Edit> gaining =
        editsShownBy(family.leastToDoubt(), Parameters.COMMON).stream()
            .filter(edit -> allowed.test(edit) && gain(edit) > Parameters.TOLD_APART)
            .sorted(Comparator.comparingDouble(edit -> -gain(edit)))
            .toList();
    for (Edit edit : gaining) {
      Edit before = chosen.floor(edit);
      Edit after = chosen.ceiling(edit);
      if ((before == null || areApart(before, edit)) && (after == null || areApart(edit, after))) {
        chosen.add(edit);
      }
    }
    return List.copyOf(chosen);
  }

  private boolean areApart(Edit first, Edit second) {
    boolean plain = isShownByMost(first) && isShownByMost(second);
    return second.at() > first.at()
        && second.at()
            >= first.end() + (plain ? 0 : first.slack(haplotype.codes) + Parameters.READ_END);
  }

  private boolean isEvidence(Observed read, int at) {
    return passedThrough[at]
        ? at >= read.innerFrom() && at < read.innerTo()
        : at >= read.from() && at < read.to();
  }

  /** What may be primer counts only where too few reads pass through, and those do not deny it. */
  private void maskPrimers(int at, float[][] underPrimers) {
    double passing = depth(at);
    double all = passing;
    int ofPassing = 0;
    int ofPrimers = 0;
    for (int kind = 0; kind <= DELETED; kind++) {
      all += underPrimers[kind][at];
      ofPassing = counts[kind][at] > counts[ofPassing][at] ? kind : ofPassing;
      ofPrimers = underPrimers[kind][at] > underPrimers[ofPrimers][at] ? kind : ofPrimers;
    }
    passedThrough[at] =
        passing >= family.leastMolecules()
            || (ofPassing != ofPrimers
                && passing >= Math.max(Parameters.COVERED, Parameters.STRAYS * all));
    for (int kind = 0; !passedThrough[at] && kind <= DELETED; kind++) {
      counts[kind][at] += underPrimers[kind][at];
    }
  }

  /** Where mates overlap, only the first counts. */
  private void countBases(Observed observation, int[] countedFor, float[][] underPrimers) {
    Placement placement = observation.placement();
    Read read = placement.read;
    float weight = (float) observation.weight();
    int stamp = observation.molecule() + 1;
    boolean whole = placement.largeGaps.length == 0;
    int i = placement.alignment.queryStart();
    int j = placement.start();
    for (int run : placement.alignment.runs()) {
      boolean deleted = Cigar.operation(run) == Cigar.DELETION;
      int to = Math.min(j + Cigar.onTarget(run), observation.to());
      for (int at = Math.max(j, observation.from()), inRead = i + at - j; at < to; at++, inRead++) {
        if (countedFor[at] != stamp
            && (deleted || read.grades[inRead] > 0)
            && (whole || !placement.hasLargeGapNear(at))) {
          countedFor[at] = stamp;
          float[][] tally =
              at >= observation.innerFrom() && at < observation.innerTo() ? counts : underPrimers;
          tally[deleted ? DELETED : Integer.numberOfTrailingZeros(read.codes[inRead])][at] +=
              weight;
        }
      }
      i += Cigar.onQuery(run);
      j += Cigar.onTarget(run);
    }
  }

  private void countGaps(Observed observation, Set<Edit> countedGaps) {
    Placement placement = observation.placement();
    for (Edit gap : placement.largeGaps) {
      for (int at = Math.max(0, gap.at() - Parameters.LARGE);
          at < Math.min(besideGaps.length, gap.end() + Parameters.LARGE);
          at++) {
        besideGaps[at] += (float) observation.weight();
      }
    }
    for (Edit edit : placement.edits) {
      if (edit.growth() != 0
          && !placement.hasLargeGapNear(edit.at())
          && edit.at() < passedThrough.length
          && isEvidence(observation, edit.at())
          && countedGaps.add(edit)) {
        gaps.merge(edit, observation.weight(), Double::sum);
      }
    }
  }
}
