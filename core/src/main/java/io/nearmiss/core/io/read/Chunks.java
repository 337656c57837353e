package io.nearmiss.core.io.read;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/** An input as a series of arrays, each valid until the next is asked for. */
interface Chunks extends Closeable {
  int SIZE = 1 << 17;

  record Chunk(byte[] bytes, int length) {}

  /** The next chunk, or null at the end. */
  @Nullable Chunk next() throws IOException;

  /** Waits up to this long for {@link #next} to have its answer, and says whether it does. */
  boolean ready(long nanos) throws IOException;

  /** Reads on the caller's thread, for a source that never stalls. */
  static Chunks direct(InputStream input, int size) {
    byte[] bytes = new byte[size];
    return new Chunks() {
      @Override
      public @Nullable Chunk next() throws IOException {
        int count = input.read(bytes);
        return count < 0 ? null : new Chunk(bytes, count);
      }

      @Override
      public boolean ready(long nanos) {
        return true;
      }

      @Override
      public void close() throws IOException {
        input.close();
      }
    };
  }
}
