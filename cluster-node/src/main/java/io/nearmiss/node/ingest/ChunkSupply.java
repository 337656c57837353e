package io.nearmiss.node.ingest;

import akka.util.ByteString;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Bytes as a series of chunks, each of which its taker may keep. */
public interface ChunkSupply {
  int CHUNK_BYTES = 1 << 18;

  /** Blocks for the next chunk; null is the end. */
  @Nullable ByteString next() throws IOException;

  /** Whatever each read of a stream brings. */
  static ChunkSupply of(InputStream bytes) {
    if (bytes instanceof ChunkStream chunks) {
      return chunks::take;
    }
    return new ChunkSupply() {
      private byte[] spare = new byte[0];
      private boolean ended;

      @Override
      public @Nullable ByteString next() throws IOException {
        byte[] buffer = spare.length > 0 ? spare : new byte[CHUNK_BYTES];
        int count = 0;
        while (count == 0 && !ended) {
          count = bytes.read(buffer);
          ended = count < 0;
        }
        spare = count < buffer.length ? buffer : new byte[0];
        if (ended) {
          return null;
        }
        return ByteString.fromArrayUnsafe(
            count < buffer.length ? Arrays.copyOf(buffer, count) : buffer);
      }
    };
  }
}
