package io.nearmiss.core.call;


import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/** Weighs the reads of a pile-up for and against edits. All odds are natural logs. */
final class Weighing {
  /** Makes up for the thousands of edits that a gene could have, and leaves odds of 100 to 1. */
  static final double ESTABLISHED = 13.8;

  /** Gaps are rarer changes, and commoner errors. */
  private static final double ESTABLISHED_GAP = 16;

  private static final double DOUBTFUL_GAP = 6.9;

  /** The share of reads that an established edit needs. Below it, two sequences may be mixed. */
  private static final double CLEAR_SHARE = 0.7;

  /** Fewer reads than this settle no base. */
  private static final double LEAST_DEPTH = 2.5;

  /** The share of reads that show a true gap as such, and the most that may show a false one. */
  private static final double TRUE_GAP_SEEN = 0.9;

  private static final double WORST_GAP_RATE = 0.6;
  private static final double LEAST_GAP_RATE = 0.004;

  final PileUp pile;

  /** The odds that one read's base lends. No sequencer is trusted beyond 150 to 1. */
  private final double perRead;

  /** Reads that show an edit, and reads that show the haplotype as it is. */
  record Votes(double pro, double contra) {
    double share() {
      return pro == 0 ? 0 : pro / (pro + contra);
    }

    Votes swapped() {
      return new Votes(contra, pro);
    }
  }

  Weighing(PileUp pile) {
    this.pile = pile;
    // Next to a gap, a base is easily aligned as another.
    perRead =
        Math.clamp(-Math.log(pile.substitutionRate() / 3 + pile.gapRate() / 4 + 1e-9), 2.5, 5);
  }

  Votes votes(Edit edit) {
    if (edit.isLongGap()) {
      return pile.longGaps.votes(edit);
    }
    int at = Math.min(edit.at(), pile.length() - 1);
    if (edit.isSubstitution()) {
      int code = edit.added().charAt(0);
      return new Votes(
          code == 0 ? 0 : pile.count(at, Integer.numberOfTrailingZeros(code)), pile.agreeing(at));
    }
    double pro = edit.removed() == 0 ? pile.inserted(at, edit.added().length()) : 0;
    for (int i = 0; i < edit.removed(); i++) {
      pro += pile.count(at + i, PileUp.DELETED) / edit.removed();
    }
    return new Votes(pro, Math.max(0, pile.depth(at) - pro));
  }

  /** The odds that the sample has an edit, against its having the haplotype as it is. */
  double odds(Edit edit) {
    return odds(edit, votes(edit));
  }

  /** The odds for the haplotype, where a target that has this edit is what one would expect. */
  double oddsAgainst(Edit edit) {
    return odds(edit, votes(edit).swapped());
  }

  /** The odds that the sample has both forms, against its having only the commoner. */
  double oddsOfMixture(Edit edit) {
    Votes votes = votes(edit);
    double rarer = Math.min(votes.pro, votes.contra);
    double commoner = Math.max(votes.pro, votes.contra);
    if (rarer == 0) {
      return 0;
    }
    double share = rarer / (rarer + commoner);
    // A gap may be missed as well as feigned, so either form may be the error.
    double error =
        edit.isSubstitution() ? Math.exp(-perRead) : Math.max(gapError(edit), 1 - TRUE_GAP_SEEN);
    return share <= error
        ? 0
        : rarer * Math.log(share / error) + commoner * Math.log((1 - share) / (1 - error));
  }

  boolean establishes(Edit edit) {
    return establishes(edit, votes(edit));
  }

  /** Whether the reads establish that the sample differs from a target that has this edit. */
  boolean refutes(Edit edit) {
    return establishes(edit, votes(edit).swapped());
  }

  boolean isThin(int at) {
    return pile.depth(at) < LEAST_DEPTH;
  }

  /** Whether an edit has so much support that the haplotype is not established there. */
  boolean disputes(Edit edit) {
    Votes votes = votes(edit);
    if (edit.isSubstitution()) {
      return votes.pro > 0 && votes.share() >= 0.5;
    }
    return votes.share() > 0.5
        && (odds(edit) >= DOUBTFUL_GAP || (votes.pro >= 4 && votes.share() >= 0.8));
  }

  /** The edits that at least half of the reads show, in order. */
  List<Edit> commonEdits() {
    List<Edit> edits = new ArrayList<>();
    for (int at = 0; at < pile.length(); at++) {
      String insertion = pile.insertion(at);
      if (!insertion.isEmpty() && 2 * pile.inserted(at, insertion.length()) > pile.depth(at)) {
        edits.add(new Edit(at, 0, insertion));
      }
      int end = at;
      while (end < pile.length() && 2 * pile.count(end, PileUp.DELETED) > pile.depth(end)) {
        end++;
      }
      double other = pile.count(at, pile.runnerUp(at));
      if (end > at) {
        edits.add(new Edit(at, end - at, ""));
        at = end - 1;
      } else if (other > 0 && other >= pile.agreeing(at)) {
        edits.add(Edit.substitution(at, 1 << pile.runnerUp(at)));
      }
    }
    List<Edit> longGaps = pile.longGaps.common();
    // Beside a long gap the columns are out of step, until the haplotype has it too.
    var beside = new BitSet();
    for (Edit gap : longGaps) {
      beside.set(Math.max(0, gap.at() - Placer.CLIP + 1), gap.at() + gap.removed() + Placer.CLIP);
    }
    edits.removeIf(edit -> edit.isLongGap() || beside.get(edit.at()));
    edits.addAll(longGaps);
    edits.sort(Comparator.comparingInt(Edit::at));
    return edits;
  }

  /**
   * A sequencer's systematic errors repeat on one strand, so one strand alone needs twice the odds.
   */
  private boolean establishes(Edit edit, Votes votes) {
    double needed =
        (edit.isSubstitution() ? ESTABLISHED : ESTABLISHED_GAP)
            * (pile.hasBothStrands(Math.min(edit.at(), pile.length() - 1)) ? 1 : 2);
    return votes.share() >= CLEAR_SHARE && votes.pro >= LEAST_DEPTH && odds(edit, votes) >= needed;
  }

  private double odds(Edit edit, Votes votes) {
    if (edit.isSubstitution()) {
      return perRead * (votes.pro - votes.contra);
    }
    double error = gapError(edit);
    return votes.pro * Math.log(TRUE_GAP_SEEN / error)
        + votes.contra * Math.log((1 - TRUE_GAP_SEEN) / (1 - error));
  }

  /** Errors grow with the square of a homopolymer's length, and are rare for long gaps. */
  private double gapError(Edit edit) {
    int run = edit.runLength(pile.haplotype);
    double rate = Math.max(LEAST_GAP_RATE, pile.gapRate());
    return run > 1
        ? Math.min(WORST_GAP_RATE, rate * run * run / 2)
        : rate / Math.min(4, edit.removed() + edit.added().length());
  }
}
