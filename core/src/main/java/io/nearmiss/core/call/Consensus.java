package io.nearmiss.core.call;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.Bases;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Walks along a matched target, and sets down what the reads make of each of its bases. */
final class Consensus {
  /** The columns shown on each side of a change or a disputed base. */
  private static final int SHOWN_AROUND = 5;

  private final Match match;
  private final String target;
  private final Weighing weighing;
  private final PileUp pile;
  private final StringBuilder letters = new StringBuilder();
  private final List<Change> changes = new ArrayList<>();

  /** For each base of the target, its place in the haplotype, or -1. */
  private final int[] places;

  private final BitSet notable = new BitSet();
  private final Map<Integer, List<Edit>> commonEdits = new HashMap<>();
  private int deletedUpTo;
  private int covered;
  private int columns;
  private int matches;
  private boolean settled = true;

  Consensus(Match match, String target) {
    this.match = match;
    this.target = target;
    weighing = match.weighing();
    pile = weighing.pile;
    places = new int[target.length()];
    Arrays.fill(places, -1);
    weighing
        .commonEdits()
        .forEach(edit -> commonEdits.computeIfAbsent(edit.at(), _ -> new ArrayList<>()).add(edit));
    Alignment alignment = match.placement().alignment();
    int i = alignment.queryStart();
    int j = alignment.targetStart();
    letters.repeat('N', i);
    for (Match.Difference difference : match.differences()) {
      for (; i < difference.inTarget(); i++, j++) {
        base(i, j, true);
      }
      differ(difference.edit(), i);
      i += difference.edit().added().length();
      j += difference.edit().removed();
    }
    for (; i < alignment.queryEnd(); i++, j++) {
      base(i, j, true);
    }
    letters.repeat('N', target.length() - i);
  }

  String letters() {
    return letters.toString();
  }

  List<Change> changes() {
    return changes;
  }

  /** Whether the reads leave none of the bases that they span in doubt. */
  boolean isSettled() {
    return settled;
  }

  boolean isWhole() {
    return covered == target.length();
  }

  double coverage() {
    return 100.0 * covered / target.length();
  }

  double identity() {
    return columns == 0 ? 0 : 100.0 * matches / columns;
  }

  /** The base's place in the haplotype, or -1 if it has none. */
  int placeOf(int inTarget) {
    return places[inTarget];
  }

  List<Call.Column> pileUp() {
    return notable.stream().filter(i -> i < places.length).mapToObj(this::column).toList();
  }

  /** The target has the edit, so the sample has the opposite. */
  private void differ(Edit edit, int i) {
    boolean unknown = edit.isSubstitution() && target.charAt(i) == 'N';
    boolean established = weighing.refutes(edit) && !unknown && match.seesChange(edit.at());
    if (established) {
      Weighing.Votes votes = weighing.votes(edit);
      String added =
          new String(
              Bases.of(pile.haplotype).letters(edit.at(), edit.at() + edit.removed()),
              StandardCharsets.US_ASCII);
      int position = edit.added().isEmpty() ? i : i + 1;
      changes.add(
          new Change(
              position,
              target.substring(i, i + edit.added().length()),
              added,
              Change.Form.SPELT,
              null,
              pile.asReads(votes.contra()),
              pile.asReads(pile.depth(Math.min(edit.at(), pile.length() - 1)))));
    }
    settled &= established || unknown;
    note(i);
    if (edit.isSubstitution()) {
      base(i, edit.at(), unknown);
      return;
    }
    if (!match.sees(edit.at())) {
      letters.repeat('N', edit.added().length());
      return;
    }
    columns++;
    for (int at = edit.at(); at < edit.at() + edit.removed(); at++) {
      append(pile.haplotype[at], established);
    }
  }

  private void base(int i, int j, boolean equal) {
    places[i] = j;
    if (!match.sees(j)) {
      letters.append('N');
      return;
    }
    boolean sure = !weighing.isThin(j);
    int code = pile.haplotype[j];
    for (Edit edit : commonEdits.getOrDefault(j, List.of())) {
      if (weighing.isThin(j) || weighing.disputes(edit)) {
        sure = false;
        if (!weighing.isThin(j)) {
          note(i);
        }
        if (weighing.votes(edit).share() > 0.5) {
          code = edit.isSubstitution() ? edit.added().charAt(0) : code;
          applyGap(edit);
        }
      }
    }
    settled &= sure && j >= deletedUpTo;
    covered++;
    columns++;
    if (j >= deletedUpTo) {
      append(code, sure);
      matches += (equal && code == pile.haplotype[j]) || letter(code) == target.charAt(i) ? 1 : 0;
    }
  }

  private void applyGap(Edit edit) {
    if (edit.added().isEmpty()) {
      deletedUpTo = edit.at() + edit.removed();
    } else if (!edit.isSubstitution()) {
      edit.added().chars().forEach(code -> append(code, false));
      deletedUpTo = edit.at() + edit.removed();
      columns++;
    }
  }

  private void append(int code, boolean sure) {
    letters.append(sure ? letter(code) : Character.toLowerCase(letter(code)));
  }

  private static char letter(int code) {
    return (char) Alphabet.DNA.letter((byte) code);
  }

  private void note(int i) {
    notable.set(Math.max(0, i - SHOWN_AROUND), i + SHOWN_AROUND + 1);
  }

  private Call.Column column(int i) {
    int j = places[i];
    if (j < 0) {
      // Either the sample lacks the base, or no read spans it.
      int before = i;
      while (before > 0 && places[before] < 0) {
        before--;
      }
      boolean deleted =
          places[before] >= 0
              && IntStream.range(i, places.length).anyMatch(after -> places[after] >= 0);
      int kept = deleted ? pile.asReads(pile.inserted(places[before] + 1, 1)) : 0;
      int[] counts = new int[4];
      counts[Math.max(0, "ACGT".indexOf(target.charAt(i)))] = kept;
      int lost = deleted ? Math.max(0, pile.asReads(pile.depth(places[before])) - kept) : 0;
      return new Call.Column(
          i + 1, target.charAt(i), counts[0], counts[1], counts[2], counts[3], lost, 0);
    }
    int[] counts =
        IntStream.rangeClosed(0, PileUp.DELETED)
            .map(symbol -> pile.asReads(pile.count(j, symbol)))
            .toArray();
    boolean last = i + 1 == places.length || places[i + 1] < 0;
    double inserted =
        last ? 0 : places[i + 1] > j + 1 ? pile.agreeing(j + 1) : pile.inserted(j + 1, 1);
    return new Call.Column(
        i + 1,
        target.charAt(i),
        counts[0],
        counts[1],
        counts[2],
        counts[3],
        counts[PileUp.DELETED],
        pile.asReads(inserted));
  }
}
