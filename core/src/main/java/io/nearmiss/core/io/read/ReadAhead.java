package io.nearmiss.core.io.read;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads and decodes a live source on a thread of its own, a few chunks ahead. No stream says
 * reliably whether a read would block, least of all through a decompressor; an empty queue does.
 */
final class ReadAhead implements Chunks {
  private static final int BUFFERS = 4;
  private static final Chunk END = new Chunk(new byte[0], -1);

  private final InputStream source;
  private final Thread thread;
  private final BlockingQueue<byte[]> free = new ArrayBlockingQueue<>(BUFFERS);
  private final BlockingQueue<Chunk> filled = new LinkedBlockingQueue<>();
  private @Nullable Chunk peeked;
  private byte @Nullable [] lent;
  private volatile @Nullable Throwable failure;

  ReadAhead(InputStream source) {
    this.source = source;
    for (int i = 0; i < BUFFERS; i++) {
      free.add(new byte[SIZE]);
    }
    thread = Thread.ofPlatform().name("nearmiss-read-ahead").daemon().start(this::pump);
  }

  @Override
  public @Nullable Chunk next() throws IOException {
    if (lent != null) {
      free.add(lent);
      lent = null;
    }
    ready(Long.MAX_VALUE);
    Chunk chunk = peeked;
    // The first call of a record's equals would slow every start.
    if (chunk != null && chunk.length() != END.length()) {
      peeked = null;
      lent = chunk.bytes();
      return chunk;
    }
    return switch (failure) {
      case null -> null;
      case IOException e -> throw e;
      case RuntimeException e -> throw e;
      case Error e -> throw e;
      case Throwable e -> throw new IOException("reading was stopped", e);
    };
  }

  @Override
  public boolean ready(long nanos) throws IOException {
    try {
      if (peeked == null) {
        peeked = filled.poll(nanos, TimeUnit.NANOSECONDS);
      }
      return peeked != null;
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("reading was interrupted");
    }
  }

  /** May be called from any thread; a blocked {@link #next} then fails. */
  @Override
  public void close() throws IOException {
    failure = new IOException("the input was closed");
    filled.add(END);
    thread.interrupt();
    source.close();
  }

  private void pump() {
    // This thread alone touches the decoders, whose native state must not be freed under a read.
    var decoded = new DecodedStream(CloseShieldInputStream.wrap(source));
    try (decoded) {
      while (true) {
        byte[] bytes = free.take();
        int count = decoded.read(bytes);
        if (count < 0) {
          break;
        }
        filled.add(new Chunk(bytes, count));
      }
    } catch (IOException | InterruptedException | RuntimeException | Error e) {
      failure = e;
    }
    filled.add(END);
  }
}
