package io.nearmiss.gateway.cli.terminal;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.invoke.MethodHandle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/**
 * Has Linux write out a large output file as it grows, and free its cached pages. Gigabytes of hits
 * would otherwise compete with the index for memory, and pages that are used again cost far less
 * than fresh ones. It works on a thread of its own, so a slow disk delays nothing.
 */
final class CacheRelease implements AutoCloseable {
  /** A smaller file stays cached for the program that reads it next. */
  private static final long FIRST_BYTES = 1 << 26;

  private static final long STEP_BYTES = 1 << 24;
  private static final int O_RDONLY = 0;
  private static final int POSIX_FADV_DONTNEED = 4;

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
    if (!"Linux".equals(System.getProperty("os.name"))
        || !CacheRelease.class.getModule().isNativeAccessEnabled()
        || !Files.isRegularFile(file)) {
      return;
    }
    MethodHandle open = function("open", FunctionDescriptor.of(JAVA_INT, ADDRESS, JAVA_INT));
    MethodHandle advise =
        function(
            "posix_fadvise",
            FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_LONG, JAVA_LONG, JAVA_INT));
    // This is only advice, so the calls' results are ignored.
    try (Arena arena = Arena.ofConfined()) {
      int descriptor = (int) open.invokeExact(arena.allocateFrom(file.toString()), O_RDONLY);
      while (awaitStep()) {
        int _ = (int) advise.invokeExact(descriptor, 0L, 0L, POSIX_FADV_DONTNEED);
      }
      int _ =
          (int)
              function("close", FunctionDescriptor.of(JAVA_INT, JAVA_INT)).invokeExact(descriptor);
    } catch (Throwable e) {
      throw new IllegalStateException("posix_fadvise cannot be called", e);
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

  @SuppressWarnings("restricted")
  private static MethodHandle function(String name, FunctionDescriptor signature) {
    Linker linker = Linker.nativeLinker();
    return linker.downcallHandle(linker.defaultLookup().findOrThrow(name), signature);
  }
}
