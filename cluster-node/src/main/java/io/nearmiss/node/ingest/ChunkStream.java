package io.nearmiss.node.ingest;

import akka.util.ByteString;
import io.nearmiss.core.io.read.BulkInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** A series of chunks as one stream. A reader that keeps them can take them without a copy. */
public abstract class ChunkStream extends BulkInputStream {
  private ByteString unread = ByteString.emptyByteString();

  /** Blocks for the next chunk; null is the end. */
  protected abstract @Nullable ByteString nextChunk() throws IOException;

  /** Blocks for some bytes; null is the end. */
  final @Nullable ByteString take() throws IOException {
    ByteString taken = unread;
    while (taken != null && taken.isEmpty()) {
      taken = nextChunk();
    }
    unread = ByteString.emptyByteString();
    return taken;
  }

  @Override
  public final int read(byte[] output, int offset, int length) throws IOException {
    if (length == 0) {
      return 0;
    }
    ByteString chunk = take();
    if (chunk == null) {
      return -1;
    }
    int count = chunk.copyToBuffer(ByteBuffer.wrap(output, offset, length));
    unread = chunk.drop(count);
    return count;
  }
}
