package io.nearmiss.core.align.scoring;

/** The best score, and where the first alignment that has it ends. */
public record Score(long value, int queryEnd, int targetEnd) {
  /** The higher score; of equal ones, the earlier end in the query and then in the target. */
  public Score or(Score other) {
    if (value != other.value) {
      return value > other.value ? this : other;
    }
    if (queryEnd != other.queryEnd) {
      return queryEnd < other.queryEnd ? this : other;
    }
    return targetEnd <= other.targetEnd ? this : other;
  }

  public Score moved(int rows, int columns) {
    return new Score(value, queryEnd + rows, targetEnd + columns);
  }
}
