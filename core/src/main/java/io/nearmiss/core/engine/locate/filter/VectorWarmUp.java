package io.nearmiss.core.engine.locate.filter;

import static io.nearmiss.core.engine.locate.filter.Stripes.WORDS;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Has the edit kernel compiled while the first chromosome is still being read. Until then it is
 * hundreds of times slower, and the search would spend its first half second waiting for it.
 */
final class VectorWarmUp {
  /** Enough, with the launcher's thresholds, to queue the kernel for the optimising compiler. */
  private static final int CALLS_TO_QUEUE = 200;

  /** The JVM drops a queued method that has gone quiet, so a trickle of calls follows. */
  private static final int CALLS_WHILE_QUEUED = 500;

  private static final long PAUSE_NANOS = 2_000_000;
  private static final int ROWS = 20;
  private static final int COUNTER_BITS = 6;
  private static final AtomicBoolean STARTED = new AtomicBoolean();

  private VectorWarmUp() {}

  /** Starts it in the background, once in a JVM's life. */
  static void start() {
    if (!STARTED.getAndSet(true)) {
      Thread.ofPlatform().daemon().name("nearmiss-warm-up").start(VectorWarmUp::run);
    }
  }

  private static void run() {
    var kernel = new VectorLaneKernel();
    long[] planes = new long[Hints.GROUP * WORDS];
    long[] state = new long[(2 * ROWS + COUNTER_BITS) * WORDS];
    long[] flags = new long[WORDS];
    int[] rows = new int[ROWS];
    for (int call = 0; call < CALLS_TO_QUEUE + CALLS_WHILE_QUEUED; call++) {
      kernel.edits(planes, 0, WORDS, rows, state, COUNTER_BITS, flags, 0);
      if (call >= CALLS_TO_QUEUE) {
        LockSupport.parkNanos(PAUSE_NANOS);
      }
    }
  }
}
