package io.nearmiss.gateway.store;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a run stands.
 *
 * @param finishing whether an open run takes no new input, and ends when its inputs have drained
 */
public record RunStatus(
    State state, boolean finishing, @Nullable String error, @Nullable Instant endedAt) {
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

  /** Why a run's results do not rest on all its input, given what it has not read or worked out. */
  public List<String> whyIncomplete(List<String> unread, @Nullable String behind) {
    Stream<String> own =
        switch (state) {
          case OPEN -> Stream.of("the run has not finished");
          case CANCELLED -> Stream.of("the run was cancelled");
          case FAILED -> Stream.of("the run failed: " + error);
          case FINISHED -> Stream.empty();
        };
    return Stream.concat(Stream.concat(own, unread.stream()), Stream.ofNullable(behind)).toList();
  }
}
