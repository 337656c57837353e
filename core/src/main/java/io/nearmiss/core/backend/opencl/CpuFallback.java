package io.nearmiss.core.backend.opencl;

import io.nearmiss.core.search.SearchStats;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * Does on the processor, with a warning, what a device failed to do. A device that keeps failing is
 * not asked again. Thread-safe: one serves a whole search.
 */
public final class CpuFallback {
  /** The line that a failure adds to the search's plans. */
  public static final String NOTE = "the OpenCL device failed; its work was redone on the CPU";

  private static final int MAX_FAILURES_IN_A_ROW = 3;

  private final SearchStats stats;
  private final AtomicInteger failuresInARow = new AtomicInteger();
  private final AtomicBoolean warned = new AtomicBoolean();

  public CpuFallback(SearchStats stats) {
    this.stats = stats;
  }

  /** The result of {@code onDevice}, or if the device fails, of {@code onCpu}. */
  public <T> T run(Supplier<T> onDevice, Supplier<T> onCpu) {
    T result = attempt(onDevice);
    return result != null ? result : onCpu.get();
  }

  /** False if the work must be redone on the processor. */
  public boolean succeeds(Runnable onDevice) {
    return attempt(
            () -> {
              onDevice.run();
              return true;
            })
        != null;
  }

  /** The result of {@code onDevice}, or null if the device fails. */
  public <T> @Nullable T attempt(Supplier<? extends @Nullable T> onDevice) {
    if (failuresInARow.get() < MAX_FAILURES_IN_A_ROW) {
      try {
        T result = onDevice.get();
        failuresInARow.set(0);
        return result;
      } catch (DeviceException e) {
        stats.notePlan(NOTE);
        boolean givingUp = failuresInARow.incrementAndGet() >= MAX_FAILURES_IN_A_ROW;
        // One kernel may fail on every chunk while another's successes keep the device in use.
        boolean repeated = warned.getAndSet(true) && !givingUp;
        LoggerFactory.getLogger(CpuFallback.class)
            .atLevel(repeated ? Level.DEBUG : Level.WARN)
            .log(
                "OpenCL failed ({}); {} on the CPU",
                e.getMessage(),
                givingUp ? "the rest of this search runs" : "redoing its work");
      }
    }
    return null;
  }
}
