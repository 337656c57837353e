package io.nearmiss.core.call.allele;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.call.evidence.Tally;
import io.nearmiss.core.call.model.Edit;
import io.nearmiss.core.call.model.Family;
import io.nearmiss.core.call.model.Haplotype;
import io.nearmiss.core.call.model.Junctions.Junction;
import io.nearmiss.core.call.model.Match;
import io.nearmiss.core.call.model.Parameters;
import io.nearmiss.core.call.model.Pile;
import io.nearmiss.core.call.model.Placement;
import io.nearmiss.core.call.model.Votes;
import io.nearmiss.core.panel.Change;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A target with the edits that a row's molecules establish, checked against those molecules.
 * Whatever they show beyond it is a further change, a mixed one, or a base in dispute.
 */
final class Consensus {
  final int target;
  final byte[] targetCodes;

  /** From the target to the pile's haplotype. They include the bases that fill the target's Ns. */
  final List<Edit> edits;

  final Pile pile;
  final List<Change> changes = new ArrayList<>();
  final List<Change> mixed = new ArrayList<>();

  /** Positions on the target. */
  final BitSet disputed = new BitSet();

  private final Family family;

  /** Where each of the edits starts on the haplotype. */
  private final int[] starts;

  /** Gaps in the target that the molecules favour, but do not tell from a substitution. */
  private final List<Edit> ambiguous;

  private Consensus(int target, List<Edit> edits, List<Edit> ambiguous, Pile pile) {
    this.target = target;
    this.edits = edits;
    this.ambiguous = ambiguous;
    this.pile = pile;
    family = pile.haplotype.family;
    targetCodes = family.panel.codes(target);
    starts = new int[edits.size()];
    for (int n = 0, growth = 0; n < starts.length; growth += edits.get(n++).growth()) {
      starts[n] = edits.get(n).at() + growth;
    }
  }

  /** Takes the haplotype's differences from a target, as far as its molecules establish them. */
  static Consensus of(Pile pile, Match match) {
    Haplotype target = pile.haplotype.family.target(match.target());
    byte[] spanned = Arrays.copyOfRange(pile.haplotype.codes, match.start(), match.end());
    byte[] codes = match.turned() ? Match.turned(spanned) : spanned;
    Alignment alignment = Arrays.equals(codes, target.codes) ? null : target.placer.whole(codes);
    List<Edit> differences =
        alignment == null ? List.of() : Placement.differences(alignment, codes);
    Pile onAll = pileOn(target.edited(differences), pile, within(pile, match));
    return new Consensus(match.target(), differences, List.of(), onAll).established();
  }

  /** Drops edits until all are established, since one may be so only beside another that is not. */
  private Consensus established() {
    List<Edit> kept = new ArrayList<>();
    List<Edit> unsure = new ArrayList<>(ambiguous);
    for (int n = 0; n < edits.size(); n++) {
      if (fillsAnN(edits.get(n)) || pile.establishes(votesOn(n))) {
        (mayBeASubstitution(n) ? unsure : kept).add(edits.get(n));
      }
    }
    if (kept.size() == edits.size()) {
      return this;
    }
    Pile onKept = pileOn(family.target(target).edited(kept), pile, pile.weights);
    return new Consensus(target, kept, unsure, onKept).established();
  }

  /** The same sequence with the molecules of another too. */
  Consensus joinedBy(Consensus other) {
    double[] weights = pile.weights.clone();
    Arrays.setAll(
        weights,
        m -> Math.min(weights[m] + other.pile.weights[m], family.molecules.get(m).weight()));
    return new Consensus(target, edits, ambiguous, new Pile(pile.haplotype, weights));
  }

  /** Fills in the changes and the disputed bases. */
  Consensus checked() {
    List<Edit> judged = new ArrayList<>();
    for (int n = 0; n < edits.size(); n++) {
      if (!fillsAnN(edits.get(n))) {
        judged.add(undoing(n));
        report(edits.get(n), false, votesOn(n), true);
      }
    }
    for (Junction junction : pile.junctions()) {
      if (judged.stream()
          .noneMatch(each -> each.isLarge() && pile.votes(each).equals(junction.votes()))) {
        report(onTarget(junction.edit()), junction.open(), junction.votes(), false);
      }
    }
    List<Edit> shown = new ArrayList<>(pile.beyondErrors(family.leastToDoubt()));
    shown.addAll(pile.editsShownBy(Parameters.COMMON, Parameters.COMMON));
    for (Edit edit : shown.stream().distinct().filter(each -> !judged.contains(each)).toList()) {
      Votes votes = pile.votes(edit);
      // Molecules that show a neighbouring edit may favour this one too, but cannot establish it.
      if (2 * pile.shown(edit) >= votes.support()) {
        report(onTarget(edit), false, votes, false);
      } else if (votes.gain() > 0 && pile.isDoubt(votes)) {
        dispute(onTarget(edit));
      }
      if (pile.isShownByMost(edit) && !pile.establishes(votes)) {
        dispute(onTarget(edit));
      }
    }
    ambiguous.forEach(this::dispute);
    changes.sort(Comparator.comparingInt(Change::start).thenComparingInt(Change::end));
    mixed.sort(Comparator.comparingInt(Change::start).thenComparing(Change::bases));
    return this;
  }

  /** Where each of the target's bases lies on the haplotype, or -1 if it is deleted. */
  int[] places() {
    int[] places = new int[targetCodes.length];
    for (int at = 0, n = 0, growth = 0; at < places.length; at++) {
      for (; n < edits.size() && edits.get(n).end() <= at; n++) {
        growth += edits.get(n).growth();
      }
      places[at] =
          n < edits.size() && edits.get(n).at() <= at && edits.get(n).added().isEmpty()
              ? -1
              : at + growth;
    }
    return places;
  }

  private void report(Edit edit, boolean open, Votes votes, boolean taken) {
    if (fillsAnN(edit)
        || (edit.removed() == 0 && edit.added().isEmpty())
        || (!taken && ambiguous.contains(edit))) {
      return;
    }
    boolean most =
        taken
            || (pile.establishes(votes)
                && changes.stream().noneMatch(other -> overlaps(other, edit)));
    Votes fewer = most ? votes.opposed() : votes;
    boolean some =
        pile.isMinority(fewer, Parameters.CHANGE_COST) && 2 * fewer.support() <= fewer.depth() + 1;
    if (most) {
      changes.add(change(edit, open, votes));
    }
    if (some) {
      mixed.add(change(edit, open, votes));
    } else if (pile.isDoubt(fewer)) {
      dispute(edit);
    }
  }

  /** Of a large change or an insertion, only the base at which it leaves the target. */
  private void dispute(Edit edit) {
    if (edit.isLarge() || edit.removed() == 0) {
      disputed.set(edit.at() == 0 ? Math.min(edit.end(), targetCodes.length - 1) : edit.at() - 1);
    } else if (!fillsAnN(edit)) {
      disputed.set(edit.at(), edit.end());
    }
  }

  private static boolean overlaps(Change change, Edit edit) {
    return change.start() == edit.at() || (change.start() < edit.end() && edit.at() < change.end());
  }

  private Change change(Edit edit, boolean open, Votes votes) {
    Change.Form form =
        open ? Change.Form.OPEN : edit.isLarge() ? Change.Form.LARGE : Change.Form.SPELT;
    if (form == Change.Form.LARGE
        && edit.removed() == 0
        && edit.slack(targetCodes) >= edit.growth()) {
      form = Change.Form.DUPLICATION;
    }
    int kind =
        edit.isSubstitution()
            ? Integer.numberOfTrailingZeros(edit.code(0))
            : edit.growth() < 0 ? Tally.DELETION : Tally.INSERTION;
    var site = new Tally.Site(target, edit.at(), kind);
    double shown = votes.support() * family.evidence.corrections().getOrDefault(site, 1.0);
    double share = shown / Math.max(Double.MIN_NORMAL, shown + votes.depth() - votes.support());
    return new Change(
        edit.at() + (edit.removed() == 0 ? 0 : 1),
        Edit.letters(targetCodes, edit.at(), edit.end()),
        edit.added(),
        form,
        null,
        (int) Math.round(share * votes.depth()),
        (int) Math.round(votes.depth()));
  }

  private boolean fillsAnN(Edit edit) {
    return edit.isSubstitution() && targetCodes[edit.at()] == 0;
  }

  /**
   * A substitution that lengthens a repeat looks like a gap once the sequencer has shortened that
   * repeat again. So a gap must also beat the repeat on either side growing or shrinking by as
   * much.
   */
  private boolean mayBeASubstitution(int n) {
    Edit gap = edits.get(n);
    byte[] codes = pile.haplotype.codes;
    int size = Math.abs(gap.growth());
    int start = starts[n];
    int end = start + gap.added().length();
    if (gap.isLarge() || size == 0 || start < size || end + size > codes.length) {
      return false;
    }
    return IntStream.of(start - size, end)
        .mapToObj(
            at -> gap.growth() < 0 ? Edit.of(at, 0, codes, at, at + size) : new Edit(at, size, ""))
        .map(rival -> pile.votes(rival.leftmost(codes)).opposed())
        .anyMatch(votes -> votes.depth() > 0 && votes.odds() < Parameters.TOLD_APART);
  }

  private Edit undoing(int n) {
    Edit edit = edits.get(n);
    return Edit.of(starts[n], edit.added().length(), targetCodes, edit.at(), edit.end());
  }

  private Votes votesOn(int n) {
    return pile.votes(undoing(n)).opposed();
  }

  /** An edit of the haplotype as one of the target, which takes in the edits that it overlaps. */
  private Edit onTarget(Edit edit) {
    int from = edit.at();
    int to = edit.end();
    int growthBefore = 0;
    int growthWithin = 0;
    for (int n = 0; n < edits.size(); n++) {
      int end = starts[n] + edits.get(n).added().length();
      if (starts[n] < edit.end() && edit.at() < end) {
        from = Math.min(from, starts[n]);
        to = Math.max(to, end);
        growthWithin += edits.get(n).growth();
      } else if (end <= edit.at()) {
        growthBefore += edits.get(n).growth();
      }
    }
    int start = from - growthBefore;
    byte[] edited = edit.applyWithin(pile.haplotype.codes, from, to);
    Edit trimmed =
        Edit.between(
            Arrays.copyOfRange(targetCodes, start, start + to - from - growthWithin), edited);
    return new Edit(start + trimmed.at(), trimmed.removed(), trimmed.added());
  }

  /** The weights of the molecules that lie on a match. The others may be of a neighbouring gene. */
  private static double[] within(Pile pile, Match match) {
    double[] weights = pile.weights.clone();
    for (int m = 0;
        m < weights.length && match.end() - match.start() < pile.haplotype.codes.length;
        m++) {
      if (weights[m] > 0
          && pile.haplotype.place(pile.haplotype.family.molecules.get(m)).stream()
              .noneMatch(read -> read.start() < match.end() && match.start() < read.end())) {
        weights[m] = 0;
      }
    }
    return weights;
  }

  /** The pile that is at hand serves if it is on the same sequence. */
  private static Pile pileOn(Haplotype haplotype, Pile other, double[] weights) {
    return Arrays.equals(haplotype.codes, other.haplotype.codes)
            && haplotype.primers.equals(other.haplotype.primers)
        ? other
        : new Pile(haplotype, weights);
  }
}
