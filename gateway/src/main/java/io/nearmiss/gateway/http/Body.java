package io.nearmiss.gateway.http;

import akka.util.ByteString;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Optional;

/** A request's body as it arrives. The client is held back for as long as nobody reads. */
final class Body extends InputStream {
  private final Inbox<ByteString> chunks;
  private ByteBuffer chunk = ByteBuffer.allocate(0);
  private boolean ended;

  Body(Inbox<ByteString> chunks) {
    this.chunks = chunks;
  }

  @Override
  public int read() {
    return fill() ? chunk.get() & 0xff : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) {
    if (length == 0) {
      return 0;
    }
    if (!fill()) {
      return -1;
    }
    int count = Math.min(length, chunk.remaining());
    chunk.get(into, offset, count);
    return count;
  }

  /** May be called from any thread, and makes a blocked read fail. */
  @Override
  public void close() {
    chunks.close();
  }

  private boolean fill() {
    while (!ended && !chunk.hasRemaining()) {
      Optional<ByteString> next = chunks.take();
      ended = next.isEmpty();
      chunk = next.orElse(ByteString.emptyByteString()).asByteBuffer();
    }
    return !ended;
  }
}
