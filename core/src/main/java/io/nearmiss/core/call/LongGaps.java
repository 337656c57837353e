package io.nearmiss.core.call;


import io.nearmiss.core.hit.Cigar;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * The long insertions and deletions of a pile-up's reads. Errors scatter such a gap over several
 * columns, and short reads often end inside it, so columns cannot count it.
 */
final class LongGaps {
  static final int LONG = 8;

  /** Differences with fewer matches between them are parts of one gap. */
  private static final int APART = 10;

  /**
   * A read speaks against a gap only if it spans so much on both sides, and any repeat that it
   * copies.
   */
  private static final int MARGIN = Placer.CLIP;

  private static final int LONGEST_REPEAT = 64;

  /** A whole copy of a gene counts, even beside a few cut or interrupted ones. */
  private static final int SPANNING_WEIGHT = 4;

  private record Row(Placement placement, double weight, List<Edit> gaps) {}

  private final List<Row> rows = new ArrayList<>();
  private final int length;
  private final int copies;

  LongGaps(int haplotypeLength, int copies) {
    length = haplotypeLength;
    this.copies = copies;
  }

  void add(Placement placement, double weight) {
    List<Edit> gaps = new ArrayList<>();
    int i = placement.alignment().queryStart();
    int j = placement.start();
    int fromI = i;
    int fromJ = j;
    int[] runs = placement.alignment().runs();
    for (int run = 0; run < runs.length; run++) {
      int operation = Cigar.operation(runs[run]);
      int count = Cigar.length(runs[run]);
      boolean ends =
          operation == Cigar.MATCH && (count >= APART || run == 0 || run == runs.length - 1);
      if (ends && Math.abs(i - fromI - (j - fromJ)) >= LONG) {
        gaps.add(Edit.of(fromJ, j - fromJ, placement.codes(), fromI, i - fromI));
      }
      i += operation == Cigar.DELETION ? 0 : count;
      j += operation == Cigar.INSERTION ? 0 : count;
      fromI = ends ? i : fromI;
      fromJ = ends ? j : fromJ;
    }
    rows.add(new Row(placement, weight, gaps));
  }

  Weighing.Votes votes(Edit edit) {
    int from = Math.max(0, edit.at() - MARGIN);
    int to =
        Math.min(length, edit.at() + Math.min(LONGEST_REPEAT, Math.abs(edit.growth())) + MARGIN);
    double pro = 0;
    double contra = 0;
    double heaviest = Double.MIN_VALUE;
    int reach = 2 * MARGIN + 2 * Math.abs(edit.growth()) + edit.removed();
    for (Row row : rows) {
      if (row.placement.end() < edit.at() - reach || row.placement.start() > edit.at() + reach) {
        continue;
      }
      boolean shows = row.gaps.stream().anyMatch(gap -> alike(gap, edit));
      if (shows || (row.placement.start() <= from && row.placement.end() >= to)) {
        pro += shows ? row.weight : 0;
        contra += shows ? 0 : row.weight;
        heaviest = Math.max(heaviest, row.weight);
      }
    }
    return new Weighing.Votes(pro / heaviest * copies, contra / heaviest * copies);
  }

  /** For each gap that most reads show, one read's form of it: the plainest of the usual length. */
  List<Edit> common() {
    List<Edit> left = new ArrayList<>(rows.stream().flatMap(row -> row.gaps.stream()).toList());
    List<Edit> common = new ArrayList<>();
    while (!left.isEmpty()) {
      Edit first = left.getFirst();
      List<Edit> forms =
          left.stream()
              .filter(gap -> alike(gap, first))
              .sorted(Comparator.comparingInt(Edit::growth))
              .toList();
      left.removeIf(gap -> alike(gap, first));
      int usual = forms.get(forms.size() / 2).growth();
      Edit plainest =
          Collections.min(
              forms,
              Comparator.<Edit>comparingInt(gap -> Math.abs(gap.growth() - usual))
                  .thenComparingInt(Edit::removed));
      if (votes(plainest).share() > 0.5 && common.stream().noneMatch(gap -> alike(gap, plainest))) {
        common.add(plainest);
      }
    }
    return common;
  }

  /** The places where at least three reads part from the haplotype, and few run on along it. */
  IntStream partings() {
    Set<Integer> parting = new TreeSet<>();
    for (Row row : rows) {
      if (row.placement.clippedLeft()) {
        parting.add(row.placement.start());
      }
      if (row.placement.clippedRight()) {
        parting.add(row.placement.end() - 1);
      }
    }
    return parting.stream().mapToInt(at -> at).filter(this::mostPartAt);
  }

  private boolean mostPartAt(int at) {
    int arriving = 0;
    int leaving = 0;
    int spanning = 0;
    double lead = 0;
    for (Row row : rows) {
      Placement read = row.placement;
      if (read.clippedLeft() && Math.abs(read.start() - at) < MARGIN) {
        arriving++;
        lead += row.weight;
      } else if (read.clippedRight() && Math.abs(read.end() - at) < MARGIN) {
        leaving++;
        lead += row.weight;
      } else if (read.start() <= at - MARGIN && read.end() >= at + MARGIN) {
        spanning++;
        lead -= SPANNING_WEIGHT * row.weight;
      }
    }
    // An inserted element has two sides. One side alone may be the end of a deep amplicon.
    boolean crossed = Math.min(arriving, leaving) == 0 && spanning * copies >= 3;
    return (arriving + leaving) * copies >= 3 && lead > 0 && !crossed;
  }

  private static boolean alike(Edit one, Edit other) {
    double ratio = (double) one.growth() / other.growth();
    // The gap of a tandem repeat may stand anywhere along it.
    int reach = 2 * MARGIN + Math.abs(other.growth());
    return ratio >= 0.5
        && ratio <= 2
        && one.at() <= other.at() + other.removed() + reach
        && other.at() <= one.at() + one.removed() + reach;
  }
}
