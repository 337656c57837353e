package io.nearmiss.core.align.extend;

import io.nearmiss.core.align.Alignment;
import io.nearmiss.core.align.scoring.Gap;
import io.nearmiss.core.align.scoring.Scoring;
import io.nearmiss.core.hit.Cigar;
import io.nearmiss.core.sequence.Alphabet;
import java.util.Arrays;

/** An alignment under construction, as a stack of {@link Cigar} runs, with its extent and score. */
public final class Steps {
  public static final int MATCH = 2;
  public static final int MISMATCH = -4;

  /** A gap of L letters scores {@code GAP_OPEN + L * GAP_EXTEND}. */
  public static final int GAP_OPEN = -4;

  public static final int GAP_EXTEND = -2;

  /** These scores, as an {@link Aligner} takes them. */
  public static final Scoring SCORING =
      new Scoring(
          Alphabet.DNA,
          MATCH,
          MISMATCH,
          null,
          new Gap(-GAP_OPEN - GAP_EXTEND, -GAP_EXTEND),
          new Gap(-GAP_OPEN - GAP_EXTEND, -GAP_EXTEND));

  // What a letter of each operation adds, by its number in BAM.
  private static final int[] ON_QUERY = {0, 1, 0, 0, 0, 0, 0, 1, 1};
  private static final int[] ON_TARGET = {0, 0, 1, 0, 0, 0, 0, 1, 1};
  private static final int[] SCORES = {0, GAP_EXTEND, GAP_EXTEND, 0, 0, 0, 0, MATCH, MISMATCH};
  private static final int[] OPENING = {0, GAP_OPEN, GAP_OPEN, 0, 0, 0, 0, 0, 0};

  private int[] operations = new int[64];
  private int[] lengths = new int[64];
  private int size;
  private int onQuery;
  private int onTarget;
  private long score;

  Steps clear() {
    size = 0;
    onQuery = 0;
    onTarget = 0;
    score = 0;
    return this;
  }

  void push(int operation, int length) {
    if (length == 0) {
      return;
    }
    if (size == 0 || operations[size - 1] != operation) {
      if (size == operations.length) {
        operations = Arrays.copyOf(operations, 2 * size);
        lengths = Arrays.copyOf(lengths, 2 * size);
      }
      operations[size] = operation;
      lengths[size++] = 0;
      score += OPENING[operation];
    }
    grow(operation, length);
  }

  void pushAll(int[] runs) {
    for (int run : runs) {
      push(Cigar.operation(run), Cigar.length(run));
    }
  }

  void pushAll(Steps other, boolean reversed) {
    for (int i = 0; i < other.size; i++) {
      int run = reversed ? other.size - 1 - i : i;
      push(other.operations[run], other.lengths[run]);
    }
  }

  /** Takes letters off the last run, which must have so many. */
  void pop(int length) {
    int operation = lastOperation();
    grow(operation, -length);
    if (lastLength() == 0) {
      score -= OPENING[operation];
      size--;
    }
  }

  int size() {
    return size;
  }

  int operation(int run) {
    return operations[run];
  }

  int length(int run) {
    return lengths[run];
  }

  int lastOperation() {
    return operations[size - 1];
  }

  int lastLength() {
    return lengths[size - 1];
  }

  int onQuery() {
    return onQuery;
  }

  int onTarget() {
    return onTarget;
  }

  long score() {
    return score;
  }

  /** These steps as an alignment that starts at the given letters. */
  Alignment from(int queryStart, int targetStart, Cigar scratch) {
    scratch.clear();
    for (int run = 0; run < size; run++) {
      scratch.add(operations[run], lengths[run]);
    }
    return new Alignment(
        score,
        queryStart,
        queryStart + onQuery,
        targetStart,
        targetStart + onTarget,
        Arrays.copyOf(scratch.runs(), scratch.size()));
  }

  private void grow(int operation, int length) {
    lengths[size - 1] += length;
    onQuery += ON_QUERY[operation] * length;
    onTarget += ON_TARGET[operation] * length;
    score += (long) SCORES[operation] * length;
  }
}
