package io.nearmiss.core.align.sweep;

import io.nearmiss.core.sequence.Alphabet;

/**
 * Lengths of common subsequences, 64 rows at a time. Bit i of {@code level} is set where row i
 * scores the same as the row above, and the carry of one addition is the step from a column to the
 * next.
 */
public final class LcsSweep implements Sweep {
  private final LetterMasks masks;

  public LcsSweep(Alphabet alphabet) {
    masks = new LetterMasks(alphabet);
  }

  @Override
  public Edge down(byte[] rows, byte[] columns, Edge top, Goal goal) {
    byte[] steps = new byte[columns.length];
    for (int j = 0; j < Math.min(top.length() - 1, steps.length); j++) {
      steps[j] = (byte) (top.scores()[j + 1] - top.scores()[j]);
    }
    for (int row = 0; row < rows.length; row += Long.SIZE) {
      cross(masks.of(rows, row, Math.min(Long.SIZE, rows.length - row)), columns, steps);
    }
    long[] scores = new long[columns.length + 1];
    scores[0] = top.scores()[0];
    for (int j = 0; j < steps.length; j++) {
      scores[j + 1] = scores[j] + steps[j];
    }
    return new Edge(scores, scores);
  }

  /** Rows past the last match nothing, so they pass the carry on unchanged. */
  private static void cross(long[] masks, byte[] columns, byte[] steps) {
    long level = -1;
    for (int j = 0; j < columns.length; j++) {
      long matched = level & masks[columns[j] & 0xff];
      long sum = level + matched + steps[j];
      steps[j] = (byte) ((matched | (level & ~sum)) >>> 63);
      level = sum | (level - matched);
    }
  }
}
