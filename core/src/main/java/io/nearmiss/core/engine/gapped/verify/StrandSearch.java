package io.nearmiss.core.engine.gapped.verify;

import io.nearmiss.core.align.AlignAlgorithm;
import io.nearmiss.core.align.Aligner;
import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.align.extend.Extender;
import io.nearmiss.core.align.scoring.AlignMode;
import io.nearmiss.core.align.scoring.AlignSpec;
import io.nearmiss.core.align.scoring.Scoring;
import io.nearmiss.core.backend.Backend;
import io.nearmiss.core.engine.gapped.seed.SeedPlan;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.Bases;
import io.nearmiss.core.sequence.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds the hits of one strand of one read. It takes the seeds in order along the read and then the
 * reference, and extends each that has an anchor which no earlier hit covers. One thread at a time.
 */
public final class StrandSearch {
  /** Beyond so many CIGAR runs of one strand, hits are aligned again when they are written. */
  public static final long MAX_KEPT_RUNS = 1 << 22;

  private final SeedPlan plan;
  private final Reference reference;
  private final IntFunction<Bases> targets;
  final Extender extender;
  private final Anchors anchors;
  private final HitGrid grid;
  private final long maxKeptRuns;
  private final List<FoundHit> hits = new ArrayList<>();
  private Function<Extender.Seed, Alignment> extension;
  private @Nullable Aligner byEdits;
  private Bases query = Bases.of(new byte[0]);
  private boolean reverse;
  private long keptRuns;

  public StrandSearch(
      SeedPlan plan,
      Reference reference,
      IntFunction<Bases> targets,
      Extender extender,
      long maxKeptRuns) {
    this.plan = plan;
    this.reference = reference;
    this.targets = targets;
    this.extender = extender;
    this.maxKeptRuns = maxKeptRuns;
    extension = extender::extend;
    anchors = new Anchors(plan);
    grid = new HitGrid(plan.k() + 1);
  }

  public void extendSeedsWith(Function<Extender.Seed, Alignment> other) {
    extension = other;
  }

  public void open(Bases read, boolean isReverse) {
    query = read;
    reverse = isReverse;
    keptRuns = 0;
    hits.clear();
    grid.clear();
  }

  Bases query() {
    return query;
  }

  /** The hits so far, in the order in which they were found. Some may lie inside others. */
  public List<FoundHit> hits() {
    return hits;
  }

  /** Follows one seed. No later one may lie before it on the strand. */
  public void followSeed(int start, long position) {
    int behind = start - plan.window();
    if (coveredUpTo(start, position, behind) < position) {
      examine(start, position, behind);
    }
  }

  /** Whether the newest hit covers all the anchors that a k-mer can have in a sequence. */
  public boolean lastHitCovers(int start, int sequence) {
    return !hits.isEmpty()
        && coveredUpTo(hits.getLast(), start, reference.start(sequence)) == reference.end(sequence);
  }

  /** Those that no other contains. */
  public List<FoundHit> finish() {
    if (hits.size() < 2) {
      return hits;
    }
    hits.sort(
        Comparator.<FoundHit>comparingInt(hit -> hit.queryStart)
            .thenComparingLong(hit -> hit.targetStart - hit.targetEnd - hit.queryEnd));
    grid.clear();
    List<FoundHit> outer = new ArrayList<>();
    for (FoundHit hit : hits) {
      if (grid.near(hit.targetStart, hit.queryStart).stream()
          .noneMatch(other -> other.contains(hit))) {
        grid.add(hit);
        outer.add(hit);
      }
    }
    return outer;
  }

  /**
   * The last position up to which one hit covers every anchor that a seed of this k-mer can have,
   * from this position on; or -1. No anchor's middle lies within half a window of a sequence's end.
   */
  long coveredUpTo(int start, long position, int behind) {
    List<FoundHit> near = grid.near(position, behind);
    for (int i = 0; i < near.size(); i++) {
      long last = coveredUpTo(near.get(i), start, position);
      if (last >= position) {
        return last;
      }
    }
    return -1;
  }

  private long coveredUpTo(FoundHit hit, int start, long position) {
    int half = (plan.window() + 1) / 2;
    long sequenceStart = reference.start(hit.sequence);
    long sequenceEnd = reference.end(hit.sequence);
    long first =
        hit.targetStart - sequenceStart < half
            ? sequenceStart
            : hit.targetStart + half - plan.length();
    long last = sequenceEnd - hit.targetEnd < half ? sequenceEnd : hit.targetEnd - half;
    boolean inside =
        first <= position
            && (hit.queryStart < half || start + plan.length() - half >= hit.queryStart - plan.k())
            && (query.length() - hit.queryEnd < half || start + half <= hit.queryEnd + plan.k());
    return inside ? last : -1;
  }

  /** Makes hits until all of a seed's anchors are covered, and says whether it has any. */
  boolean examine(int start, long position, int behind) {
    int sequence = reference.sequenceAt(position);
    Bases target = targets.apply(sequence);
    int onTarget = (int) (position - reference.start(sequence));
    anchors.load(query, start);
    if (!anchors.exist(target, onTarget)) {
      return false;
    }
    Bases read = query;
    boolean[] extended = {false};
    anchors.list(
        (edits, diagonal, least, most) -> {
          for (long after = least; after <= most; ) {
            long queryMiddle = 2 * (start + plan.length() + after) - plan.window();
            long targetMiddle = 2 * (position + plan.length() + after + diagonal) - plan.window();
            long reach = reachOfAnyHit(queryMiddle, targetMiddle, behind);
            if (reach < 0 && !extended[0]) {
              extended[0] = true;
              reach =
                  keepIfCovering(
                      sequence,
                      () ->
                          extension.apply(
                              new Extender.Seed(read, start, target, onTarget, plan.length())),
                      queryMiddle,
                      targetMiddle);
            }
            if (reach < 0) {
              int queryEnd = start + plan.length() + (int) after;
              int targetStart = onTarget - anchors.targetLettersBefore((int) after, edits);
              int targetEnd = onTarget + plan.length() + (int) after + diagonal;
              reach =
                  keepIfCovering(
                      sequence,
                      () -> extendWindow(read, queryEnd, target, targetStart, targetEnd),
                      queryMiddle,
                      targetMiddle);
            }
            if (reach < 0) {
              throw new IllegalStateException("an anchor lies outside its own alignment");
            }
            after += reach + 1;
          }
        });
    return true;
  }

  private long reachOfAnyHit(long queryHalves, long targetHalves, int behind) {
    long reach = -1;
    for (FoundHit hit : grid.near(targetHalves / 2, behind)) {
      reach = Math.max(reach, hit.reachFrom(queryHalves, targetHalves, plan.k()));
    }
    return reach;
  }

  private long keepIfCovering(
      int sequence, Supplier<Alignment> aligning, long queryHalves, long targetHalves) {
    Alignment alignment = aligning.get();
    var hit = new FoundHit(sequence, reference.start(sequence), reverse, alignment, aligning);
    long reach = hit.reachFrom(queryHalves, targetHalves, plan.k());
    if (reach >= 0) {
      hits.add(hit);
      grid.add(hit);
      keptRuns += alignment.runs().length;
      if (keptRuns > maxKeptRuns) {
        hit.forgetAlignment();
      }
    }
    return reach;
  }

  /**
   * For an anchor that the best-scoring extension leaves out: extends its own alignment instead.
   */
  private Alignment extendWindow(
      Bases read, int queryEnd, Bases target, int targetStart, int targetEnd) {
    if (byEdits == null) {
      byEdits =
          new Aligner(
              new AlignSpec(AlignMode.GLOBAL, Scoring.unitCosts(Alphabet.DNA)),
              AlignAlgorithm.AUTO,
              Backend.SCALAR);
    }
    int i = queryEnd - plan.window();
    int j = targetStart;
    int[] runs = byEdits.align(read.letters(i, queryEnd), target.letters(j, targetEnd)).runs();
    int from = 0;
    for (; Cigar.operation(runs[from]) != Cigar.MATCH; from++) {
      i += Cigar.operation(runs[from]) == Cigar.DELETION ? 0 : Cigar.length(runs[from]);
      j += Cigar.operation(runs[from]) == Cigar.INSERTION ? 0 : Cigar.length(runs[from]);
    }
    int to = runs.length;
    while (Cigar.operation(runs[to - 1]) != Cigar.MATCH) {
      to--;
    }
    return extender.extend(read, i, target, j, Arrays.copyOfRange(runs, from, to));
  }
}
