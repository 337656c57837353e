package io.nearmiss.core.align.extend;

import io.nearmiss.core.align.AlignAlgorithm;
import io.nearmiss.core.align.Aligner;
import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.align.scoring.AlignMode;
import io.nearmiss.core.align.scoring.AlignSpec;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.sequence.Bases;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/**
 * Extends an alignment in both directions for as long as its score rises. One thread at a time.
 *
 * <ol>
 *   <li>To the right and then to the left, exact matches are followed, and then each {@link
 *       ScoreBand} of a {@link Lead}. The alignment ends at the first best cell. Among equal paths,
 *       traced from there, a pair of bases is preferred to a gap, a short gap to a long one, and an
 *       insertion to a deletion.
 *   <li>Where a side stops, its {@link Landings} are extended in turn. One is joined if it scores
 *       {@link #LEAST_GAIN}, and each side of the gap scores more than the gap costs. The right
 *       side is tried first, then the left, and so on until neither grows.
 *   <li>{@link GapRealignment} and {@link LeftAlignment} tidy the gaps.
 * </ol>
 */
public final class Extender {
  /** An exact match from which to extend. */
  public record Seed(Bases query, int queryStart, Bases target, int targetStart, int length) {}

  /** What must follow a landing, so that chance matches cost no further work. */
  static final int LEAST_GAIN = 50;

  /** A side ends for certain at so many matches in a row; what follows may match by chance. */
  public static final int FIRM = 10;

  /** So many runs back at most is such a match looked for. */
  public static final int MAX_LOOSE_RUNS = 8;

  private static final int COMPARED_AT_ONCE = 64;

  private final BandKernel kernel;
  private final ScoreBand band = new ScoreBand();
  private final Landings landings = new Landings();
  private final LeftAlignment leftAlignment = new LeftAlignment();
  private final Steps left = new Steps();
  private final Steps right = new Steps();
  private final Steps beyond = new Steps();
  private final Steps traced = new Steps();
  private final Steps whole = new Steps();
  private final byte[] queryCodes = new byte[COMPARED_AT_ONCE];
  private final byte[] targetCodes = new byte[COMPARED_AT_ONCE];
  private final Aligner crossings;
  private final GapRealignment realignment;
  private BooleanSupplier abandoned = () -> false;

  public Extender(Backend backend) {
    crossings =
        new Aligner(new AlignSpec(AlignMode.GLOBAL, Steps.SCORING), AlignAlgorithm.AUTO, backend);
    realignment = new GapRealignment(crossings);
    kernel = BandKernel.of(backend);
  }

  /** Once this says yes, a long extension ends in a {@link CancellationException}. */
  public void stopWhen(BooleanSupplier isAbandoned) {
    abandoned = isAbandoned;
  }

  public Alignment extend(Seed seed) {
    int[] runs = {seed.length << 4 | Cigar.MATCH};
    return extend(seed.query, seed.queryStart, seed.target, seed.targetStart, runs);
  }

  /** The same, but it ends at any long gap, which costs far less where most seeds lead nowhere. */
  public Alignment extendWithinBands(Seed seed) {
    int[] runs = {seed.length << 4 | Cigar.MATCH};
    return extend(seed.query, seed.queryStart, seed.target, seed.targetStart, runs, false);
  }

  /** Extends an alignment whose {@link Cigar} runs begin and end with a match. */
  public Alignment extend(Bases query, int queryStart, Bases target, int targetStart, int[] runs) {
    return extend(query, queryStart, target, targetStart, runs, true);
  }

  private Alignment extend(
      Bases query, int queryStart, Bases target, int targetStart, int[] runs, boolean bridging) {
    right.clear().pushAll(runs);
    var forth =
        new Lead(new Ray(query, queryStart, false), new Ray(target, targetStart, false), right);
    var back =
        new Lead(
            new Ray(query, queryStart, true), new Ray(target, targetStart, true), left.clear());
    follow(forth);
    follow(back);
    // What one side gains may pay for a crossing on the other.
    if (bridging) {
      bridgeAll(forth, back);
    }
    boolean more = bridging && bridgeAll(back, forth);
    while (more) {
      more = bridgeAll(forth, back) && bridgeAll(back, forth);
    }
    whole.clear().pushAll(back.steps, true);
    whole.pushAll(forth.steps, false);
    int i = back.queryAhead().origin();
    int j = back.targetAhead().origin();
    Steps realigned = realignment.of(whole, new Ray(query, i, false), new Ray(target, j, false));
    return leftAlignment.of(realigned, query, i, target, j);
  }

  private boolean bridgeAll(Lead side, Lead other) {
    boolean any = false;
    while (bridge(side.query, side.target, side.steps, side.steps.score() + other.steps.score())) {
      any = true;
    }
    return any;
  }

  /** Adds to the steps, band after band, until the score drops. They end with a match. */
  private void follow(Lead lead) {
    checkAbandoned();
    while (needsBand(lead)) {
      band.open(lead.queryAhead(), lead.targetAhead());
      kernel.fill(band);
      long start = lead.antidiagonal();
      if (band.best > 0) {
        band.traceBack(traced.clear());
        lead.steps.pushAll(traced, true);
      }
      lead.endBand(start, band.bestBlockEnd, band.dropped);
      checkAbandoned();
    }
  }

  private boolean needsBand(Lead lead) {
    return !lead.ended && lead.needsBandAfter(commonPrefix(lead.queryAhead(), lead.targetAhead()));
  }

  /** Crosses to a landing if the stretches before and after it each outweigh the crossing. */
  private boolean bridge(Ray query, Ray target, Steps steps, long scoreSoFar) {
    Ray queryEnd = query.skip(steps.onQuery());
    Ray targetEnd = target.skip(steps.onTarget());
    for (Landings.Landing landing : landings.find(queryEnd, targetEnd)) {
      int gap = Math.abs(landing.onQuery() - landing.onTarget());
      long atBest =
          (long) Steps.MATCH * Math.min(landing.onQuery(), landing.onTarget())
              + (long) Steps.GAP_EXTEND * gap;
      if (scoreSoFar + atBest <= 0) {
        continue;
      }
      follow(
          new Lead(
              queryEnd.skip(landing.onQuery()),
              targetEnd.skip(landing.onTarget()),
              beyond.clear()));
      long margin = Math.min(scoreSoFar, beyond.score());
      if (beyond.score() >= LEAST_GAIN
          && margin + atBest > 0
          && cross(query, target, steps, landing, margin)) {
        steps.pushAll(beyond, false);
        return true;
      }
    }
    return false;
  }

  /** Aligns from the last firm match up to a landing, if that costs less than the margin. */
  private boolean cross(Ray query, Ray target, Steps steps, Landings.Landing landing, long margin) {
    int onQuery = steps.onQuery() + landing.onQuery();
    int onTarget = steps.onTarget() + landing.onTarget();
    long before = steps.score();
    Steps loose = traced.clear();
    while (steps.size() > 1
        && (steps.lastOperation() != Cigar.MATCH
            || (steps.lastLength() < FIRM && loose.size() < MAX_LOOSE_RUNS))) {
      loose.push(steps.lastOperation(), steps.lastLength());
      steps.pop(steps.lastLength());
    }
    Alignment crossing =
        crossings.align(
            query.skip(steps.onQuery()).letters(onQuery - steps.onQuery()),
            target.skip(steps.onTarget()).letters(onTarget - steps.onTarget()));
    boolean pays = margin + steps.score() + crossing.score() > before;
    if (pays) {
      steps.pushAll(crossing.runs());
    } else {
      steps.pushAll(loose, true);
    }
    return pays;
  }

  private int commonPrefix(Ray query, Ray target) {
    for (int done = 0; ; done += COMPARED_AT_ONCE) {
      int count =
          Math.min(
              query.copy(done, COMPARED_AT_ONCE, queryCodes),
              target.copy(done, COMPARED_AT_ONCE, targetCodes));
      int equal = 0;
      while (equal < count && (queryCodes[equal] & targetCodes[equal]) != 0) {
        equal++;
      }
      if (equal < COMPARED_AT_ONCE) {
        return done + equal;
      }
    }
  }

  private void checkAbandoned() {
    if (abandoned.getAsBoolean()) {
      throw new CancellationException();
    }
  }
}
