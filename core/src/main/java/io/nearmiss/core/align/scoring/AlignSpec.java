package io.nearmiss.core.align.scoring;

import io.nearmiss.core.sequence.BadSettingException;

/** The question that an alignment answers. */
public record AlignSpec(AlignMode mode, Scoring scoring) {
  public AlignSpec {
    if (mode == AlignMode.LCS && !scoring.equals(Scoring.commonLetters(scoring.alphabet()))) {
      throw new BadSettingException("lcs counts common letters and takes no costs or scores");
    }
    if (mode == AlignMode.LOCAL && scoring.measuresDistance()) {
      throw new BadSettingException(
          "local alignment needs a match score above 0 or a matrix: under costs alone the empty"
              + " alignment is always best");
    }
    if (mode == AlignMode.LOCAL
        && Math.min(scoring.insertion().open(), scoring.deletion().open()) == 0) {
      throw new BadSettingException("local alignment needs gaps that cost something");
    }
  }

  /** What users call the figure that is optimised. */
  public String measure() {
    return mode == AlignMode.LCS ? "length" : scoring.measuresDistance() ? "distance" : "score";
  }

  /** A score as that figure. */
  public long figure(long score) {
    return scoring.measuresDistance() ? -score : score;
  }
}
