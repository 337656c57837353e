package io.nearmiss.core.call.model;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.align.extend.Extender;
import io.nearmiss.core.call.evidence.Read;
import io.nearmiss.core.call.evidence.Segment;
import io.nearmiss.core.hit.Cigar;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A read aligned to a haplotype. */
public final class Placement {
  /**
   * One end of the alignment.
   *
   * @param firm where on the haplotype its last long match ends; what follows may match by chance
   * @param firmInRead the same place in the read
   * @param tail the record's bases beyond the local alignment
   * @param adapter whether those are so few, for a long read, that they may be adapter and barcode
   * @param clipped whether read and haplotype both go on, but differ
   */
  public record End(int firm, int firmInRead, int tail, boolean adapter, boolean clipped) {
    /** Whether the record goes on with bases that are not the haplotype's. */
    boolean parts() {
      return adapter || clipped;
    }
  }

  public final Read read;
  public final Alignment alignment;
  public final End left;
  public final End right;

  /** What would turn the haplotype into the read, in order, and where each starts in the read. */
  final Edit[] edits;

  final int[] inRead;

  /** Chance matches may split a large gap, so each of these takes in the gaps beside it. */
  final Edit[] largeGaps;

  /** Takes a local alignment, and has the placer carry it on to the haplotype's ends. */
  Placement(Read read, Alignment local, Placer placer, boolean assembly) {
    this.read = read;
    left = end(local, placer.length(), -1, assembly);
    right = end(local, placer.length(), 1, assembly);
    alignment = placer.forceEnds(read.codes, local, !left.adapter, !right.adapter, false);
    List<Integer> starts = new ArrayList<>();
    edits = differences(alignment, read.codes, starts).toArray(Edit[]::new);
    inRead = new int[edits.length];
    Arrays.setAll(inRead, starts::get);
    largeGaps = joinGaps();
  }

  /** The edits that would turn an alignment's target into its query. */
  public static List<Edit> differences(Alignment alignment, byte[] query) {
    return differences(alignment, query, new ArrayList<>());
  }

  /** The same, and adds to a list where each lies in the query. */
  public static List<Edit> differences(Alignment alignment, byte[] query, List<Integer> starts) {
    List<Edit> edits = new ArrayList<>();
    int i = alignment.queryStart();
    int j = alignment.targetStart();
    for (int run : alignment.runs()) {
      int operation = Cigar.operation(run);
      for (int n = 0; operation == Cigar.MISMATCH && n < Cigar.length(run); n++) {
        edits.add(Edit.substitution(j + n, query[i + n]));
        starts.add(i + n);
      }
      if (operation == Cigar.INSERTION || operation == Cigar.DELETION) {
        edits.add(Edit.of(j, Cigar.onTarget(run), query, i, i + Cigar.onQuery(run)));
        starts.add(i);
      }
      i += Cigar.onQuery(run);
      j += Cigar.onTarget(run);
    }
    return edits;
  }

  public int start() {
    return alignment.targetStart();
  }

  public int end() {
    return alignment.targetEnd();
  }

  /** How many of its two ends are clipped. */
  public int clips() {
    return (left.clipped ? 1 : 0) + (right.clipped ? 1 : 0);
  }

  /** As a {@link Votes.Vote} has it. */
  public int strand() {
    return read.isForward() ? Votes.FORWARD : Votes.REVERSE;
  }

  /** Bases beside a large gap may match by chance, on its wrong side. */
  boolean hasLargeGapNear(int at) {
    for (Edit gap : largeGaps) {
      if (at >= gap.at() - Parameters.LARGE && at < gap.end() + Parameters.LARGE) {
        return true;
      }
    }
    return false;
  }

  /** The number of edits that lie wholly before a position. */
  int firstEditFrom(int position) {
    int low = 0;
    for (int high = edits.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (edits[middle].at() < position) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Where the read stands at a position of the haplotype, before any insertion there. */
  int inReadAt(int position) {
    int last = firstEditFrom(position) - 1;
    return last < 0
        ? alignment.queryStart() + position - start()
        : inRead[last] + edits[last].added().length() + Math.max(0, position - edits[last].end());
  }

  private Edit[] joinGaps() {
    List<Edit> joined = new ArrayList<>(0);
    for (int first = 0, last; first < edits.length; first = last + 1) {
      last = first;
      int growth = edits[first].growth();
      for (int n = first + 1; growth != 0 && n < edits.length; n++) {
        int apart = edits[n].at() - edits[last].end();
        if (apart >= 2 * Parameters.LARGE) {
          break;
        }
        if (edits[n].growth() != 0 && (apart < Parameters.LARGE / 2 || edits[n].isLarge())) {
          growth += edits[n].growth();
          last = n;
        }
      }
      if (Math.abs(growth) >= Parameters.LARGE) {
        int at = edits[first].at();
        joined.add(
            Edit.of(
                at,
                edits[last].end() - at,
                read.codes,
                inRead[first],
                inRead[last] + edits[last].added().length()));
      }
    }
    return joined.toArray(Edit[]::new);
  }

  private End end(Alignment local, int length, int step, boolean assembly) {
    int i = step < 0 ? local.queryStart() : local.queryEnd();
    int j = step < 0 ? local.targetStart() : local.targetEnd();
    int tail = step < 0 ? read.before() + i : read.segment.recordLength() - read.before() - i;
    int room = step < 0 ? j : length - j;
    boolean parts = tail > Parameters.READ_END && room > 0;
    boolean adapter =
        parts
            && !assembly
            && tail <= Parameters.ADAPTER
            && read.segment.recordLength() > Segment.SHORT_READ;
    boolean clipped =
        !adapter
            && room > Placer.FORCED_END
            && knownBases(i, step) >= Parameters.LARGE / 2
            && tail >= Parameters.LARGE;
    int[] runs = local.runs();
    for (int n = 0; parts && n < Math.min(Extender.MAX_LOOSE_RUNS, runs.length - 1); n++) {
      int run = runs[step < 0 ? n : runs.length - 1 - n];
      if (Cigar.operation(run) == Cigar.MATCH && Cigar.length(run) >= Extender.FIRM) {
        break;
      }
      i -= step * Cigar.onQuery(run);
      j -= step * Cigar.onTarget(run);
    }
    return new End(j, i, tail, adapter, clipped);
  }

  /** Of the first bases beyond an end. A scaffold's Ns, or a tail of no quality, are no break. */
  private int knownBases(int from, int step) {
    int known = 0;
    for (int n = 0; n < Parameters.LARGE; n++) {
      int i = step < 0 ? from - 1 - n : from + n;
      known += i >= 0 && i < read.grades.length && read.grades[i] > 0 ? 1 : 0;
    }
    return known;
  }
}
