package io.nearmiss.core.align.scoring;

import io.nearmiss.core.sequence.BadSettingException;

/** What a gap costs: {@code open} for its first letter and {@code extend} for each further one. */
public record Gap(int open, int extend) {
  public Gap {
    if (extend < 0 || open < 0 || Math.max(open, extend) > Scoring.MAX_VALUE) {
      throw new BadSettingException("gap costs must be from 0 to " + Scoring.MAX_VALUE);
    }
    if (open < extend) {
      throw new BadSettingException(
          "opening a gap (%d) must cost at least as much as extending it (%d)"
              .formatted(open, extend));
    }
  }

  public static Gap linear(int cost) {
    return new Gap(cost, cost);
  }

  /** What the first letter costs beyond the others. */
  public int surcharge() {
    return open - extend;
  }

  public long cost(long letters) {
    return letters == 0 ? 0 : surcharge() + letters * extend;
  }
}
