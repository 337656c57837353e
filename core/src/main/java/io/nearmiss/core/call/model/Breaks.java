package io.nearmiss.core.call.model;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.call.evidence.Read;
import io.nearmiss.core.call.model.Masks.Observed;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds where single reads leave a haplotype, and where they return to it. */
final class Breaks {
  private static final int NOWHERE = -1;

  /** A clipped tail is placed by fewer bases than a read, since it is sought on one haplotype. */
  private static final int LEAST_TAIL_SCORE = 28;

  /** Pieces that are further apart in a record are separate copies. */
  private static final int LONGEST_INSERTION = 30_000;

  /**
   * @param reads the parts of the record that show it
   * @param leave the last place at which the read can have left the haplotype, if that is seen
   * @param back the first at which it can have returned, if that is seen
   * @param slack the bases before the one and after the other that repeat each other
   * @param growth how many bases the read has more than the haplotype, if both are seen
   * @param draft the edit with its bases, if they are known
   */
  record Break(
      List<Observed> reads, int leave, int back, int slack, int growth, @Nullable Edit draft) {
    static Break half(Observed read, int leave, int back) {
      return new Break(List.of(read), leave, back, 0, 0, null);
    }

    boolean leaves() {
      return leave != NOWHERE;
    }

    boolean isClosed() {
      return leave != NOWHERE && back != NOWHERE;
    }

    int place() {
      return isClosed() ? Math.min(leave, back) : Math.max(leave, back);
    }
  }

  /** An aligned stretch of a record: {@code [from, to)} there, and its span on the haplotype. */
  private record Piece(
      Observed read,
      int from,
      int to,
      int start,
      int end,
      boolean clippedLeft,
      boolean clippedRight) {}

  private final Haplotype haplotype;
  private final List<Break> breaks = new ArrayList<>();

  private Breaks(Haplotype haplotype) {
    this.haplotype = haplotype;
  }

  static List<Break> of(Pile pile) {
    var finder = new Breaks(pile.haplotype);
    List<Observed> all = pile.observed;
    for (int from = 0, to = 0; from < all.size(); from = to) {
      long name = all.get(from).segment().molecule();
      while (to < all.size() && all.get(to).segment().molecule() == name) {
        to++;
      }
      for (boolean forward : new boolean[] {true, false}) {
        List<Piece> pieces = new ArrayList<>();
        for (Observed read : all.subList(from, to)) {
          if (read.placement().read.isForward() == forward) {
            finder.addGaps(read);
            pieces.add(pieceOf(read));
          }
        }
        finder.join(finder.withTails(pieces));
      }
    }
    return finder.breaks;
  }

  private static Piece pieceOf(Observed read) {
    Placement placement = read.placement();
    Placement.End left = placement.left;
    Placement.End right = placement.right;
    int before = placement.read.before();
    return new Piece(
        read,
        before + left.firmInRead(),
        before + right.firmInRead(),
        left.firm(),
        right.firm(),
        left.clipped() && !(read.amplicon() && left.tail() <= Parameters.ADAPTER),
        right.clipped() && !(read.amplicon() && right.tail() <= Parameters.ADAPTER));
  }

  /** A scaffold's Ns may be more or fewer than the bases that they stand for. */
  private void addGaps(Observed read) {
    Placement placement = read.placement();
    for (Edit gap : placement.largeGaps) {
      if (ErrorModel.grade(
              placement.read, placement.inReadAt(gap.at()) + gap.added().length() / 2, gap)
          > 0) {
        int slack = gap.slack(haplotype.codes);
        breaks.add(new Break(List.of(read), gap.at() + slack, gap.end(), slack, gap.growth(), gap));
      }
    }
  }

  /** Adds the tails that lie elsewhere on the haplotype, and are too short to be hits. */
  private List<Piece> withTails(List<Piece> pieces) {
    List<Piece> all = new ArrayList<>(pieces);
    for (Piece piece : pieces) {
      Read read = piece.read.placement().read;
      int before = read.before();
      Placement placement = piece.read.placement();
      if (placement.left.parts()) {
        addTail(piece, 0, piece.from - before, all);
      }
      if (placement.right.parts()) {
        addTail(piece, piece.to - before, read.codes.length, all);
      }
    }
    all.sort(Comparator.comparingInt(Piece::from));
    return all;
  }

  private void addTail(Piece piece, int from, int to, List<Piece> all) {
    Read read = piece.read.placement().read;
    int origin = read.before() + from;
    Alignment tail =
        haplotype.placer.local(Arrays.copyOfRange(read.codes, from, to), LEAST_TAIL_SCORE);
    if (tail != null) {
      int start = origin + tail.queryStart();
      int end = origin + tail.queryEnd();
      int middle = (start + end) / 2;
      if (all.stream().noneMatch(other -> other.from <= middle && middle < other.to)) {
        all.add(
            new Piece(piece.read, start, end, tail.targetStart(), tail.targetEnd(), false, false));
      }
    }
  }

  /** Takes one record's pieces in order. Where one reaches an end of the gene, a copy ends. */
  private void join(List<Piece> pieces) {
    boolean joined = false;
    for (int n = 0; n < pieces.size(); n++) {
      Piece piece = pieces.get(n);
      if (piece.clippedLeft && !joined) {
        breaks.add(Break.half(piece.read, NOWHERE, piece.start));
      }
      Piece next = pieces.get(Math.min(n + 1, pieces.size() - 1));
      joined =
          n + 1 < pieces.size()
              && next.read.segment().recordLength() == piece.read.segment().recordLength()
              && next.to > piece.to
              && next.from - piece.to <= LONGEST_INSERTION
              && piece.end < haplotype.codes.length - Parameters.LARGE
              && next.start > Parameters.LARGE;
      if (joined) {
        close(piece, next);
      } else if (piece.clippedRight) {
        breaks.add(Break.half(piece.read, piece.end, NOWHERE));
      }
    }
  }

  private void close(Piece piece, Piece next) {
    int between = next.from - piece.to;
    int growth = between - (next.start - piece.end);
    if (Math.abs(growth)
        < Parameters.LARGE + Math.max(0, Math.min(between, next.start - piece.end)) / 10) {
      return;
    }
    int leave = piece.end;
    int back = next.start - Math.min(0, between);
    Read read = piece.read.placement().read;
    int from = piece.to - read.before();
    Edit draft = null;
    if (back <= haplotype.codes.length && from + between <= read.codes.length) {
      String added =
          Edit.letters(read.codes, from, from + Math.max(0, between))
              + Edit.letters(haplotype.codes, Math.min(back, leave), leave);
      draft = new Edit(leave, Math.max(0, back - leave), added);
    }
    int earlier = between > 0 ? 0 : agreeing(leave - 1, back - 1, -1);
    int later = between > 0 ? 0 : agreeing(leave, back, 1);
    int slack = earlier + later + Math.max(0, leave - back);
    breaks.add(
        new Break(
            List.of(piece.read, next.read), leave + later, back - earlier, slack, growth, draft));
  }

  /** For how many bases the haplotype reads the same from two places. */
  private int agreeing(int one, int other, int step) {
    byte[] codes = haplotype.codes;
    int count = 0;
    for (int i = one, j = other;
        Math.min(i, j) >= 0 && Math.max(i, j) < codes.length && (codes[i] & codes[j]) != 0;
        i += step, j += step) {
      count++;
    }
    return count;
  }
}
