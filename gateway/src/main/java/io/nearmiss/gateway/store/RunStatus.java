package io.nearmiss.gateway.store;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Where a run stands.
 *
 * @param finishing whether an open run takes no new input, and ends when its inputs have drained
 */
public record RunStatus(
    State state, boolean finishing, @Nullable String error, @Nullable Instant endedAt) {
  public static final RunStatus OPEN = new RunStatus(State.OPEN, false, null, null);
  public static final RunStatus FINISHING = new RunStatus(State.OPEN, true, null, null);

  /** Every state but {@code OPEN} is final. */
  public enum State {
    OPEN,
    FINISHED,
    CANCELLED,
    FAILED
  }

  public static RunStatus ended(State state, @Nullable String error) {
    return new RunStatus(state, false, error, Instant.ofEpochMilli(System.currentTimeMillis()));
  }

  public boolean isOpen() {
    return state == State.OPEN;
  }
}
