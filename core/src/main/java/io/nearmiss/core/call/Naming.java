package io.nearmiss.core.call;

import io.nearmiss.core.call.allele.Call;
import io.nearmiss.core.panel.Change;
import io.nearmiss.core.panel.Panel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns a family's haplotypes into calls, each named for the target that its reads fit best. */
final class Naming {
  /** A target is an alternative unless the reads favour the call by 100 to 1. */
  private static final double TOLD_APART = 4.6 / Weighing.ESTABLISHED;

  private final Panel panel;
  private final double minCoverage;
  private final double minIdentity;

  Naming(Panel panel, double minCoverage, double minIdentity) {
    this.panel = panel;
    this.minCoverage = minCoverage;
    this.minIdentity = minIdentity;
  }

  List<Call> calls(Haplotypes found) {
    List<Call> calls = new ArrayList<>();
    found.all.stream().map(found::twinsOf).distinct().forEach(twins -> name(found, twins, calls));
    return calls;
  }

  /** A locus that began as a fusion entry may hold several genes, and then gives several calls. */
  private void name(Haplotypes found, List<Haplotype> twins, List<Call> calls) {
    List<Match> matches = new ArrayList<>();
    for (Haplotype haplotype : twins) {
      matches.addAll(
          Match.ranked(panel, haplotype, found.weigh(haplotype, found.readsOf(haplotype))));
    }
    matches.sort(Match.BEST_FIRST);
    List<Match> named = new ArrayList<>();
    for (Match match : matches) {
      if (matches.stream().anyMatch(match::yieldsTo)) {
        continue;
      }
      boolean apart = 2 * named.stream().mapToInt(match::overlap).sum() < match.span();
      if (apart || standsAlone(found, match, named)) {
        var consensus = new Consensus(match, panel.letters(match.target()));
        if (consensus.coverage() >= minCoverage
            && consensus.identity() >= minIdentity
            && consensus.coverage() > 0) {
          named.add(match);
          add(call(match, consensus, alternatives(match, matches), found), calls);
        }
      }
    }
  }

  /**
   * Whether a gene within a longer one that is named also has a copy of its own, whose reads part
   * from that.
   */
  private static boolean standsAlone(Haplotypes found, Match match, List<Match> named) {
    Haplotype own = match.haplotype();
    if (match.flaws() > 0
        || named.stream()
            .anyMatch(
                other ->
                    other.haplotype().equals(own)
                        || other.length() < match.length() + 2 * Fragment.FLANK)) {
      return false;
    }
    List<Read> reads = found.readsOf(own);
    long parting =
        reads.stream()
            .filter(
                read ->
                    !own.clips(read)
                        && named.stream().allMatch(other -> other.haplotype().clips(read)))
            .count();
    return parting * found.copies >= Math.max(3, found.copies * reads.size() / 10);
  }

  /** Targets that the reads fit as well. One that lies within the call's adds nothing. */
  private static List<Integer> alternatives(Match called, List<Match> all) {
    Stream<Integer> fitting =
        all.stream()
            .filter(
                other ->
                    other.target() != called.target()
                        && other.haplotype().equals(called.haplotype())
                        && other.doubts() - called.doubts() < TOLD_APART
                        && other.unseen() <= called.unseen()
                        && other.overlap(called) >= called.span() - called.unseen())
            .map(Match::target);
    return Stream.concat(fitting, called.haplotype().otherPhases.stream())
        .filter(target -> target != called.target())
        .distinct()
        .sorted()
        .toList();
  }

  private Call call(
      Match match, Consensus consensus, List<Integer> alternatives, Haplotypes found) {
    Haplotype haplotype = match.haplotype();
    List<Read> own = found.readsOf(haplotype);
    double reads = 0;
    double[] steps = new double[haplotype.codes.length + 1];
    for (Read read : own) {
      Placement placement = Objects.requireNonNull(haplotype.placement(read));
      if (placement.start() < match.placement().end()
          && placement.end() > match.placement().start()) {
        long owners = found.sharers(read);
        reads += read.asReads / owners;
        steps[placement.start()] += read.asDepth / owners;
        steps[placement.end()] -= read.asDepth / owners;
      }
    }
    for (int at = 1; at < steps.length; at++) {
      steps[at] += steps[at - 1];
    }
    int length = match.length();
    IntToDoubleFunction depthAt =
        i -> consensus.placeOf(i) < 0 ? 0 : Math.max(0, steps[consensus.placeOf(i)]);
    float[] depths = new float[Math.min(Call.DEPTH_BINS, length)];
    for (int bin = 0; bin < depths.length; bin++) {
      depths[bin] =
          (float)
              mean(
                  depthAt,
                  (long) length * bin / depths.length,
                  (long) length * (bin + 1) / depths.length);
    }
    List<Change> changes = consensus.changes();
    boolean alone =
        alternatives.stream()
            .allMatch(other -> Arrays.equals(panel.codes(other), panel.codes(match.target())));
    Call.Status status =
        !changes.isEmpty() || isBrokenOff(match, consensus, haplotype, own, found.copies)
            ? Call.Status.VARIANT
            : consensus.isSettled() && consensus.isWhole() && alone
                ? Call.Status.EXACT
                : Call.Status.UNRESOLVED;
    return new Call(
        match.target(),
        status,
        Math.max(1, Math.round(reads)),
        mean(depthAt, 0, length),
        consensus.coverage(),
        consensus.identity(),
        null,
        changes,
        List.of(),
        null,
        List.of(),
        alternatives,
        List.of(),
        List.of(),
        consensus.letters(),
        depths,
        Map.of(),
        consensus.pileUp());
  }

  /**
   * Whether several reads part from the gene at one place that none crosses: it is cut or
   * interrupted.
   */
  private static boolean isBrokenOff(
      Match match, Consensus consensus, Haplotype haplotype, List<Read> own, int copies) {
    if (consensus.isWhole()) {
      return false;
    }
    long parting =
        own.stream()
            .map(read -> Objects.requireNonNull(haplotype.placement(read)))
            .filter(
                read ->
                    (read.clippedLeft() && isHole(match, read.start(), -1))
                        || (read.clippedRight() && isHole(match, read.end() - 1, 1)))
            .count();
    return parting * copies >= 3;
  }

  /** Whether a read that ends here ends inside the target, with no read on past it. */
  private static boolean isHole(Match match, int at, int step) {
    int beyond = at + step * Placer.CLIP;
    return beyond >= match.placement().start()
        && beyond < match.placement().end()
        && (!match.sees(at) || !match.sees(beyond));
  }

  private static double mean(IntToDoubleFunction values, long from, long to) {
    return IntStream.range((int) from, (int) to).mapToDouble(values).sum() / (to - from);
  }

  /**
   * Two haplotypes of one target are one row, unless the reads establish that they differ in it.
   */
  private static void add(Call call, List<Call> calls) {
    for (int i = 0; i < calls.size(); i++) {
      Call other = calls.get(i);
      boolean unsure =
          call.status() == Call.Status.UNRESOLVED || other.status() == Call.Status.UNRESOLVED;
      if (other.target() == call.target() && (unsure || texts(other).equals(texts(call)))) {
        Call surer =
            Comparator.comparing(Call::status)
                        .thenComparingDouble(each -> -each.depth())
                        .compare(call, other)
                    < 0
                ? call
                : other;
        float[] depths = call.depths().clone();
        for (int bin = 0; bin < depths.length; bin++) {
          depths[bin] += other.depths()[bin];
        }
        calls.set(
            i,
            new Call(
                surer.target(),
                surer.status(),
                call.reads() + other.reads(),
                call.depth() + other.depth(),
                surer.coverage(),
                surer.identity(),
                null,
                surer.changes(),
                List.of(),
                null,
                List.of(),
                surer.alternatives(),
                List.of(),
                List.of(),
                surer.consensus(),
                depths,
                Map.of(),
                surer.pileUp()));
        return;
      }
    }
    calls.add(call);
  }

  private static List<String> texts(Call call) {
    return call.changes().stream().map(Change::bases).toList();
  }
}
