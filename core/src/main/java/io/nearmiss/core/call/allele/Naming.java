package io.nearmiss.core.call.allele;

import io.nearmiss.core.call.model.Edit;
import io.nearmiss.core.call.model.Haplotype;
import io.nearmiss.core.call.model.Junctions.Junction;
import io.nearmiss.core.call.model.Masks.Observed;
import io.nearmiss.core.call.model.Match;
import io.nearmiss.core.call.model.Parameters;
import io.nearmiss.core.call.model.Pile;
import io.nearmiss.core.call.model.Placement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Chooses the target that is most like a haplotype. Two targets are compared on the bases that both
 * have, so a shorter one does not win by being shorter. Each difference costs the odds that the
 * molecules give against it, up to the cost of a new change.
 */
public final class Naming {
  private static final double TIED_SUPPORT =
      Parameters.BASES_A_CHANGE * Parameters.TOLD_APART / Parameters.CHANGE_COST;

  /** So many molecules, of which none shows an edit, rule it out without a vote. */
  private static final int RULING_OUT = 12;

  /**
   * @param rivalled whether any of the alternatives differs from the target in its bases
   */
  record Name(Match match, List<Integer> alternatives, boolean rivalled) {}

  /**
   * @param costs of each of the match's edits
   * @param support its covered bases, less what the molecules contradict
   */
  private record Scored(Match match, double[] costs, double support) {
    double cost(int from, int to) {
      double sum = 0;
      for (int n = 0; n < costs.length; n++) {
        int at = match.edits().get(n).at();
        sum += at >= from && at < to ? costs[n] : 0;
      }
      return sum;
    }

    List<Edit> edits(int from, int to) {
      return match.edits().stream().filter(edit -> edit.at() >= from && edit.at() < to).toList();
    }
  }

  private final Pile pile;
  private final Haplotype haplotype;

  /** The number of covered bases before each position. */
  private final int[] covered;

  // Whether the molecules go on beyond each end of the haplotype.
  private final boolean goesOnLeft;
  private final boolean goesOnRight;

  private Naming(Pile pile) {
    this.pile = pile;
    haplotype = pile.haplotype;
    covered = new int[haplotype.codes.length + 1];
    for (int at = 0; at < haplotype.codes.length; at++) {
      covered[at + 1] = covered[at] + (pile.covers(at) ? 1 : 0);
    }
    goesOnLeft = goesOn(false);
    goesOnRight = goesOn(true);
  }

  /** A haplotype that began as a fusion or an operon may hold several genes. */
  static List<Name> of(Pile pile) {
    var naming = new Naming(pile);
    List<Edit> mixed = pile.editsShownBy(Parameters.TWO_MOLECULES, Parameters.TIE);
    List<Scored> left = new ArrayList<>();
    Match.candidates(pile, mixed).forEach(match -> left.add(naming.score(match)));
    left.sort(
        Comparator.comparingDouble((Scored each) -> -each.support)
            .thenComparingInt(each -> each.match.codes().length)
            .thenComparingInt(each -> each.match.target()));
    List<Name> names = new ArrayList<>();
    while (!left.isEmpty()) {
      Scored best =
          left.stream()
              .reduce((leader, next) -> naming.beats(next, leader) ? next : leader)
              .orElseThrow();
      names.add(naming.name(best, left));
      left.removeIf(
          other -> 2 * naming.shared(best, other) >= naming.covered(other) || other.equals(best));
    }
    return names;
  }

  /**
   * The haplotype, with its target's bases wherever the molecules do not deny them. Else a wrong
   * base would stay, for the molecules that could correct it go to a relative.
   */
  public static Haplotype towardsTarget(Pile pile) {
    List<Name> names = of(pile);
    if (names.size() != 1) {
      return pile.haplotype;
    }
    Match match = names.getFirst().match;
    List<Edit> edits = new ArrayList<>(match.edits());
    edits.removeIf(edit -> edit.added().contains("N") || cost(pile, edit) >= Parameters.TOLD_APART);
    // A junction beyond the target would hide the bases beside it.
    if (!pile.junctions().isEmpty()
        && pile.junctions().stream().noneMatch(each -> breaks(pile, each, match))) {
      edits.addFirst(new Edit(0, match.start(), ""));
      edits.add(new Edit(match.end(), pile.haplotype.codes.length - match.end(), ""));
      edits.removeIf(edit -> edit.removed() == 0 && edit.added().isEmpty());
    }
    return pile.haplotype.edited(edits);
  }

  private Scored score(Match match) {
    double[] costs = match.edits().stream().mapToDouble(edit -> cost(pile, edit)).toArray();
    double support = covered[match.end()] - covered[match.start()];
    for (int n = 0; n < costs.length; n++) {
      support -= Parameters.BASES_A_CHANGE * costs[n] / Parameters.CHANGE_COST;
    }
    for (byte code : match.codes()) {
      support -= code == 0 ? 1 : 0;
    }
    boolean moreLeft = match.start() > 0 ? pile.covers(match.start() - 1) : goesOnLeft;
    boolean moreRight =
        match.end() < haplotype.codes.length ? pile.covers(match.end()) : goesOnRight;
    int lacking = (moreLeft ? match.before() : 0) + (moreRight ? match.after() : 0);
    // A gene that is whole comes before a longer entry that breaks off around it.
    boolean broken =
        lacking >= Parameters.LARGE
            || IntStream.range(0, costs.length)
                .anyMatch(n -> match.edits().get(n).isLarge() && costs[n] >= Parameters.ALLELE_COST)
            || pile.junctions().stream().anyMatch(each -> breaks(pile, each, match));
    return new Scored(
        match,
        costs,
        support - (broken ? haplotype.codes.length / 2.0 : lacking > 0 ? 2 * TIED_SUPPORT : 0));
  }

  private static boolean breaks(Pile pile, Junction junction, Match match) {
    Edit edit = junction.edit();
    return pile.establishes(junction.votes())
        && edit.end() > match.start() + Parameters.READ_END
        && edit.at() < match.end() - Parameters.READ_END
        && match.edits().stream()
            .noneMatch(own -> own.isLarge() && pile.votes(own).equals(junction.votes()));
  }

  private static double cost(Pile pile, Edit edit) {
    if (!pile.covers(edit.at())) {
      return 0;
    }
    if (!edit.isLarge() && pile.shown(edit) == 0 && pile.depth(edit) >= RULING_OUT) {
      return Parameters.CHANGE_COST;
    }
    return Math.clamp(-pile.gain(edit), -Parameters.CHANGE_COST, Parameters.CHANGE_COST);
  }

  private boolean beats(Scored one, Scored other) {
    double lead = lead(one, other);
    if (isAlike(one, other) && Math.abs(lead) >= Parameters.TOLD_APART) {
      return lead > 0;
    }
    double gain = one.support - other.support;
    // A few further bases that differ may as well be the gene's surroundings.
    double costBeyond = one.cost(0, Integer.MAX_VALUE) - other.cost(0, Integer.MAX_VALUE) + lead;
    gain -=
        Math.abs(costBeyond) >= Parameters.TOLD_APART
            ? Math.signum(costBeyond) * 2 * Parameters.BASES_A_CHANGE
            : 0;
    // A gene comes before a far longer entry of which little more is covered.
    int length = one.match.codes().length;
    int otherLength = other.match.codes().length;
    if (Math.min(length, otherLength) < Parameters.ALIKE_SPAN * Math.max(length, otherLength)) {
      gain -= (length - covered(one) - (otherLength - covered(other))) / 2.0;
    }
    return gain > 0;
  }

  /** How much less the first costs on the bases that both have. */
  private static double lead(Scored one, Scored other) {
    int from = Math.max(one.match.start(), other.match.start());
    int to = Math.min(one.match.end(), other.match.end());
    return other.cost(from, to) - one.cost(from, to);
  }

  private boolean isAlike(Scored one, Scored other) {
    return shared(one, other) >= Parameters.ALIKE_SPAN * Math.max(covered(one), covered(other));
  }

  private Name name(Scored best, List<Scored> all) {
    Match match = best.match;
    List<Scored> tied =
        all.stream()
            .filter(
                other ->
                    !other.equals(best)
                        && shared(best, other) == covered(best)
                        && lead(best, other) < Parameters.TOLD_APART
                        && other.support >= best.support - TIED_SUPPORT
                        && Parameters.ALIKE_SPAN * other.match.codes().length
                            <= match.codes().length)
            .toList();
    List<Integer> alternatives =
        Stream.concat(
                tied.stream().map(other -> other.match.target()), haplotype.otherPhases.stream())
            .filter(target -> target != match.target())
            .distinct()
            .sorted()
            .toList();
    List<Edit> own = best.edits(match.start(), match.end());
    boolean rivalled =
        !haplotype.otherPhases.isEmpty()
            || tied.stream()
                .anyMatch(other -> !other.edits(match.start(), match.end()).equals(own));
    return new Name(match, alternatives, rivalled);
  }

  private int covered(Scored one) {
    return shared(one, one);
  }

  private int shared(Scored one, Scored other) {
    int from = Math.max(one.match.start(), other.match.start());
    return Math.max(0, covered[Math.min(one.match.end(), other.match.end())] - covered[from]);
  }

  private boolean goesOn(boolean right) {
    double balance = 0;
    for (Observed each : pile.observed) {
      Placement read = each.placement();
      if (right ? read.end() == haplotype.codes.length : read.start() == 0) {
        double weight = pile.weights[each.molecule()];
        balance += (right ? read.right : read.left).tail() > Parameters.READ_END ? weight : -weight;
      }
    }
    return balance > 0;
  }
}
