package io.nearmiss.gateway.store.legacy;

import io.nearmiss.core.sequence.Catalog;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A run whose alerts are those of a release that guessed alleles. Reading its hits again after a
 * crash must not raise what that release saw and passed over; further hits may.
 */
public final class AlertsV1 {
  private final long lastHit;
  private final long lastAlerted;
  private final Set<Object> passedOver = new HashSet<>();

  /** Takes the seqs of the last stored hit and of the last alert. */
  public AlertsV1(long lastHit, long lastAlerted) {
    this.lastHit = lastHit;
    this.lastAlerted = lastAlerted;
  }

  /** Such alerts have only the name of their target. */
  public static int target(String name, Catalog catalog) {
    return IntStream.range(0, catalog.size())
        .filter(each -> catalog.name(each).equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** Whether an alert that is due at this hit must stay silent. */
  public boolean passedOver(Object subject, long seq) {
    // Only the last block can have been stored and not judged.
    if (seq < lastHit || seq == lastHit && seq == lastAlerted) {
      passedOver.add(subject);
    }
    return seq <= lastHit && passedOver.contains(subject);
  }
}
