package io.nearmiss.gateway.cli.terminal;

import io.nearmiss.core.io.cache.PageCache;
import java.nio.file.Path;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Has a large output file leave the {@link PageCache} as it grows. It works on a thread of its own,
 * so a slow disk delays nothing.
 */
final class CacheRelease implements AutoCloseable {
  /** A smaller file stays cached for the program that reads it next. */
  private static final long FIRST_BYTES = 1 << 26;

  private static final long STEP_BYTES = 1 << 24;

  private final Path file;
  private final Semaphore steps = new Semaphore(0);
  private long untilStep = FIRST_BYTES;
  private @Nullable Thread thread;

  CacheRelease(Path file) {
    this.file = file;
  }

  void wrote(int bytes) {
    untilStep -= bytes;
    if (untilStep > 0) {
      return;
    }
    untilStep = STEP_BYTES;
    steps.release();
    if (thread == null) {
      thread = Thread.ofPlatform().daemon().name("nearmiss-cache-release").start(this::run);
    }
  }

  @Override
  public void close() {
    if (thread != null) {
      thread.interrupt();
    }
  }

  private void run() {
    while (awaitStep()) {
      PageCache.release(file, 0, Long.MAX_VALUE);
    }
  }

  private boolean awaitStep() {
    try {
      steps.acquire();
      steps.drainPermits();
      return true;
    } catch (InterruptedException _) {
      return false;
    }
  }
}
