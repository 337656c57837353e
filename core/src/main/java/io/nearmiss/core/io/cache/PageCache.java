package io.nearmiss.core.io.cache;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.nio.file.Files;
import java.nio.file.Path;

/** Advice to Linux, which is free to ignore it. Elsewhere it does nothing. */
public final class PageCache {
  public static final int HUGE_PAGE_BYTES = 1 << 21;

  /** For a smaller file, linking the call would take longer than huge pages save. */
  private static final long LEAST_HUGE_FILE_BYTES = 1 << 27;

  private static final int MADV_HUGEPAGE = 14;
  private static final int O_RDONLY = 0;
  private static final int POSIX_FADV_DONTNEED = 4;

  /** Linked at their first use. */
  private static final class FileCalls {
    static final MethodHandle OPEN = link("open", ADDRESS, JAVA_INT);
    static final MethodHandle CLOSE = link("close", JAVA_INT);
    static final MethodHandle ADVISE =
        link("posix_fadvise", JAVA_INT, JAVA_LONG, JAVA_LONG, JAVA_INT);
  }

  private PageCache() {}

  /**
   * Has a mapped file read into huge pages, unless it is cached already. Scattered loads from those
   * take about half as long, and mapping them takes no time to speak of.
   */
  public static void preferHugePages(MemorySegment mapped) {
    if (mapped.byteSize() < LEAST_HUGE_FILE_BYTES
        || !takesAdvice()
        || mapped.asSlice(mapped.byteSize() / 2, HUGE_PAGE_BYTES).isLoaded()) {
      return;
    }
    MethodHandle madvise = link("madvise", ADDRESS, JAVA_LONG, JAVA_INT);
    try {
      int _ = (int) madvise.invokeExact(mapped, mapped.byteSize(), MADV_HUGEPAGE);
    } catch (Throwable e) {
      throw new IllegalStateException("madvise cannot be called", e);
    }
  }

  /**
   * Starts to write out a part of a file, and frees those of its pages that are written. Gigabytes
   * of hits would otherwise compete with the index for memory, and pages that are used again cost
   * far less than fresh ones.
   */
  public static void release(Path file, long from, long to) {
    if (to <= from || !takesAdvice() || !Files.isRegularFile(file)) {
      return;
    }
    try (Arena arena = Arena.ofConfined()) {
      int open = (int) FileCalls.OPEN.invokeExact(arena.allocateFrom(file.toString()), O_RDONLY);
      if (open >= 0) {
        int _ = (int) FileCalls.ADVISE.invokeExact(open, from, to - from, POSIX_FADV_DONTNEED);
        int _ = (int) FileCalls.CLOSE.invokeExact(open);
      }
    } catch (Throwable e) {
      throw new IllegalStateException("posix_fadvise cannot be called", e);
    }
  }

  private static boolean takesAdvice() {
    return "Linux".equals(System.getProperty("os.name"))
        && PageCache.class.getModule().isNativeAccessEnabled();
  }

  @SuppressWarnings("restricted")
  private static MethodHandle link(String name, MemoryLayout... arguments) {
    Linker linker = Linker.nativeLinker();
    return linker.downcallHandle(
        linker.defaultLookup().findOrThrow(name), FunctionDescriptor.of(JAVA_INT, arguments));
  }
}
