package io.nearmiss.gateway.cli.terminal;

import io.nearmiss.core.io.cache.PageCache;
import java.nio.file.Path;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Has a large output file leave the {@link PageCache} as it grows. It works on a thread of its own,
 * so a slow disk delays nothing.
 */
final class CacheRelease implements AutoCloseable {
  /** A smaller file stays cached for the program that reads it next. */
  private static final long FIRST_BYTES = 1 << 26;

  private static final long STEP_BYTES = 1 << 24;

  private final Path file;
  private long untilStep = FIRST_BYTES;

  /** A step that is due while another waits is dropped, since that one covers it. */
  private final ExecutorService releaser =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(1),
          Thread.ofPlatform().daemon().name("nearmiss-cache-release").factory(),
          new ThreadPoolExecutor.DiscardPolicy());

  CacheRelease(Path file) {
    this.file = file;
  }

  void wrote(int bytes) {
    untilStep -= bytes;
    if (untilStep <= 0) {
      untilStep = STEP_BYTES;
      releaser.execute(() -> PageCache.release(file, 0, Long.MAX_VALUE));
    }
  }

  @Override
  public void close() {
    releaser.shutdownNow();
  }
}
