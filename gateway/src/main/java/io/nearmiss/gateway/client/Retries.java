package io.nearmiss.gateway.client;

import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Waits, longer each time, while a server is down or busy. One for each line of attempts. */
public final class Retries {
  private static final Duration FIRST_PAUSE = Duration.ofMillis(200);
  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);

  /** A long upload that breaks has met a new outage, not more of the last one. */
  private static final Duration SERVED_FOR_A_WHILE = Duration.ofMinutes(1);

  /** A request that is safe to repeat. */
  public interface Call<T> {
    T run() throws IOException;
  }

  private final Duration limit;
  private final Consumer<String> notices;
  private @Nullable Long outageBegan;

  /**
   * @param limit how long to wait in all through one outage
   * @param notices told once of each outage
   */
  public Retries(Duration limit, Consumer<String> notices) {
    this.limit = limit;
    this.notices = notices;
  }

  public <T> T call(Call<T> call) throws IOException {
    while (true) {
      long began = System.nanoTime();
      try {
        T answer = call.run();
        reset();
        return answer;
      } catch (ServiceException e) {
        if (System.nanoTime() - began > SERVED_FOR_A_WHILE.toNanos()) {
          reset();
        }
        pauseOrThrow(e);
      }
    }
  }

  /** The server has answered, so the next fault begins a new outage. */
  void reset() {
    outageBegan = null;
  }

  void pauseOrThrow(ServiceException fault) throws IOException {
    Duration waited = Duration.ofNanos(outageBegan == null ? 0 : System.nanoTime() - outageBegan);
    if (!fault.isTemporary() || waited.compareTo(limit) >= 0) {
      throw fault;
    }
    if (outageBegan == null) {
      outageBegan = System.nanoTime();
      notices.accept(fault.getMessage() + " (trying again)");
    }
    Duration pause =
        Duration.ofMillis(
            Math.clamp(waited.toMillis(), FIRST_PAUSE.toMillis(), LONGEST_PAUSE.toMillis()));
    try {
      Thread.sleep(pause);
    } catch (InterruptedException e) {
      throw ServiceClient.interrupted();
    }
  }
}
