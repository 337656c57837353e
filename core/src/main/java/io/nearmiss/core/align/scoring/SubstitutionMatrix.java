package io.nearmiss.core.align.scoring;

import io.nearmiss.core.sequence.BadSettingException;
import java.util.List;

/**
 * A score for each pair of letters.
 *
 * @param letters the letters of the rows, which are the query's, and of the columns
 * @param scores row by row
 */
public record SubstitutionMatrix(String letters, List<Integer> scores) {
  public SubstitutionMatrix {
    int size = letters.length();
    if (size == 0 || letters.chars().filter(c -> c < 256).distinct().count() != size) {
      throw new BadSettingException("a matrix needs distinct one-byte letters");
    }
    if (scores.size() != size * size) {
      throw new BadSettingException("a matrix needs one score for each pair of its letters");
    }
    if (scores.stream().anyMatch(score -> Math.abs((long) score) > Scoring.MAX_VALUE)) {
      throw new BadSettingException("a matrix's scores must lie within " + Scoring.MAX_VALUE);
    }
    scores = List.copyOf(scores);
  }

  public int score(int row, int column) {
    return scores.get(row * letters.length() + column);
  }
}
