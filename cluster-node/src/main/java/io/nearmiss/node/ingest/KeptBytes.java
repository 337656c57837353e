package io.nearmiss.node.ingest;

import akka.util.ByteString;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.jspecify.annotations.Nullable;

/**
 * A queue of bytes that wait for their hits to be stored. They are copied into buffers that are
 * used again: left in their own arrays, they would outlive each young collection, which would copy
 * them more than once and make the heap grow. Thread-safe.
 */
final class KeptBytes {
  private static final int BUFFER_BYTES = 1 << 18;
  private static final Deque<SoftReference<ByteBuffer>> SPARE = new ConcurrentLinkedDeque<>();

  /** One of no capacity is a cut between parts. */
  private final Deque<ByteBuffer> buffers = new ArrayDeque<>();

  private boolean closed;

  /** An empty chunk is a cut. */
  synchronized void add(ByteString chunk) {
    if (chunk.isEmpty()) {
      buffers.add(ByteBuffer.allocate(0));
    }
    for (ByteString rest = chunk; rest.nonEmpty(); ) {
      if (buffers.isEmpty() || !buffers.getLast().hasRemaining()) {
        buffers.add(emptyBuffer());
      }
      rest = rest.drop(rest.copyToBuffer(buffers.getLast()));
    }
  }

  /** Removes the oldest bytes or cut, and gives them to the caller for good. Null if none wait. */
  synchronized @Nullable ByteString poll() throws IOException {
    if (closed) {
      throw new IOException("the input was closed");
    }
    ByteBuffer oldest = buffers.poll();
    return oldest == null
        ? null
        : ByteString.fromArrayUnsafe(oldest.array(), oldest.arrayOffset(), oldest.position());
  }

  /** Forgets all up to and including the first cut, or else all. */
  synchronized void dropPart() {
    for (ByteBuffer oldest; (oldest = buffers.poll()) != null && oldest.capacity() > 0; ) {
      SPARE.push(new SoftReference<>(oldest));
    }
  }

  synchronized void close() {
    closed = true;
    while (!buffers.isEmpty()) {
      dropPart();
    }
  }

  private static ByteBuffer emptyBuffer() {
    for (SoftReference<ByteBuffer> spare; (spare = SPARE.poll()) != null; ) {
      ByteBuffer buffer = spare.get();
      if (buffer != null) {
        return buffer.clear();
      }
    }
    return ByteBuffer.allocate(BUFFER_BYTES);
  }
}
