package io.nearmiss.gateway.summary;

import io.nearmiss.core.search.BadSettingException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Fires once for each target, and sample if it names any, that reaches both minimums.
 *
 * @param target a {@link Glob}. With a {@code *} it counts best reads, so that one gene does not
 *     raise an alert for each of its alleles
 * @param sample a {@link Glob} for samples that are judged apart, or null for the whole run
 */
public record AlertRule(
    String target, @Nullable String sample, @Nullable Long minReads, double minBreadth) {

  public AlertRule {
    if (Objects.requireNonNullElse(target, "").isEmpty()) {
      throw new BadSettingException("an alert needs a target; * stands for any text");
    }
    minReads = Objects.requireNonNullElse(minReads, 1L);
    if (minReads < 1) {
      throw new BadSettingException("an alert's minReads must be at least 1, not " + minReads);
    }
    if (!(minBreadth >= 0 && minBreadth <= 1)) {
      throw new BadSettingException("an alert's minBreadth must be from 0 to 1, not " + minBreadth);
    }
  }

  boolean isMetBy(Figures figures) {
    long reads = new Glob(target).isLiteral() ? figures.reads() : figures.bestReads();
    return reads >= Objects.requireNonNull(minReads) && figures.breadth() >= minBreadth;
  }
}
