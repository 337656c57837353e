package io.nearmiss.core.call.model;

import io.nearmiss.core.call.model.Breaks.Break;
import io.nearmiss.core.call.model.Masks.Observed;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Gathers the {@link Breaks} of single reads into large changes, each with its votes. */
public final class Junctions {
  /** Breaks that are so near each other are one. */
  private static final int NEAR = 2 * Parameters.LARGE;

  /** An alignment bridges no longer gap. */
  private static final int LONGEST_BRIDGED = 512;

  /** Stands for the bases of an insertion whose length the reads do not give. */
  private static final String UNKNOWN = "N".repeat(100);

  /**
   * One large change.
   *
   * @param open whether it adds bases whose number is unknown
   */
  public record Junction(Edit edit, boolean open, Votes votes) {}

  private final Pile pile;
  private final byte[] codes;
  private final Family family;
  private final boolean amplicons;
  private final List<Break> left;
  private final List<Junction> found = new ArrayList<>();

  private Junctions(Pile pile) {
    this.pile = pile;
    codes = pile.haplotype.codes;
    family = pile.haplotype.family;
    left = Breaks.of(pile);
    amplicons =
        Parameters.AMPLICONS * pile.observed.size()
            < pile.observed.stream().filter(Observed::amplicon).count();
  }

  /** Those that enough molecules show to be reported. */
  static List<Junction> of(Pile pile) {
    var junctions = new Junctions(pile);
    for (List<Break> group : junctions.groups(Break::isClosed)) {
      junctions.addClosed(group);
    }
    junctions.addOpen();
    return junctions.found;
  }

  /** A large edit has the votes of its junction, or else all reads that cross it are against. */
  static Votes votesOn(Pile pile, Edit edit) {
    int reach = Math.abs(edit.growth()) + NEAR;
    int end = edit.at() + edit.slack(pile.haplotype.codes);
    return pile.junctions().stream()
        .filter(
            each ->
                isSameSize(each.edit.growth(), edit.growth())
                    && Math.abs(each.edit.at() - edit.at()) <= reach)
        .map(Junction::votes)
        .findFirst()
        .orElseGet(() -> new Votes(crossing(pile, edit.at(), end, Set.of(), 1)));
  }

  /** Deletions, duplications and insertions that single reads show from end to end. */
  private void addClosed(List<Break> group) {
    int growth = median(group, Break::growth).growth();
    // An error in a read hides the rest of a repeat.
    List<Break> alike = group.stream().filter(each -> each.growth() == growth).toList();
    Break middle = Collections.max(alike, Comparator.comparingInt(Break::slack));
    int leave = middle.leave();
    int back = middle.back();
    if (found.stream().anyMatch(other -> isPartOf(middle, weight(group), other))) {
      return;
    }
    List<Break> halves =
        take(
            each ->
                !each.isClosed()
                    && Math.abs(each.place() - (each.leaves() ? leave : back)) <= NEAR);
    Votes votes = votes(group, halves, leave, back, middle.slack());
    if (!isReported(votes, leave, back) || joinsAmplicons(middle)) {
      left.addAll(halves);
      return;
    }
    List<Break> spelt = group.stream().filter(each -> each.draft() != null).toList();
    Edit draft = spelt.isEmpty() ? null : median(spelt, Break::growth).draft();
    if (draft == null) {
      int from = mode(group, Break::leave, 1);
      int to = mode(group, Break::back, -1);
      int removed = to - from < Parameters.LARGE ? 0 : to - from;
      String added = "N".repeat(Math.max(0, middle.growth() + removed));
      found.add(new Junction(new Edit(Math.min(from, to), removed, added), false, votes));
      return;
    }
    // The draft has one read's errors, which the others correct.
    double[] weights = new double[pile.weights.length];
    for (Break each : group) {
      each.reads().forEach(read -> weights[read.molecule()] = read.weight());
    }
    int from = draft.at() - NEAR;
    int to = draft.at() + draft.added().length() + NEAR;
    Haplotype drafted = pile.haplotype.edited(List.of(draft));
    Pile polished =
        new Pile(drafted, weights).polished(edit -> edit.at() >= from && edit.at() <= to);
    found.add(new Junction(Edit.between(codes, polished.haplotype.codes), false, votes));
  }

  /**
   * PCR and ligation join amplicons that lie far apart. A deletion as long leaves nothing between.
   */
  private boolean joinsAmplicons(Break jump) {
    int from = Math.min(jump.leave(), jump.back());
    int to = Math.max(jump.leave(), jump.back());
    return amplicons
        && to - from
            > pile.observed.stream()
                .mapToInt(read -> read.placement().end() - read.placement().start())
                .average()
                .orElse(0)
        && 2 * IntStream.range(from, to).filter(pile::covers).count() > to - from;
  }

  /** A few noisy reads align across a large gap in pieces. */
  private boolean isPartOf(Break piece, double weight, Junction whole) {
    Edit edit = whole.edit;
    return weight < Parameters.CHIMERIC_BREAKS * whole.votes.support() + 1
        && piece.growth() * (long) edit.growth() > 0
        && piece.place() >= edit.at() - NEAR
        && piece.place() <= edit.end() + edit.slack(codes) + NEAR;
  }

  /** Where reads leave and others return there is an insertion. Else the gene is cut short. */
  private void addOpen() {
    List<List<Break>> returns = groups(each -> !each.isClosed() && !each.leaves());
    for (List<Break> leaving : groups(each -> !each.isClosed())) {
      int leave = mode(leaving, Break::place, 1);
      List<Break> returning =
          returns.stream()
              .filter(group -> mode(group, Break::place, -1) >= leave - NEAR)
              .filter(
                  group ->
                      mode(group, Break::place, -1) <= leave + NEAR
                          || !isCovered(leave + NEAR, leaving))
              .min(Comparator.comparingInt(group -> mode(group, Break::place, -1)))
              .orElse(List.of());
      int back = returning.isEmpty() ? leave : mode(returning, Break::place, -1);
      List<Break> both = new ArrayList<>(leaving);
      both.addAll(returning);
      Votes votes = votes(List.of(), both, leave, back, Math.max(0, leave - back));
      if (!returning.isEmpty() && isReported(votes, leave, back)) {
        returns.remove(returning);
        int removed = back - leave < Parameters.LARGE ? 0 : back - leave;
        found.add(new Junction(new Edit(Math.min(leave, back), removed, UNKNOWN), true, votes));
      } else {
        addCut(leaving, leave, new Edit(leave, codes.length - leave, ""), leave + NEAR);
      }
    }
    for (List<Break> returning : returns) {
      int back = mode(returning, Break::place, -1);
      addCut(returning, back, new Edit(0, back, ""), back - NEAR);
    }
  }

  private void addCut(List<Break> group, int at, Edit cut, int beyond) {
    Votes votes = votes(group, List.of(), at, at, 0);
    // A piece of the gene may lie elsewhere too, and is then no copy of it.
    boolean copy =
        2 * votes.support() > votes.depth()
            || codes.length - cut.removed() >= family.parameters.minCoverage() * codes.length;
    // An amplicon needs both its primers, so one that leaves for good was misprimed.
    if (!amplicons
        && copy
        && isReported(votes, at, at)
        && votes.share() >= Parameters.CHIMERIC_BREAKS) {
      // If no read crosses, and yet the rest is there, something lies between.
      boolean interrupted = !pile.isMinority(votes.opposed(), 0) && isCovered(beyond, group);
      found.add(new Junction(interrupted ? new Edit(at, 0, UNKNOWN) : cut, interrupted, votes));
    }
  }

  private boolean isCovered(int at, List<Break> group) {
    return at >= 0 && at < codes.length && pile.depth(at) >= weight(group) / 2;
  }

  /** Where more molecules end than go on, there is the end of an amplicon and no junction. */
  private boolean isReported(Votes votes, int leave, int back) {
    boolean ampliconEnd =
        !family.isAssembly()
            && Math.max(stacked(leave, true), stacked(back, false)) >= votes.support();
    return !ampliconEnd && pile.isDoubt(votes);
  }

  /** Shotgun reads end everywhere, so only an excess over the places nearby counts. */
  private double stacked(int at, boolean right) {
    return ending(at, right) - Math.min(ending(at - NEAR, right), ending(at + NEAR, right));
  }

  private double ending(int at, boolean right) {
    double ending = 0;
    for (Observed read : pile.near(right ? at - NEAR : at + NEAR)) {
      Placement.End end = right ? read.placement().right : read.placement().left;
      boolean ends = end.adapter() || end.tail() <= (read.amplicon() ? Parameters.ADAPTER : 0);
      ending +=
          ends
                  && Math.abs(end.firm() - at)
                      <= (end.adapter() ? Parameters.LARGE : Parameters.READ_END)
              ? read.weight()
              : 0;
    }
    return ending;
  }

  /** {@code halves} show only one of the two sides, and so count half. */
  private Votes votes(List<Break> whole, List<Break> halves, int leave, int back, int slack) {
    List<Votes.Vote> votes = new ArrayList<>();
    Set<Integer> showing = new HashSet<>();
    for (int n = 0; n < whole.size() + halves.size(); n++) {
      List<Observed> reads =
          (n < whole.size() ? whole.get(n) : halves.get(n - whole.size())).reads();
      if (!showing.contains(reads.getFirst().molecule())) {
        votes.add(vote(family, reads.getFirst(), 1, n < whole.size() ? 1 : 0.5));
      }
      reads.forEach(read -> showing.add(read.molecule()));
    }
    // A read that ends within the repeat fits both haplotypes.
    List<Votes.Vote> against = crossing(pile, leave - slack, leave, showing, 0.5);
    against.addAll(crossing(pile, back, back + slack, showing, 0.5));
    if (leave - back >= Parameters.LARGE) {
      against =
          againstDuplication(new Votes(votes).support(), new Votes(against).depth(), leave, showing)
              .orElse(against);
    }
    votes.addAll(against);
    return new Votes(votes);
  }

  /**
   * Fewer short reads span a duplication than show its junction, and none span a long one. But
   * every molecule crosses its end once, so those that exceed the junction's are against it.
   */
  private Optional<List<Votes.Vote>> againstDuplication(
      double support, double spanning, int end, Set<Integer> showing) {
    double surplus = new Votes(crossing(pile, end, end, Set.of(), 1)).depth() - support;
    double others = new Votes(crossing(pile, end, end, showing, 1)).depth();
    boolean real =
        spanning >= family.leastMolecules()
            || surplus
                > Parameters.OVERLOOKED_JUNCTIONS * support + 3 * Math.sqrt(others + support);
    return real && surplus > spanning && others > 0
        ? Optional.of(crossing(pile, end, end, showing, surplus / others))
        : Optional.empty();
  }

  /** The votes of the other molecules that run straight through a stretch and beyond. */
  private static List<Votes.Vote> crossing(
      Pile pile, int from, int to, Set<Integer> showing, double part) {
    List<Votes.Vote> votes = new ArrayList<>();
    int first = Math.max(0, from - Parameters.LARGE);
    int length = pile.haplotype.codes.length;
    int last = Math.min(length, to + Parameters.LARGE);
    for (Observed read : pile.near(from)) {
      Placement placement = read.placement();
      if ((placement.start() == 0 || placement.left.firm() <= first)
          && (placement.end() == length || placement.right.firm() >= last)
          && Math.abs(placement.inReadAt(last) - placement.inReadAt(first) - (last - first))
              < Parameters.LARGE / 2 + (last - first) / 10
          && !showing.contains(read.molecule())
          && (votes.isEmpty() || votes.getLast().molecule() != read.molecule())) {
        votes.add(vote(pile.haplotype.family, read, -1, part));
      }
    }
    return votes;
  }

  private static Votes.Vote vote(Family family, Observed read, int sign, double part) {
    double odds = Parameters.MOLECULE_ODDS * family.worth();
    return new Votes.Vote(
        read.molecule(), sign * odds, part * read.weight(), read.placement().strand());
  }

  /** Takes out the wanted breaks, in groups that could be reported, the heaviest first. */
  private List<List<Break>> groups(Predicate<Break> wanted) {
    List<Break> breaks = take(wanted);
    breaks.sort(Comparator.comparingInt(Break::place));
    List<List<Break>> groups = new ArrayList<>();
    for (Break each : breaks) {
      int at = groups.size() - 1;
      while (at >= 0 && !belong(groups.get(at).getLast(), each)) {
        at--;
      }
      if (at < 0) {
        groups.add(new ArrayList<>(List.of(each)));
      } else {
        groups.get(at).add(each);
      }
    }
    groups.removeIf(group -> weight(group) < family.leastMolecules() / 2);
    groups.sort(Comparator.comparingDouble(group -> -weight(group)));
    return groups;
  }

  /** A gain or loss of bases that repeat their neighbours may stand anywhere in the repeat. */
  private static boolean belong(Break one, Break other) {
    if (!one.isClosed()) {
      return other.place() - one.place() <= Parameters.LARGE / 2;
    }
    boolean bothSplit = one.reads().size() > 1 && other.reads().size() > 1;
    int bridged = bothSplit ? 0 : Math.clamp(one.growth(), 0, LONGEST_BRIDGED);
    int reach = NEAR + Math.max(bridged, Math.max(one.slack(), other.slack()));
    return isSameSize(one.growth(), other.growth())
        && other.place() - one.place() <= reach
        && Math.abs(Math.max(one.leave(), one.back()) - Math.max(other.leave(), other.back()))
            <= reach + NEAR;
  }

  private static boolean isSameSize(int one, int other) {
    return Math.abs(one - other) <= 4 + Math.abs(one) / 8;
  }

  private List<Break> take(Predicate<Break> wanted) {
    List<Break> taken = new ArrayList<>(left.stream().filter(wanted).toList());
    left.removeIf(wanted);
    return taken;
  }

  private static double weight(List<Break> group) {
    return group.stream().mapToDouble(each -> each.reads().getFirst().weight()).sum();
  }

  private static Break median(List<Break> group, ToIntFunction<Break> value) {
    return group.stream().sorted(Comparator.comparingInt(value)).toList().get(group.size() / 2);
  }

  /** The commonest value. Errors end an alignment early, so a tie goes to the furthest. */
  private static int mode(List<Break> group, ToIntFunction<Break> value, int direction) {
    Map<Integer, Integer> counts =
        new TreeMap<>(Comparator.comparingInt(each -> -direction * each));
    group.forEach(each -> counts.merge(value.applyAsInt(each), 1, Integer::sum));
    return Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
  }
}
