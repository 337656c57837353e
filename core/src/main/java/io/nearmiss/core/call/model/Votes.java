package io.nearmiss.core.call.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;

/**
 * Each molecule's log odds for a proposal against what stands, and the one rule that judges them:
 * {@link #odds}.
 */
public final class Votes {
  // The strands on which a molecule was read, as bits.
  public static final int FORWARD = 1;
  public static final int REVERSE = 2;

  /** Higher odds of one molecule decide nothing more. */
  public static final double MOST = 40;

  /** Odds are rounded to such steps, so that deep samples cost no more than shallow ones. */
  private static final double STEP = 0.25;

  /** A misread place has errors in up to three quarters of a strand's reads. */
  private static final double MISREAD_LOGIT = Math.log(3);

  /** A methylated one has them in up to nine tenths. */
  private static final double METHYLATED_LOGIT = Math.log(9);

  /**
   * Where one error costs more than this, errors are also more even: for each further unit, their
   * tail is steeper and a misread place costs more.
   */
  private static final double ACCURATE = 6.5;

  private static final double STEEPER_TAIL = 0.5;
  private static final double DEARER_MISREAD = 4;

  private static final double LOGIT_RANGE = 12;
  private static final int GRID = 12;
  private static final int REFINEMENTS = 24;

  /** One molecule's. */
  public record Vote(int molecule, double odds, double weight, int strands) {}

  /** Which side has the base that a methylated one is taken for. */
  enum Misreading {
    NEITHER,
    PROPOSAL,
    STANDING;

    /** Dcm methylates CCWGG on both strands, and nanopore reads often lengthen its CC or GG. */
    static Misreading of(Edit edit, byte[] codes) {
      if (!edit.isSubstitution() || edit.at() < 2 || edit.end() + 2 > codes.length) {
        return NEITHER;
      }
      String standing = Edit.letters(codes, edit.at() - 2, edit.end() + 2);
      return switch (standing + ">" + edit.added()) {
        case "CCAGG>G", "CCTGG>C" -> PROPOSAL;
        case "CCGGG>A", "CCCGG>T" -> STANDING;
        default -> NEITHER;
      };
    }
  }

  private final List<Vote> votes;
  private final Misreading misreading;
  private double odds = Double.NaN;
  private double share;

  public Votes(List<Vote> votes) {
    this(votes, Misreading.NEITHER);
  }

  Votes(List<Vote> votes, Misreading misreading) {
    this.votes = votes;
    this.misreading = misreading;
  }

  /** The votes on some changes that go together. */
  public static Votes ofAll(List<Votes> parts) {
    Map<Integer, Vote> sums = new TreeMap<>();
    for (Votes part : parts) {
      for (Vote vote : part.votes) {
        sums.merge(
            vote.molecule,
            vote,
            (a, b) -> new Vote(a.molecule, a.odds + b.odds, a.weight, a.strands | b.strands));
      }
    }
    // A second change vouches for the first, so only a lone one can be a misreading.
    return new Votes(
        List.copyOf(sums.values()),
        parts.size() == 1 ? parts.getFirst().misreading : Misreading.NEITHER);
  }

  public List<Vote> all() {
    return votes;
  }

  /** The votes for what stands, against the proposal. */
  public Votes opposed() {
    return new Votes(
        votes.stream()
            .map(vote -> new Vote(vote.molecule, -vote.odds, vote.weight, vote.strands))
            .toList(),
        switch (misreading) {
          case NEITHER -> Misreading.NEITHER;
          case PROPOSAL -> Misreading.STANDING;
          case STANDING -> Misreading.PROPOSAL;
        });
  }

  /** The gain in log likelihood if all molecules are of the proposal. */
  public double gain() {
    double gain = 0;
    for (Vote vote : votes) {
      gain += vote.weight * vote.odds;
    }
    return gain;
  }

  /** The molecules that favour the proposal. */
  public double support() {
    double support = 0;
    for (Vote vote : votes) {
      support += vote.odds > STEP ? vote.weight : 0;
    }
    return support;
  }

  /** The molecules that favour either side. */
  public double depth() {
    double depth = 0;
    for (Vote vote : votes) {
      depth += Math.abs(vote.odds) > STEP ? vote.weight : 0;
    }
    return depth;
  }

  /** Whether the proposal is outnumbered only by what may be misreadings of it. */
  boolean isOutnumberedByMisreadings() {
    return misreading == Misreading.STANDING
        && 2 * support() <= depth()
        && opposed().odds() < Parameters.CHANGE_COST;
  }

  /** The likeliest share of the proposal: that on the lower strand, if the other misreads it. */
  public double share() {
    var _ = odds();
    return share;
  }

  /**
   * The log odds that some share of the molecules is of the proposal, against errors alone. Errors
   * may be commoner here than elsewhere, on either strand, at the cost of {@link
   * Parameters#ERROR_TAIL}. So the odds stay low, at any depth, for what one strand shows and the
   * other denies, or for a share that is a few times the usual error rate.
   */
  public double odds() {
    if (Double.isNaN(odds)) {
      var forward = new Strand(FORWARD);
      var reverse = new Strand(REVERSE);
      double common = bestOf(x -> forward.at(x) + reverse.at(x), -LOGIT_RANGE, LOGIT_RANGE);
      double together = forward.at(common) + reverse.at(common);
      double apart =
          forward.at(forward.best)
              + reverse.at(reverse.best)
              - Math.max(forward.tail(), reverse.tail()) * Math.abs(forward.best - reverse.best);
      boolean biased = apart > together + Parameters.TOLD_APART;
      share = logistic(biased ? Math.min(forward.best, reverse.best) : common);
      odds = Math.max(together, apart) - forward.byErrors() - reverse.byErrors();
    }
    return odds;
  }

  /** The likelihood of one strand's votes, by the logit of the share that shows the proposal. */
  private final class Strand {
    private final double[] ratios;
    private final double[] weights;

    /** The logit of the rate at which errors usually show it. */
    private final double usual;

    final double best;

    Strand(int strand) {
      int middle = (int) (MOST / STEP);
      double[] bins = new double[2 * middle + 1];
      double sum = 0;
      double total = 0;
      for (Vote vote : votes) {
        double clamped = Math.clamp(vote.odds, -MOST, MOST);
        if ((vote.strands & strand) != 0 && Math.abs(clamped) > STEP) {
          double weight = vote.weight / Integer.bitCount(vote.strands);
          bins[middle + (int) Math.round(clamped / STEP)] += weight;
          sum += weight * Math.abs(clamped);
          total += weight;
        }
      }
      double[] ratioOfBin = new double[bins.length];
      int used = 0;
      for (int bin = 0; bin < bins.length; bin++) {
        if (bins[bin] > 0) {
          ratioOfBin[used] = Math.exp((bin - middle) * STEP);
          bins[used++] = bins[bin];
        }
      }
      ratios = Arrays.copyOf(ratioOfBin, used);
      weights = Arrays.copyOf(bins, used);
      usual = total == 0 ? 0 : -sum / total;
      best = bestOf(this::at, -LOGIT_RANGE, LOGIT_RANGE);
    }

    double at(double logit) {
      double fraction = logistic(logit);
      double sum = 0;
      for (int i = 0; i < ratios.length; i++) {
        sum += weights[i] * Math.log(1 - fraction + fraction * ratios[i]);
      }
      return sum;
    }

    double tail() {
      return Parameters.ERROR_TAIL + STEEPER_TAIL * Math.max(0, -usual - ACCURATE);
    }

    double byErrors() {
      double tail = tail();
      boolean methylated = misreading == Misreading.PROPOSAL;
      double ceiling = methylated ? METHYLATED_LOGIT : MISREAD_LOGIT;
      double misread =
          (methylated ? Parameters.METHYLATED_COST : Parameters.MISREAD_COST)
              + DEARER_MISREAD * Math.max(0, -usual - ACCURATE);
      DoubleUnaryOperator costed =
          x ->
              at(x)
                  - Math.min(
                      tail * Math.max(0, x - usual), misread + tail * Math.max(0, x - ceiling));
      double most = costed.applyAsDouble(Math.min(usual, best));
      return Math.max(
          0,
          best <= usual ? most : Math.max(most, costed.applyAsDouble(bestOf(costed, usual, best))));
    }
  }

  private static double logistic(double logit) {
    return 1 / (1 + Math.exp(-logit));
  }

  /** Where a function is highest: the best point of a grid, refined by halving the step. */
  private static double bestOf(DoubleUnaryOperator function, double from, double to) {
    double step = (to - from) / GRID;
    double best = from;
    double most = function.applyAsDouble(from);
    for (int i = 1; i <= GRID + REFINEMENTS; i++) {
      step /= i > GRID && i % 2 == 1 ? 2 : 1;
      double x =
          i <= GRID ? from + i * step : Math.clamp(best + (i % 2 == 1 ? step : -step), from, to);
      double value = function.applyAsDouble(x);
      if (value > most) {
        most = value;
        best = x;
      }
    }
    return best;
  }
}
