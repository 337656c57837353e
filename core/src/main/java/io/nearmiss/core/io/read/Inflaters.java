package io.nearmiss.core.io.read;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;

/** The threads and buffers with which a command's gzip files are inflated. Thread-safe. */
public final class Inflaters {
  final Executor executor;
  final int threads;
  private final int bytesEach;

  /**
   * Fresh buffers live just long enough for the collector to copy them, at half inflating's cost.
   */
  private final Queue<byte[]> spare = new ConcurrentLinkedQueue<>();

  /**
   * A reader does any of its tasks that the executor has not begun.
   *
   * @param bytesEach the most that one file inflates at once
   */
  public Inflaters(Executor executor, int threads, int bytesEach) {
    this.executor = executor;
    this.threads = threads;
    this.bytesEach = bytesEach;
  }

  public int bytesEach() {
    return bytesEach;
  }

  byte[] borrow(int size) {
    byte[] used = spare.poll();
    return used != null && used.length >= size && used.length / 2 <= size
        ? used
        : new byte[size + size / 8];
  }

  void giveBack(byte[] buffer) {
    spare.add(buffer);
  }
}
