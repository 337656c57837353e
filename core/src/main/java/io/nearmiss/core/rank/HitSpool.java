package io.nearmiss.core.rank;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.nearmiss.core.hit.HitBatch;
import io.nearmiss.core.hit.HitCodec;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.Queue;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** A queue of hits that overflows into a temporary file. Fill it, then empty it. */
final class HitSpool {
  private final int heldBytes;
  private final HitBatch.Builder newest = new HitBatch.Builder();
  private @Nullable FileChannel file;

  /** The size of each batch in the file that is yet to be read. */
  private final Queue<Integer> sizes = new ArrayDeque<>();

  private long read;

  HitSpool(int heldBytes) {
    this.heldBytes = heldBytes;
  }

  void add(HitBatch hits, int hit) {
    newest.addAll(hits, hit, hit + 1);
    if (newest.sizeInBytes() >= heldBytes) {
      try {
        write(newest.take());
      } catch (IOException e) {
        throw failure(e);
      }
    }
  }

  boolean isEmpty() {
    return sizes.isEmpty() && newest.size() == 0;
  }

  /** Removes the oldest hits, about as many as are held in memory. */
  HitBatch remove() {
    if (file == null || sizes.isEmpty()) {
      return newest.take();
    }
    try {
      var packed = ByteBuffer.allocate(sizes.remove());
      IOUtils.readFully(file.position(read), packed);
      read = file.position();
      return HitCodec.unpack(packed.array());
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Forgets every hit and deletes the file. */
  void clear() {
    if (newest.size() > 0) {
      newest.take();
    }
    sizes.clear();
    read = 0;
    if (file != null) {
      try {
        file.close();
      } catch (IOException e) {
        throw failure(e);
      } finally {
        file = null;
      }
    }
  }

  private void write(HitBatch hits) throws IOException {
    if (file == null) {
      file =
          FileChannel.open(Files.createTempFile("nearmiss", ".hits"), READ, WRITE, DELETE_ON_CLOSE);
    }
    byte[] packed = HitCodec.pack(hits);
    Channels.newOutputStream(file).write(packed);
    sizes.add(packed.length);
  }

  private static UncheckedIOException failure(IOException cause) {
    String folder = System.getProperty("java.io.tmpdir");
    return new UncheckedIOException(
        "--best cannot keep a record's hits in " + folder + ": " + cause.getMessage(), cause);
  }
}
