package io.nearmiss.core.align.scoring;

import io.nearmiss.core.sequence.Alphabet;
import io.nearmiss.core.sequence.BadSettingException;
import org.jspecify.annotations.Nullable;

/**
 * The score of each column of an alignment. Higher is better; costs are scores below zero.
 *
 * @param match the score of equal letters, unless there is a matrix
 * @param mismatch the score of other pairs, unless there is a matrix
 * @param insertion the cost of query letters that the target lacks
 * @param deletion the cost of target letters that the query lacks
 */
public record Scoring(
    Alphabet alphabet,
    int match,
    int mismatch,
    @Nullable SubstitutionMatrix matrix,
    Gap insertion,
    Gap deletion) {

  /** The largest score or cost of a column. Sums are longs, so no alignment can overflow. */
  public static final int MAX_VALUE = 1_000_000;

  public Scoring {
    if (match < 0 || match > MAX_VALUE || mismatch > 0 || mismatch < -MAX_VALUE) {
      throw new BadSettingException(
          "the match score and the mismatch cost must be from 0 to " + MAX_VALUE);
    }
  }

  /** Edit distance. */
  public static Scoring unitCosts(Alphabet alphabet) {
    return new Scoring(alphabet, 0, -1, null, Gap.linear(1), Gap.linear(1));
  }

  /** A point for each pair of equal letters. Gaps are free, so no mismatch is ever worth taking. */
  public static Scoring commonLetters(Alphabet alphabet) {
    return new Scoring(alphabet, 1, -1, null, Gap.linear(0), Gap.linear(0));
  }

  /** Whether nothing scores above zero, so that users expect a distance: the score negated. */
  public boolean measuresDistance() {
    return matrix == null && match == 0;
  }

  public boolean affine() {
    return insertion.surcharge() > 0 || deletion.surcharge() > 0;
  }
}
