package io.nearmiss.core.io.read;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * Reads a gzip file as {@link GzipStream} would, but on several threads.
 *
 * <p>libdeflate is faster than zlib but takes only whole members, so runs of those are inflated
 * side by side. From the first that is too large or fails, the stream takes over, one step ahead of
 * the reader. It alone reports faults. One thread at a time.
 */
final class GzipFile extends BulkInputStream {
  private static final int STEP_BYTES = 1 << 19;

  private record Pending(GzipMembers.Run run, FutureTask<byte @Nullable []> plain) {}

  private final FileChannel file;
  private final Inflaters inflaters;
  private final GzipMembers members;
  private final Queue<Pending> pending = new ArrayDeque<>();
  private long pendingBytes;
  private boolean allCut;
  private ByteBuffer current = ByteBuffer.allocate(0);
  private byte @Nullable [] borrowed;
  private @Nullable Rest rest;

  GzipFile(FileChannel file, Inflaters inflaters) {
    this.file = file;
    this.inflaters = inflaters;
    members = new GzipMembers(file, inflaters.bytesEach());
  }

  @Override
  public int read(byte[] output, int offset, int length) throws IOException {
    while (!current.hasRemaining()) {
      ByteBuffer next = rest != null ? rest.next() : nextRun();
      if (next == null) {
        return -1;
      }
      current = next;
    }
    int count = Math.min(length, current.remaining());
    current.get(output, offset, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    dropPending();
    try (file) {
      if (rest != null) {
        rest.close();
      }
    }
  }

  private @Nullable ByteBuffer nextRun() throws IOException {
    if (borrowed != null) {
      inflaters.giveBack(borrowed);
      borrowed = null;
    }
    while (!allCut
        && pending.size() < 2 * inflaters.threads
        && pendingBytes < inflaters.bytesEach() / 2) {
      GzipMembers.Run run = members.next();
      allCut = run == null;
      if (run != null) {
        pending.add(new Pending(run, start(() -> inflate(run))));
        pendingBytes += run.size();
      }
    }
    Pending first = pending.poll();
    byte[] plain = first == null ? null : finish(first.plain);
    if (first != null && plain != null) {
      pendingBytes -= first.run.size();
      borrowed = plain;
      return ByteBuffer.wrap(plain, 0, first.run.size());
    }
    if (first == null && members.position() == file.size()) {
      return null;
    }
    dropPending();
    file.position(first == null ? members.position() : first.run.start());
    rest = new Rest();
    return rest.next();
  }

  private byte @Nullable [] inflate(GzipMembers.Run run) throws IOException {
    byte[] plain = inflaters.borrow(run.size() + run.packedSize());
    return run.inflate(file, plain) ? plain : null;
  }

  private void dropPending() {
    pending.forEach(each -> each.plain.cancel(false));
    pending.clear();
  }

  private <T extends @Nullable Object> FutureTask<T> start(Callable<T> work) {
    var task = new FutureTask<>(work);
    inflaters.executor.execute(task);
    return task;
  }

  private static <T extends @Nullable Object> T finish(FutureTask<T> task) throws IOException {
    task.run();
    try {
      return task.get();
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("reading was interrupted");
    } catch (ExecutionException e) {
      switch (e.getCause()) {
        case IOException cause -> throw cause;
        case Error cause -> throw cause;
        case null, default -> throw new IllegalStateException(e);
      }
    }
  }

  /** The file from its position on. One buffer is filled while the reader has the other. */
  private final class Rest {
    private final GzipStream stream = new GzipStream(Channels.newInputStream(file));
    private final byte[][] buffers = {new byte[STEP_BYTES], new byte[STEP_BYTES]};
    private int filling;
    private boolean closed;
    private FutureTask<Integer> step = start(this::fill);

    @Nullable ByteBuffer next() throws IOException {
      int count = finish(step);
      if (count < 0) {
        return null;
      }
      byte[] filled = buffers[filling];
      filling ^= 1;
      step = start(this::fill);
      return ByteBuffer.wrap(filled, 0, count);
    }

    /** The lock keeps the inflater's native state from being freed under a read. */
    synchronized void close() throws IOException {
      closed = true;
      stream.close();
    }

    private synchronized int fill() throws IOException {
      return closed ? -1 : stream.read(buffers[filling]);
    }
  }
}
