package io.nearmiss.core.call.model;

import io.nearmiss.core.call.evidence.Grades;
import io.nearmiss.core.call.evidence.Read;
import java.util.Arrays;
import java.util.List;

/**
 * How the sequencer errs, which gives P(read | haplotype). Each grade of base has its own rates of
 * substitutions, deletions and insertions, and a gap's rate grows with the square of the length of
 * its homopolymer. A cost is the natural log of the odds against an error.
 */
public final class ErrorModel {
  /** A contig has no errors to measure. These costs only rank haplotypes. */
  public static final ErrorModel ASSEMBLY = new ErrorModel(true);

  /** The rates that qualities promise, by grade, weigh as much as so many bases of the reads. */
  private static final double PRIOR_BASES = 300;

  private static final double[] PROMISED = {0.2, 0.05, 0.01, 0.001};

  /** The mean of the squared length of a homopolymer, for each base of random DNA. */
  private static final double MEAN_SQUARE = 5.0 / 3;

  private static final double MOST_GAPS = 0.4;
  private static final double FURTHER_GAP_BASE = 1.2;
  private static final double RANDOM_BASE = Math.log(4);
  private static final double PARALOGUE_BASE =
      Math.log(3 * (1 - Parameters.PARALOGUE) / Parameters.PARALOGUE);
  private static final int LONGEST_RUN = 24;

  private static final int SUBSTITUTION = 0;
  private static final int DELETION = 1;
  private static final int INSERTION = 2;

  /** By kind, grade and length of homopolymer. */
  private final double[][][] costs = new double[3][Grades.COUNT][LONGEST_RUN + 1];

  private int bestGrade = 1;

  private ErrorModel(boolean assembly) {
    for (int kind = 0; assembly && kind < costs.length; kind++) {
      for (int grade = 1; grade < Grades.COUNT; grade++) {
        Arrays.fill(costs[kind][grade], kind == SUBSTITUTION ? 6 : 7);
      }
    }
  }

  /** Takes the differences of some alignments for errors. */
  public static ErrorModel measuredOn(List<Placement> placements) {
    double[] bases = new double[Grades.COUNT];
    double[][] errors = new double[3][Grades.COUNT];
    for (Placement placement : placements) {
      byte[] grades = placement.read.grades;
      for (int i = placement.alignment.queryStart(); i < placement.alignment.queryEnd(); i++) {
        bases[grades[i]]++;
      }
      for (int n = 0; n < placement.edits.length; n++) {
        Edit edit = placement.edits[n];
        errors[kindOf(edit)][grade(placement.read, placement.inRead[n], edit)] +=
            edit.isLarge() ? 0 : 1;
      }
    }
    var model = new ErrorModel(false);
    for (int kind = 0; kind < errors.length; kind++) {
      for (int grade = 1; grade < Grades.COUNT; grade++) {
        model.bestGrade = bases[grade] > 0 ? grade : model.bestGrade;
        double promised = PROMISED[grade] / (kind == SUBSTITUTION ? 1 : 2);
        double rate = (errors[kind][grade] + PRIOR_BASES * promised) / (bases[grade] + PRIOR_BASES);
        for (int run = 1; run <= LONGEST_RUN; run++) {
          double chance =
              Math.min(MOST_GAPS, kind == SUBSTITUTION ? rate / 3 : rate * run * run / MEAN_SQUARE);
          model.costs[kind][grade][run] =
              Math.log((1 - chance) / chance) + (kind == INSERTION ? RANDOM_BASE : 0);
        }
      }
    }
    return model;
  }

  /** The log odds that a haplotype gave rise to a read, against chance. */
  public double logLikelihood(Placement placement, byte[] haplotype) {
    double sum =
        Parameters.ALIGNED_BASE
                * (placement.alignment.queryEnd() - placement.alignment.queryStart())
            - Parameters.CLIP_COST * placement.clips();
    for (int n = 0; n < placement.edits.length; n++) {
      Edit edit = placement.edits[n];
      int grade = grade(placement.read, placement.inRead[n], edit);
      double unaligned =
          Parameters.ALIGNED_BASE * (grade == 0 || edit.isLarge() ? edit.added().length() : 0);
      sum -= unaligned + (edit.isLarge() ? 2 * Parameters.CLIP_COST : cost(edit, haplotype, grade));
    }
    return sum;
  }

  /** The log odds that a read's substitutions and clips are those of a paralogue. */
  double oddsOfARelative(Placement placement, byte[] haplotype) {
    double odds = Math.log(1 - Parameters.PARALOGUE) * (placement.end() - placement.start());
    odds += Parameters.CLIP_COST / 2 * placement.clips();
    for (int n = 0; n < placement.edits.length; n++) {
      Edit edit = placement.edits[n];
      double cost =
          edit.isSubstitution() && haplotype[edit.at()] != 0
              ? cost(edit, haplotype, grade(placement.read, placement.inRead[n], edit))
              : 0;
      odds += Math.max(0, cost - PARALOGUE_BASE);
    }
    return odds;
  }

  /** The log odds that a read comes from the haplotype with a small edit, rather than without. */
  double favour(Placement placement, byte[] haplotype, Edit edit) {
    int from = Math.max(placement.start(), edit.at() - Parameters.READ_END);
    int to = Math.min(placement.end(), edit.end() + edit.slack(haplotype) + Parameters.READ_END);
    int first = placement.firstEditFrom(from);
    int last = placement.firstEditFrom(to);
    if (first == last) {
      Edit undoing = Edit.of(edit.at(), edit.added().length(), haplotype, edit.at(), edit.end());
      int grade = grade(placement.read, placement.inReadAt(edit.at()), undoing);
      return -cost(undoing, edit.repeats(haplotype), grade);
    }
    if (first + 1 == last && placement.edits[first].equals(edit)) {
      return cost(edit, haplotype, grade(placement.read, placement.inRead[first], edit));
    }
    int readFrom = placement.inReadAt(from);
    int readTo = placement.inReadAt(to);
    if (Math.abs(readTo - readFrom - (to - from)) >= Parameters.LARGE) {
      return 0;
    }
    return leastCost(placement.read, readFrom, readTo, Arrays.copyOfRange(haplotype, from, to))
        - leastCost(placement.read, readFrom, readTo, edit.applyWithin(haplotype, from, to));
  }

  /** The cost of an error in the best grade of base that the reads have. */
  double costAtBest(Edit error, byte[] haplotype) {
    return cost(error, haplotype, bestGrade);
  }

  private double cost(Edit error, byte[] haplotype, int grade) {
    return cost(error, error.isSubstitution() ? 1 : error.repeats(haplotype), grade);
  }

  private double cost(Edit error, int repeats, int grade) {
    int kind = kindOf(error);
    int further = Math.max(0, Math.abs(error.growth()) - 1);
    return grade == 0
        ? 0
        : costs[kind][grade][Math.min(repeats, LONGEST_RUN)] + further * furtherCost(kind);
  }

  /** Aligns a stretch of a read to a whole template, by Gotoh's recurrence with these costs. */
  private double leastCost(Read read, int from, int to, byte[] template) {
    int[] runs = new int[template.length];
    for (int start = 0, end = 0; start < template.length; start = end) {
      while (end < template.length && template[end] == template[start]) {
        end++;
      }
      Arrays.fill(runs, start, end, Math.min(end - start, LONGEST_RUN - 1));
    }
    double[] best = new double[template.length + 1];
    double[] inserting = new double[template.length + 1];
    Arrays.fill(best, 1, best.length, Double.POSITIVE_INFINITY);
    Arrays.fill(inserting, Double.POSITIVE_INFINITY);
    for (int i = from; ; i++) {
      double[] deletion = costs[DELETION][Math.max(1, gradeOfGap(read, i))];
      double deleting = Double.POSITIVE_INFINITY;
      for (int j = 0; j < template.length; j++) {
        deleting = least(best[j] + deletion[runs[j]], deleting + FURTHER_GAP_BASE);
        best[j + 1] = least(best[j + 1], deleting);
      }
      if (i == to) {
        return best[template.length];
      }
      byte base = read.codes[i];
      double[] insertion = costs[INSERTION][Math.max(1, read.grades[i])];
      double mismatch = costs[SUBSTITUTION][read.grades[i]][1];
      for (int j = template.length; j >= 0; j--) {
        int run = j < template.length && template[j] == base ? runs[j] + 1 : 1;
        inserting[j] = least(best[j] + insertion[run], inserting[j] + furtherCost(INSERTION));
        best[j] =
            j == 0
                ? inserting[j]
                : least(inserting[j], best[j - 1] + (template[j - 1] == base ? 0 : mismatch));
      }
    }
  }

  /** Quicker than {@code Math.min}, which must mind NaN. */
  private static double least(double one, double other) {
    return one < other ? one : other;
  }

  private static double furtherCost(int kind) {
    return FURTHER_GAP_BASE + (kind == INSERTION ? RANDOM_BASE : 0);
  }

  private static int kindOf(Edit error) {
    return error.growth() == 0 ? SUBSTITUTION : error.growth() < 0 ? DELETION : INSERTION;
  }

  /** That of the read's base at which an error starts. */
  static int grade(Read read, int index, Edit error) {
    return error.added().isEmpty()
        ? gradeOfGap(read, index)
        : read.grades[Math.min(index, read.grades.length - 1)];
  }

  private static int gradeOfGap(Read read, int next) {
    return Math.min(
        read.grades[Math.max(0, next - 1)], read.grades[Math.min(next, read.grades.length - 1)]);
  }
}
