package io.nearmiss.core.call.allele;

import io.nearmiss.core.panel.Change;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One allele of a gene in one sample.
 *
 * @param target the panel sequence that is most like the consensus
 * @param depth the mean number of this row's reads over a base of the target
 * @param coverage the share of the target that the consensus spans, in per cent
 * @param identity of the consensus against the target where it spans it, in per cent
 * @param share this row's per cent of the molecules of its gene and that gene's relatives; null in
 *     calls that an earlier release stored
 * @param changes the established differences of most molecules, along the target
 * @param mixed the changes that only some molecules have. One that most have is in both lists
 * @param protein what the changes do to a coding target, or null if that is not settled
 * @param unsettled the stretches of the target whose bases the reads do not establish
 * @param alternatives targets that the reads cannot tell from this one
 * @param locations in an assembly, each copy as {@code contig:start-end:strand}
 * @param linked other rows' targets that lie on the same long reads or contigs
 * @param consensus along the whole target, with unsettled bases in lower case and N for no reads
 * @param depths the mean depth in each of up to {@link #DEPTH_BINS} equal parts of the target
 * @param amplicons the depth of each amplicon of the primers that were given
 * @param pileUp the columns in and around each change and each disputed base, along the target
 */
public record Call(
    int target,
    Status status,
    long reads,
    double depth,
    double coverage,
    double identity,
    @Nullable Double share,
    List<Change> changes,
    List<Change> mixed,
    @Nullable Protein protein,
    List<Span> unsettled,
    List<Integer> alternatives,
    List<String> locations,
    List<Integer> linked,
    String consensus,
    float[] depths,
    Map<String, Integer> amplicons,
    List<Column> pileUp) {

  public static final int DEPTH_BINS = 100;

  /** How sure a call is, surest first. */
  public enum Status {
    /** The reads establish this very sequence, whole and unbroken. */
    EXACT,
    /** They establish differences from it. */
    VARIANT,
    /** Some of the molecules have a change that the others lack. */
    MIXED,
    /** The gene is there, but the reads do not settle its bases yet. */
    UNRESOLVED,
    /** The reads cover less of the target than a gene must have. */
    PARTIAL
  }

  /** What becomes of a coding target's protein. */
  public enum Protein {
    SAME,
    CHANGED,
    BROKEN
  }

  /** Bases of the target; 0-based and half-open. */
  public record Span(int start, int end) {}

  /**
   * What the reads show at one base of the target.
   *
   * @param position 1-based
   * @param inserted the reads that have further bases after this one
   */
  public record Column(
      int position, char base, int a, int c, int g, int t, int deleted, int inserted) {}

  /** Whether the reads establish all of the target's bases {@code [start, end)}, changed or not. */
  public boolean settles(int start, int end) {
    return unsettled.stream().noneMatch(span -> span.start < end && start < span.end);
  }

  public boolean isPartial() {
    return status == Status.PARTIAL;
  }

  /** The changes of most molecules, and then the mixed ones. */
  public Stream<Change> allChanges() {
    return Stream.concat(changes.stream(), mixed.stream());
  }

  /** The same call, with what its changes do to the protein. */
  public Call withEffects(List<Change> ofMost, List<Change> ofSome, @Nullable Protein whole) {
    return with(share, ofMost, ofSome, whole, linked);
  }

  /** The same call, with its place among the sample's other rows. */
  public Call among(double percent, List<Integer> neighbours) {
    return with(percent, changes, mixed, protein, neighbours);
  }

  private Call with(
      @Nullable Double share,
      List<Change> changes,
      List<Change> mixed,
      @Nullable Protein protein,
      List<Integer> linked) {
    return new Call(
        target,
        status,
        reads,
        depth,
        coverage,
        identity,
        share,
        changes,
        mixed,
        protein,
        unsettled,
        alternatives,
        locations,
        linked,
        consensus,
        depths,
        amplicons,
        pileUp);
  }
}
